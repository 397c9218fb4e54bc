package org.warpline.internal.imaging;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;

/**
 * Voxels with fast random access, from a {@link Scratch}.
 *
 * <p>Images of 8 and 16 bits stay in that size, as codes into a table of values, and are read-only.
 * One final class serves every kind of storage, so that {@link #at} inlines into a sampling loop
 * however many kinds a run meets.
 */
public final class Volume implements VolumeSource, VolumeSink {
  private final VolumeHeader header;
  private final int nx;
  private final int ny;
  private final long voxels;
  private final int width;
  private final float[] valueOfCode;

  // Exactly one of these four holds the voxels. Each array has one row per component.
  private final float @Nullable [][] floats;
  private final byte @Nullable [][] bytes;
  private final short @Nullable [][] shorts;
  private final @Nullable MappedFile file;

  /** Null in a view. */
  private final @Nullable Scratch owner;

  Volume(
      VolumeHeader header,
      int width,
      float[] valueOfCode,
      @Nullable MappedFile file,
      Scratch owner) {
    this.header = header;
    this.nx = header.grid().shape().nx();
    this.ny = header.grid().shape().ny();
    this.voxels = header.grid().shape().voxels();
    this.width = width;
    this.valueOfCode = valueOfCode;
    int rows = header.components();
    this.floats = file == null && width == Float.BYTES ? new float[rows][(int) voxels] : null;
    this.bytes = file == null && width == Byte.BYTES ? new byte[rows][(int) voxels] : null;
    this.shorts = file == null && width == Short.BYTES ? new short[rows][(int) voxels] : null;
    this.file = file;
    this.owner = owner;
  }

  private Volume(Volume shown) {
    this.header = shown.header;
    this.nx = shown.nx;
    this.ny = shown.ny;
    this.voxels = shown.voxels;
    this.width = shown.width;
    this.valueOfCode = shown.valueOfCode;
    this.floats = shown.floats;
    this.bytes = shown.bytes;
    this.shorts = shown.shorts;
    this.file = shown.file;
    this.owner = null;
  }

  private Volume(Grid grid, float[] values) {
    this.header = VolumeHeader.image(grid, 1);
    this.nx = grid.shape().nx();
    this.ny = grid.shape().ny();
    this.voxels = grid.shape().voxels();
    this.width = Float.BYTES;
    this.valueOfCode = new float[0];
    this.floats = new float[][] {values};
    this.bytes = null;
    this.shorts = null;
    this.file = null;
    this.owner = null;
  }

  /** A view of an array, x fastest. */
  public static Volume wrapping(Grid grid, float[] values) {
    return new Volume(grid, values);
  }

  /** Random access to any source: a view if it is a volume already, or else a copy. */
  public static Volume of(VolumeSource source, Scratch scratch) {
    if (source instanceof Volume volume) {
      return volume.view();
    }
    Volume copy = scratch.volume(source.header());
    Slabs.copy(source, copy);
    return copy;
  }

  /** The same voxels, for a borrower: closing the view leaves them in place. */
  public Volume view() {
    return new Volume(this);
  }

  @Override
  public VolumeHeader header() {
    return header;
  }

  public Shape shape() {
    return header.grid().shape();
  }

  public int components() {
    return header.components();
  }

  public long index(int x, int y, int z) {
    return ((long) z * ny + y) * nx + x;
  }

  public float get(int component, int x, int y, int z) {
    return at(component, index(x, y, z));
  }

  public float at(int component, long index) {
    if (bytes != null) {
      return valueOfCode[bytes[component][(int) index] & 0xff];
    }
    if (floats != null) {
      return floats[component][(int) index];
    }
    if (shorts != null) {
      return valueOfCode[shorts[component][(int) index] & 0xffff];
    }
    return mappedAt(component * voxels + index);
  }

  private float mappedAt(long index) {
    MappedFile mapped = Objects.requireNonNull(file);
    if (width == Float.BYTES) {
      return mapped.floatAt(index);
    }
    return valueOfCode[
        width == Byte.BYTES ? mapped.unsignedByteAt(index) : mapped.unsignedShortAt(index)];
  }

  /** The array behind a component, if it is one of floats on the heap. */
  public float @Nullable [] array(int component) {
    return floats == null ? null : floats[component];
  }

  @Override
  public void read(int component, Region region, float[] into) {
    Objects.checkIndex(component, components());
    Slabs.forEachRun(
        shape(),
        region,
        (z, inPlane, inRegion, count) ->
            readRun(component, index(0, 0, z) + inPlane, into, inRegion, count));
  }

  @Override
  public void write(int component, Region region, float[] from) {
    Objects.checkIndex(component, components());
    Slabs.forEachRun(
        shape(),
        region,
        (z, inPlane, inRegion, count) ->
            writeRun(component, index(0, 0, z) + inPlane, from, inRegion, count));
  }

  @Override
  public Rows rows() {
    return (component, y, z, into) -> readRun(component, index(0, y, z), into, 0, nx);
  }

  /** Reads {@code count} voxels that follow each other from {@code index} on. */
  public void readRun(int component, long index, float[] into, int offset, int count) {
    if (floats != null) {
      System.arraycopy(floats[component], (int) index, into, offset, count);
    } else if (bytes != null) {
      decode(bytes[component], (int) index, into, offset, count);
    } else if (shorts != null) {
      decode(shorts[component], (int) index, into, offset, count);
    } else {
      readFromFile(component * voxels + index, into, offset, count);
    }
  }

  private void readFromFile(long index, float[] into, int offset, int count) {
    ByteBuffer stored = nativeBuffer(count);
    Objects.requireNonNull(file).read(index * width, stored);
    stored.flip();
    if (width == Float.BYTES) {
      stored.asFloatBuffer().get(into, offset, count);
    } else if (width == Byte.BYTES) {
      decode(FileBytes.arrayOf(stored), 0, into, offset, count);
    } else {
      short[] codes = new short[count];
      stored.asShortBuffer().get(codes);
      decode(codes, 0, into, offset, count);
    }
  }

  private void decode(byte[] codes, int start, float[] into, int offset, int count) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = valueOfCode[codes[start + i] & 0xff];
    }
  }

  private void decode(short[] codes, int start, float[] into, int offset, int count) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = valueOfCode[codes[start + i] & 0xffff];
    }
  }

  /** Writes {@code count} voxels that follow each other from {@code index} on. */
  public void writeRun(int component, long index, float[] from, int offset, int count) {
    if (width != Float.BYTES) {
      throw new IllegalStateException("a volume of codes is read-only");
    }
    if (floats != null) {
      System.arraycopy(from, offset, floats[component], (int) index, count);
    } else {
      ByteBuffer stored = nativeBuffer(count);
      stored.asFloatBuffer().put(from, offset, count);
      writeToFile(component, index, stored);
    }
  }

  /** Fills a {@link Scratch#coded} volume from {@code index} on with what remains of a buffer. */
  public void store(int component, long index, ByteBuffer codes) {
    int count = codes.remaining() / width;
    if (bytes != null) {
      codes.get(codes.position(), bytes[component], (int) index, count);
    } else if (shorts != null) {
      codes.asShortBuffer().get(shorts[component], (int) index, count);
    } else if (width == Byte.BYTES) {
      writeToFile(component, index, codes.duplicate());
    } else {
      ByteBuffer stored = nativeBuffer(count);
      stored.asShortBuffer().put(codes.asShortBuffer());
      writeToFile(component, index, stored);
    }
  }

  private void writeToFile(int component, long index, ByteBuffer stored) {
    Objects.requireNonNull(file).write((component * voxels + index) * width, stored);
  }

  private ByteBuffer nativeBuffer(int count) {
    return ByteBuffer.allocate(count * width).order(ByteOrder.nativeOrder());
  }

  @Override
  public void close() {
    if (owner != null) {
      owner.release(this);
    }
  }

  /** Lets go of the voxels, even if this volume or a view of it is still referred to. */
  void free() {
    if (floats != null) {
      Arrays.fill(floats, new float[0]);
    } else if (bytes != null) {
      Arrays.fill(bytes, new byte[0]);
    } else if (shorts != null) {
      Arrays.fill(shorts, new short[0]);
    } else {
      Objects.requireNonNull(file).close();
    }
  }
}
