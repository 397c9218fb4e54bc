package org.warpline.internal.preprocess;

import org.warpline.internal.core.Grid;
import org.warpline.internal.imaging.resample.Field;
import org.warpline.internal.imaging.sample.RasView;

/** A user's mask as weights: values from 0 to 1 stay, and any label or higher value counts as 1. */
record Mask(Scan scan, RasView voxels) implements Field {
  static Mask of(Scan scan) {
    return new Mask(scan, new RasView(scan.volume(), 0));
  }

  @Override
  public Grid grid() {
    return voxels.grid();
  }

  @Override
  public void readRow(int x, int y, int z, int count, float[] into, int offset) {
    voxels.readRow(x, y, z, count, into, offset);
  }

  @Override
  public void normalise(float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = weight(values[i]);
    }
  }

  static float weight(float value) {
    return Math.min(Math.max(value, 0), 1);
  }
}
