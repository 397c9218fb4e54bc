package org.warpline.internal.formats.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/** Where the voxels of an image are, and the way to them. */
public interface Storage {
  int VALUES_PER_RUN = 1 << 16;

  /** Takes {@code count} values of one component, from voxel {@code index} on, as stored. */
  @FunctionalInterface
  interface Visitor {
    void visit(int component, long index, ByteBuffer values, int count);
  }

  Path file();

  /** The files that hold the voxels: more than one for a folder of slices. */
  default List<Path> files() {
    return List.of(file());
  }

  ValueCoding coding();

  /** Refuses a header that claims more than the file holds, unless reading the header has. */
  default void requireSize(ImageHeader header) throws IOException {}

  /** One pass over all values in constant memory. A run starts the array behind its buffer. */
  void forEachRun(ImageHeader header, Visitor visitor) throws IOException;
}
