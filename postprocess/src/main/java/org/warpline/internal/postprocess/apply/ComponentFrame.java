package org.warpline.internal.postprocess.apply;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;

/** The axes that the components of vectors and tensors refer to. */
enum ComponentFrame {
  RAS,
  LPS,
  /** The image's own. */
  VOXEL,
  /** The image's own, with the first reversed where they are right-handed, as in FSL's bvecs. */
  FSL;

  /** Those axes in RAS, orthonormal even on a sheared grid. */
  Affine axes(Grid grid) {
    Affine toUnit =
        Affine.scaling(1 / grid.spacingMm(0), 1 / grid.spacingMm(1), 1 / grid.spacingMm(2));
    Affine own = Rotations.nearest(grid.voxelToWorld().after(toUnit));
    return switch (this) {
      case RAS -> Affine.IDENTITY;
      case LPS -> Affine.scaling(-1, -1, 1);
      case VOXEL -> own;
      case FSL -> own.determinant() > 0 ? own.after(Affine.scaling(-1, 1, 1)) : own;
    };
  }
}
