package org.warpline.internal.imaging.resample;

import org.warpline.internal.core.Grid;

/** Values of 0 or more on a grid, which any number of threads can read. */
public interface Field {
  Grid grid();

  /** Copies {@code count} raw voxels along x, from (x, y, z) on. All of them lie in the grid. */
  void readRow(int x, int y, int z, int count, float[] into, int offset);

  /** Turns voxels as they were read into the field's values. It is given many rows at once. */
  default void normalise(float[] voxels, int count) {}
}
