package org.warpline.internal.formats.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.warpline.internal.formats.image.Streams.Packing;
import org.warpline.internal.imaging.FileBytes;

/**
 * Voxels that follow each other in one stream, packed or not.
 *
 * @param streamStart the position of the stream in the file
 * @param skippedBytes what comes before the voxels in that stream, once unpacked
 * @param interleaved whether the components of a voxel lie together
 */
public record StreamStorage(
    Path file,
    long streamStart,
    Packing packing,
    long skippedBytes,
    ValueCoding coding,
    boolean interleaved)
    implements Storage {
  @Override
  public void requireSize(ImageHeader header) throws IOException {
    SizeCheck.require(header, this);
  }

  @Override
  public void forEachRun(ImageHeader header, Visitor visitor) throws IOException {
    try (InputStream in = Streams.open(file, streamStart, packing)) {
      in.skipNBytes(skippedBytes);
      if (interleaved) {
        visitInterleaved(header, in, visitor);
      } else {
        visitPlanar(header, in, visitor);
      }
      if (packing != Packing.NONE) {
        readToChecksum(in);
      }
    }
  }

  private static void visitPlanar(ImageHeader header, InputStream in, Visitor visitor)
      throws IOException {
    long voxels = header.grid().shape().voxels();
    ByteBuffer run = buffer(header, VALUES_PER_RUN);
    for (int component = 0; component < header.components(); component++) {
      for (long index = 0; index < voxels; index += VALUES_PER_RUN) {
        int count = (int) Math.min(VALUES_PER_RUN, voxels - index);
        fill(run, in, count * header.type().bytes());
        visitor.visit(component, index, run, count);
      }
    }
  }

  private static void visitInterleaved(ImageHeader header, InputStream in, Visitor visitor)
      throws IOException {
    long voxels = header.grid().shape().voxels();
    int components = header.components();
    int width = header.type().bytes();
    int voxelsPerRun = Math.max(1, VALUES_PER_RUN / components);
    ByteBuffer mixed = buffer(header, voxelsPerRun * components);
    ByteBuffer run = buffer(header, voxelsPerRun);
    byte[] from = FileBytes.arrayOf(mixed);
    byte[] to = FileBytes.arrayOf(run);
    for (long index = 0; index < voxels; index += voxelsPerRun) {
      int count = (int) Math.min(voxelsPerRun, voxels - index);
      fill(mixed, in, count * components * width);
      for (int component = 0; component < components; component++) {
        for (int part = 0; part < width; part++) {
          for (int i = 0; i < count; i++) {
            to[i * width + part] = from[(i * components + component) * width + part];
          }
        }
        visitor.visit(component, index, run.clear().limit(count * width), count);
      }
    }
  }

  /** Deflate reports damage only at the stream's end, which a bomb can put hours away. */
  private static void readToChecksum(InputStream in) throws IOException {
    byte[] ignored = new byte[1 << 13];
    int left = SizeCheck.TRAILING_BYTES;
    while (left > 0 && in.readNBytes(ignored, 0, ignored.length) == ignored.length) {
      left -= ignored.length;
    }
  }

  private static ByteBuffer buffer(ImageHeader header, int values) {
    ValueCoding coding = header.storage().coding();
    return ByteBuffer.allocate(values * coding.type().bytes()).order(coding.order());
  }

  private static void fill(ByteBuffer run, InputStream in, int bytes) throws IOException {
    if (in.readNBytes(FileBytes.arrayOf(run), 0, bytes) < bytes) {
      throw new EOFException();
    }
    run.clear().limit(bytes);
  }
}
