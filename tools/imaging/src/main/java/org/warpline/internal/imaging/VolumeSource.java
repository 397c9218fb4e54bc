package org.warpline.internal.imaging;

import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;

/** Voxels that any number of threads can read, in any order. */
public interface VolumeSource extends AutoCloseable {
  /** A reader for one thread. It is quickest on rows in their order. */
  @FunctionalInterface
  interface Rows {
    /** Puts the row into an array of its length. */
    void read(int component, int y, int z, float[] into);
  }

  VolumeHeader header();

  default Grid grid() {
    return header().grid();
  }

  /** Copies a region of one component to the start of {@code into}, x fastest. */
  void read(int component, Region region, float[] into);

  /** A reader for the calling thread. */
  default Rows rows() {
    return (component, y, z, into) -> read(component, new Region(0, y, z, into.length, 1, 1), into);
  }

  @Override
  default void close() {}
}
