package org.warpline.internal.formats.image.nifti;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;
import org.warpline.internal.imaging.FileBytes;
import org.warpline.internal.imaging.Slabs;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.VolumeSink;
import org.warpline.internal.imaging.VolumeSource;

/**
 * Writes a NIfTI file from slabs of whole planes, which may come in any size and order, from any
 * threads, without changing a byte. A name that ends in .gz is compressed, by the calling thread.
 * Closing completes the file, or removes it and throws if a plane is missing.
 */
public final class NiftiWriter implements VolumeSink {
  private static final int MILLIMETRES_AND_SECONDS = 2 | 8;
  private static final int VOXELS_PER_PIECE = 1 << 17;

  /** Puts the stored form of {@code count} values at the start of a little-endian buffer. */
  @FunctionalInterface
  private interface Encoder {
    void encode(int component, float[] values, int count, ByteBuffer into);
  }

  private record Buffers(float[] values, ByteBuffer stored) {}

  private final Shape shape;
  private final int components;
  private final int width;
  private final Encoder encoder;
  private final int dataStart;
  private final PiecewiseFile file;
  private final Queue<Buffers> idleBuffers = new ConcurrentLinkedQueue<>();

  private NiftiWriter(
      Path path, VolumeHeader header, VoxelType type, NiftiIntent intent, Encoder encoder) {
    this.shape = header.grid().shape();
    this.components = header.components();
    this.width = type.bytes();
    this.encoder = encoder;
    byte[] fields = fields(header, type, intent);
    this.dataStart = fields.length;
    this.file = new PiecewiseFile(path, fields, dataStart + shape.voxels() * components * width);
  }

  /** Refuses a name under which other programs would expect another format. */
  public static void requireName(Path out) {
    if (!ImageFiles.suffix(out).startsWith(".nii")) {
      throw Failure.badFile(out, "images are written as NIfTI. End the name in .nii.gz or .nii.");
    }
  }

  /** Floats, with the components as time points. */
  public static NiftiWriter image(Path path, VolumeHeader header) {
    return image(path, header, VoxelType.FLOAT32);
  }

  /** An integer type takes the nearest value that it holds. */
  public static NiftiWriter image(Path path, VolumeHeader header, VoxelType type) {
    return image(path, header, type, NiftiIntent.NONE);
  }

  public static NiftiWriter image(
      Path path, VolumeHeader header, VoxelType type, NiftiIntent intent) {
    return new NiftiWriter(
        path,
        header,
        type,
        intent,
        (_, values, count, into) -> putValues(type, values, count, into));
  }

  /** Takes indices into {@code ids}, and stores the ids in the smallest usual type. */
  public static NiftiWriter labels(Path path, Grid grid, long[] ids) {
    return labels(path, VolumeHeader.image(grid, 1), ids);
  }

  public static NiftiWriter labels(Path path, VolumeHeader header, long[] ids) {
    return labels(path, header, ids, NiftiIntent.NONE);
  }

  public static NiftiWriter labels(Path path, VolumeHeader header, long[] ids, NiftiIntent intent) {
    long[] idOfIndex = ids.clone();
    VoxelType type = VoxelType.holding(idOfIndex);
    return new NiftiWriter(
        path,
        header,
        type,
        intent,
        (_, values, count, into) -> putIds(type, idOfIndex, values, count, into));
  }

  /** Takes vectors in RAS, and stores them as ITK does: in LPS, along the fifth dimension. */
  public static NiftiWriter lpsVectors(Path path, Grid grid) {
    return new NiftiWriter(
        path,
        VolumeHeader.image(grid, 3),
        VoxelType.FLOAT32,
        NiftiIntent.VECTOR,
        (component, values, count, into) -> {
          scale(values, count, component < 2 ? -1 : 1);
          into.asFloatBuffer().put(values, 0, count);
        });
  }

  /** Writes a whole source as floats, in this thread. */
  public static void write(Path path, VolumeSource source) {
    try (VolumeSink sink = image(path, source.header())) {
      Slabs.copy(source, sink);
    }
  }

  @Override
  public void write(int component, Region region, float[] from) {
    Objects.checkIndex(component, components);
    if (region.nx() != shape.nx() || region.ny() != shape.ny()) {
      throw new IllegalArgumentException(region + " is not a slab of whole planes of " + shape);
    }
    int planeVoxels = shape.nx() * shape.ny();
    int pieceVoxels = Math.min(planeVoxels, VOXELS_PER_PIECE);
    Buffers idle = idleBuffers.poll();
    Buffers buffers =
        idle != null
            ? idle
            : new Buffers(new float[pieceVoxels], FileBytes.littleEndian(pieceVoxels * width));
    Slabs.forEachRun(
        shape,
        region,
        (z, _, inRegion, _) -> {
          long planeStart = component * shape.voxels() + (long) z * planeVoxels;
          for (int done = 0; done < planeVoxels; done += pieceVoxels) {
            int count = Math.min(pieceVoxels, planeVoxels - done);
            System.arraycopy(from, inRegion + done, buffers.values(), 0, count);
            encoder.encode(component, buffers.values(), count, buffers.stored().clear());
            file.write(
                dataStart + (planeStart + done) * width,
                FileBytes.arrayOf(buffers.stored()),
                count * width);
          }
        });
    idleBuffers.add(buffers);
  }

  @Override
  public void close() {
    idleBuffers.clear();
    file.close();
  }

  /** Adding zero turns -0 into 0, which leaves the compressor one word for both. */
  private static void scale(float[] values, int count, float factor) {
    for (int i = 0; i < count; i++) {
      values[i] = factor * values[i] + 0f;
    }
  }

  private static void putValues(VoxelType type, float[] values, int count, ByteBuffer into) {
    if (type == VoxelType.FLOAT32) {
      into.asFloatBuffer().put(values, 0, count);
    } else if (type == VoxelType.FLOAT64) {
      for (int i = 0; i < count; i++) {
        into.putDouble(values[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        putInteger(
            FileBytes.arrayOf(into), i, type.bytes(), type.clamp((long) Math.rint(values[i])));
      }
    }
  }

  private static void putIds(
      VoxelType type, long[] ids, float[] indices, int count, ByteBuffer into) {
    byte[] bytes = FileBytes.arrayOf(into);
    int width = type.bytes();
    for (int i = 0; i < count; i++) {
      putInteger(bytes, i, width, ids[(int) indices[i]]);
    }
  }

  private static void putInteger(byte[] bytes, int i, int width, long value) {
    if (width == Byte.BYTES) {
      bytes[i] = (byte) value;
    } else if (width == Short.BYTES) {
      bytes[2 * i] = (byte) value;
      bytes[2 * i + 1] = (byte) (value >> Byte.SIZE);
    } else {
      for (int part = 0; part < width; part++) {
        bytes[width * i + part] = (byte) (value >> (Byte.SIZE * part));
      }
    }
  }

  /** NIfTI-1, which every tool reads, unless a size needs the wider fields of NIfTI-2. */
  private static byte[] fields(VolumeHeader header, VoxelType type, NiftiIntent intent) {
    Shape shape = header.grid().shape();
    int components = header.components();
    int longest = Math.max(Math.max(shape.nx(), shape.ny()), Math.max(shape.nz(), components));
    boolean isWide = longest > Short.MAX_VALUE;
    NiftiLayout fields =
        NiftiLayout.blank(isWide ? NiftiLayout.VERSION_2_BYTES : NiftiLayout.VERSION_1_BYTES);
    if (isWide) {
      fields.set(HeaderField.MAGIC, 'n', '+', '2', 0, '\r', '\n', 0x1a, '\n');
    } else {
      fields.set(HeaderField.MAGIC, 'n', '+', '1', 0);
    }

    int dimensions = components == 1 ? 3 : 4;
    fields.set(
        HeaderField.DIM, dimensions, shape.nx(), shape.ny(), shape.nz(), components, 1, 1, 1);
    intent.writeTo(fields);
    fields.set(HeaderField.DATATYPE, NiftiLayout.datatypeOf(type));
    fields.set(HeaderField.BITPIX, Byte.SIZE * type.bytes());
    fields.set(HeaderField.VOX_OFFSET, fields.headerBytes() + NiftiLayout.EXTENDER_BYTES);
    fields.set(HeaderField.SCL_SLOPE, 1);
    fields.set(HeaderField.XYZT_UNITS, MILLIMETRES_AND_SECONDS);
    fields.set(
        HeaderField.TOFFSET,
        Double.parseDouble(header.attributes().getOrDefault(ImageHeader.TIME_OFFSET_S, "0")));
    double timeStepS =
        Double.parseDouble(header.attributes().getOrDefault(ImageHeader.TIME_STEP_S, "1"));
    NiftiGeometry.write(fields, header.grid().voxelToWorld(), timeStepS);
    return fields.toBytes();
  }
}
