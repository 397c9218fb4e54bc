package org.warpline.internal.imaging.sample;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;

/** Small volumes from formulas. */
final class Volumes {
  interface Formula {
    double at(double x, double y, double z);
  }

  private Volumes() {}

  static Volume of(Shape shape, Formula ofVoxel) {
    return of(new Grid(shape, Affine.IDENTITY), ofVoxel);
  }

  static Volume of(Grid grid, Formula ofWorld) {
    Shape shape = grid.shape();
    float[] values = new float[(int) shape.voxels()];
    for (int i = 0; i < values.length; i++) {
      int row = i / shape.nx();
      int z = row / shape.ny();
      double[] point = grid.voxelToWorld().apply(i % shape.nx(), row % shape.ny(), z);
      values[i] = (float) ofWorld.at(point[0], point[1], point[2]);
    }
    Volume volume = new Scratch().volume(VolumeHeader.image(grid, 1));
    volume.write(0, Region.whole(shape), values);
    return volume;
  }
}
