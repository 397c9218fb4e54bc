package org.warpline.internal.imaging;

import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;

/** Voxels that any number of threads can read, in any order. */
public interface VolumeSource extends AutoCloseable {
  VolumeHeader header();

  default Grid grid() {
    return header().grid();
  }

  /** Copies a region of one component to the start of {@code into}, x fastest. */
  void read(int component, Region region, float[] into);

  @Override
  void close();
}
