package org.warpline.internal.core;

/** Voxels in space: the map from a voxel's index to its centre in RAS millimetres. */
public record Grid(Shape shape, @Json.Key("voxel_to_ras") Affine voxelToWorld) {
  private static final double SAME_WITHIN_VOXELS = 1e-3;

  public double spacingMm(int axis) {
    return voxelToWorld.columnLength(axis);
  }

  /** Whether both grids have the same voxels, but for the rounding of a header. */
  public boolean matches(Grid other) {
    if (!shape.equals(other.shape)) {
      return false;
    }
    Affine toOther = other.voxelToWorld.inverse().after(voxelToWorld);
    for (int corner = 0; corner < 8; corner++) {
      double[] index = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        index[axis] = (corner >> axis & 1) * shape.along(axis);
      }
      double[] mapped = toOther.apply(index[0], index[1], index[2]);
      for (int axis = 0; axis < 3; axis++) {
        if (!(Math.abs(mapped[axis] - index[axis]) <= SAME_WITHIN_VOXELS)) {
          return false;
        }
      }
    }
    return true;
  }
}
