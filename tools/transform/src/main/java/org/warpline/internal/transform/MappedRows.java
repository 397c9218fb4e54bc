package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;

/** Rows of displacement from a map of points. The three components of a row share one mapping. */
final class MappedRows implements LazyVolume.Rows {
  private final Transform map;
  private final Affine voxelToWorld;
  private final int nx;
  private final double[][] from;
  private final double[][] to;
  private int rowY = -1;
  private int rowZ = -1;

  MappedRows(Transform map, Grid grid) {
    this.map = map;
    this.voxelToWorld = grid.voxelToWorld();
    this.nx = grid.shape().nx();
    this.from = new double[3][nx];
    this.to = new double[3][nx];
  }

  @Override
  public void read(int component, int y, int z, float[] into) {
    if (y != rowY || z != rowZ) {
      for (int axis = 0; axis < 3; axis++) {
        double start = voxelToWorld.coordinate(axis, 0, y, z);
        double step = voxelToWorld.get(axis, 0);
        for (int x = 0; x < nx; x++) {
          from[axis][x] = start + x * step;
        }
        System.arraycopy(from[axis], 0, to[axis], 0, nx);
      }
      map.map(to[0], to[1], to[2], nx);
      rowY = y;
      rowZ = z;
    }
    for (int x = 0; x < nx; x++) {
      into[x] = (float) (to[component][x] - from[component][x]);
    }
  }
}
