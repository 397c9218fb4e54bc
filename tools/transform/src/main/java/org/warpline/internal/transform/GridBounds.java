package org.warpline.internal.transform;

import java.util.stream.IntStream;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;

/** The space that a grid fills: as in ITK, up to half a voxel beyond its outer centres. */
public final class GridBounds {
  private final Shape shape;
  private final Affine worldToVoxel;

  public GridBounds(Grid grid) {
    this.shape = grid.shape();
    this.worldToVoxel = grid.voxelToWorld().inverse();
  }

  public long countOutside(double[] x, double[] y, double[] z, int count) {
    return IntStream.range(0, count).filter(i -> !contains(x[i], y[i], z[i])).count();
  }

  public boolean contains(double x, double y, double z) {
    for (int axis = 0; axis < 3; axis++) {
      double voxel = worldToVoxel.coordinate(axis, x, y, z);
      if (!(voxel >= -0.5 && voxel < shape.along(axis) - 0.5)) {
        return false;
      }
    }
    return true;
  }
}
