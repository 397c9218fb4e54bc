package org.warpline.internal.formats.image;

import java.nio.file.Path;

/**
 * Where the voxels of an image are.
 *
 * @param streamStart the position in the file of the stream, packed or not, that holds them
 * @param skippedBytes what comes before them in that stream, once unpacked
 * @param interleaved whether the components of a voxel lie together
 */
public record Storage(
    Path file,
    long streamStart,
    Packing packing,
    long skippedBytes,
    ValueCoding coding,
    boolean interleaved) {
  /** What wraps the stream of values. */
  public enum Packing {
    NONE,
    GZIP,
    ZLIB,
    ARROW
  }
}
