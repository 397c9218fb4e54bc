package org.warpline.internal.imaging.resample;

import org.warpline.internal.core.Region;

/** One factor of the values on a target grid. */
public interface Factor {
  /** Multiplies the values of a tile, x fastest, by this factor. */
  void multiply(Region tile, float[] values, Workspace workspace);

  /** The longest tile along an axis that keeps the work in the cache. */
  default int tileLength(int axis) {
    return Tiles.LONGEST;
  }
}
