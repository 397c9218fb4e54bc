package org.warpline.internal.transform.resample;

import java.util.Arrays;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeSource;
import org.warpline.internal.imaging.sample.Sampler;

/** Where a displacement takes the voxels of a row, in voxels of another grid. For one thread. */
final class Landing {
  private final VolumeSource.Rows displacement;
  private final Affine worldToVoxel;
  private final Affine gridToVoxel;

  /** The row's displacement, and spare room once it is located. */
  private final float[][] mm;

  private final float[][] ramps;
  private final float[][] voxels;
  private int rowY = -1;
  private int rowZ = -1;

  Landing(LazyVolume displacement, Grid other) {
    int nx = displacement.grid().shape().nx();
    this.displacement = displacement.rows();
    this.worldToVoxel = other.voxelToWorld().inverse();
    this.gridToVoxel = worldToVoxel.after(displacement.grid().voxelToWorld());
    this.mm = new float[3][nx];
    this.ramps = new float[3][nx];
    this.voxels = new float[3][nx];
    for (int axis = 0; axis < 3; axis++) {
      for (int x = 0; x < nx; x++) {
        ramps[axis][x] = (float) (x * gridToVoxel.get(axis, 0));
      }
    }
  }

  void sample(Sampler sampler, int y, int z, float[] into) {
    moveTo(y, z);
    sampler.sample(voxels[0], voxels[1], voxels[2], into.length, into, 0);
  }

  /** The same values, without sampling the ends of the row that land on background. */
  void sample(Sampler sampler, Footprint footprint, int y, int z, float[] into) {
    moveTo(y, z);
    Arrays.fill(into, footprint.background());
    int first = footprint.firstTouching(voxels, 0, 1);
    if (first < into.length) {
      int count = footprint.firstTouching(voxels, into.length - 1, -1) + 1 - first;
      for (int axis = 0; axis < 3; axis++) {
        System.arraycopy(voxels[axis], first, mm[axis], 0, count);
      }
      sampler.sample(mm[0], mm[1], mm[2], count, into, first);
    }
  }

  private void moveTo(int y, int z) {
    if (y != rowY || z != rowZ) {
      for (int c = 0; c < 3; c++) {
        displacement.read(c, y, z, mm[c]);
      }
      for (int axis = 0; axis < 3; axis++) {
        locate(axis, (float) gridToVoxel.coordinate(axis, 0, y, z));
      }
      rowY = y;
      rowZ = z;
    }
  }

  private void locate(int axis, float start) {
    float perX = (float) worldToVoxel.get(axis, 0);
    float perY = (float) worldToVoxel.get(axis, 1);
    float perZ = (float) worldToVoxel.get(axis, 2);
    float[] dx = mm[0];
    float[] dy = mm[1];
    float[] dz = mm[2];
    float[] ramp = ramps[axis];
    float[] into = voxels[axis];
    for (int i = 0; i < into.length; i++) {
      into[i] = (start + ramp[i]) + (perX * dx[i] + perY * dy[i] + perZ * dz[i]);
    }
  }
}
