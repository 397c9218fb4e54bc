package org.warpline.internal.imaging;

import org.warpline.internal.core.Region;

/** Voxels that any number of threads can write, each to regions of its own, in any order. */
public interface VolumeSink extends AutoCloseable {
  /** Copies the start of {@code from} to a region of one component, x fastest. */
  void write(int component, Region region, float[] from);

  @Override
  void close();
}
