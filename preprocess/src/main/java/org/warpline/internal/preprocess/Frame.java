package org.warpline.internal.preprocess;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;

/** Millimetres along the axes of an image, set at right angles if its header has them sheared. */
record Frame(Affine toWorld) {
  static Frame of(Grid image) {
    Affine directions =
        image
            .voxelToWorld()
            .after(
                Affine.scaling(
                    1 / image.spacingMm(0), 1 / image.spacingMm(1), 1 / image.spacingMm(2)));
    return new Frame(
        directions.determinant() > 0 ? Rotations.nearest(directions) : Affine.IDENTITY);
  }

  /** The least box of this frame around a box in the voxels of some grid. */
  Bounds around(Bounds voxels, Grid grid) {
    return voxels.mapped(toWorld.inverse().after(grid.voxelToWorld()));
  }

  Grid grid(int[] lengths, double[] spacingMm, double[] firstCentreMm) {
    return new Grid(
        new Shape(lengths[0], lengths[1], lengths[2]),
        toWorld
            .after(Affine.translation(firstCentreMm[0], firstCentreMm[1], firstCentreMm[2]))
            .after(Affine.scaling(spacingMm[0], spacingMm[1], spacingMm[2])));
  }
}
