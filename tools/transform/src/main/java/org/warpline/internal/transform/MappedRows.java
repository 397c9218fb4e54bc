package org.warpline.internal.transform;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeSource;

/** Rows of map(p) - affine(p). The three components of a row share one mapping. */
final class MappedRows implements VolumeSource.Rows {
  private final Transform map;
  private final Affine voxelToWorld;
  private final Affine voxelToAffine;
  private final double[][] mapped;
  private int rowY = -1;
  private int rowZ = -1;

  private MappedRows(Transform map, Affine affine, Grid grid) {
    this.map = map;
    this.voxelToWorld = grid.voxelToWorld();
    this.voxelToAffine = affine.after(voxelToWorld);
    this.mapped = new double[3][grid.shape().nx()];
  }

  static LazyVolume of(Transform map, Affine affine, Grid grid) {
    return new LazyVolume(Warp.header(grid), () -> new MappedRows(map, affine, grid));
  }

  @Override
  public void read(int component, int y, int z, float[] into) {
    int nx = mapped[0].length;
    if (y != rowY || z != rowZ) {
      for (int axis = 0; axis < 3; axis++) {
        double start = voxelToWorld.coordinate(axis, 0, y, z);
        double step = voxelToWorld.get(axis, 0);
        for (int x = 0; x < nx; x++) {
          mapped[axis][x] = start + x * step;
        }
      }
      map.map(mapped[0], mapped[1], mapped[2], nx);
      rowY = y;
      rowZ = z;
    }
    double start = voxelToAffine.coordinate(component, 0, y, z);
    double step = voxelToAffine.get(component, 0);
    for (int x = 0; x < nx; x++) {
      into[x] = (float) (mapped[component][x] - (start + x * step));
    }
  }
}
