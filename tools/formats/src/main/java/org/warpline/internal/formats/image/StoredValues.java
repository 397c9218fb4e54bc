package org.warpline.internal.formats.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.FileFailures;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.Storage.Packing;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.VolumeSource;

/** One pass over the values of an image, as they are stored, in constant memory. */
final class StoredValues {
  private static final int VALUES_PER_RUN = 1 << 16;

  /** Takes {@code count} values of one component, from voxel {@code index} on. */
  @FunctionalInterface
  interface Visitor {
    void visit(int component, long index, ByteBuffer values, int count);
  }

  private StoredValues() {}

  static void forEachRun(ImageHeader header, Visitor visitor) {
    Storage storage = header.storage();
    if (storage.packing() == Packing.ARROW) {
      visitArrow(header, visitor);
      return;
    }
    try (InputStream in = Streams.open(storage.file(), storage.streamStart(), storage.packing())) {
      in.skipNBytes(storage.skippedBytes());
      if (storage.interleaved()) {
        visitInterleaved(header, in, visitor);
      } else {
        visitPlanar(header, in, visitor);
      }
      if (storage.packing() != Packing.NONE) {
        readToChecksum(in);
      }
    } catch (IOException e) {
      throw FileFailures.reading(storage.file(), e);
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

  private static void visitArrow(ImageHeader header, Visitor visitor) {
    Shape shape = header.grid().shape();
    int rows = Math.clamp(VALUES_PER_RUN / shape.nx(), 1, shape.ny());
    float[] values = new float[rows * shape.nx()];
    ByteBuffer run = FileBytes.littleEndian(values.length * Float.BYTES);
    try (VolumeSource source = ArrowVolume.open(header.dataFile())) {
      for (int component = 0; component < header.components(); component++) {
        for (int z = 0; z < shape.nz(); z++) {
          for (int y = 0; y < shape.ny(); y += rows) {
            Region part = new Region(0, y, z, shape.nx(), Math.min(rows, shape.ny() - y), 1);
            source.read(component, part, values);
            run.clear().limit(part.voxels() * Float.BYTES);
            run.asFloatBuffer().put(values, 0, part.voxels());
            visitor.visit(component, ((long) z * shape.ny() + y) * shape.nx(), run, part.voxels());
          }
        }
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
