package org.warpline.internal.formats.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.formats.image.nifti.NiftiLayout;
import org.warpline.internal.formats.image.nifti.NiftiLayout.HeaderField;
import org.warpline.internal.imaging.FileBytes;

/** A NIfTI-1 file that a test can put anything into. It starts as 4x3x2 floats that count up. */
final class NiftiBytes {
  static final int VOXELS = 24;

  private final NiftiLayout fields = NiftiLayout.blank(NiftiLayout.VERSION_1_BYTES);
  private byte[] data = new byte[0];

  NiftiBytes() {
    fields.set(HeaderField.MAGIC, 'n', '+', '1', 0);
    fields.set(HeaderField.DIM, 3, 4, 3, 2);
    fields.set(HeaderField.PIXDIM, 1, 1, 2, 3);
    fields.set(HeaderField.VOX_OFFSET, 352);
    fields.set(HeaderField.QFORM_CODE, 1);
    float[] values = new float[VOXELS];
    for (int i = 0; i < VOXELS; i++) {
      values[i] = i;
    }
    floats(values);
  }

  NiftiBytes set(HeaderField field, double... values) {
    fields.set(field, values);
    return this;
  }

  /** The first voxels; the others are zero. */
  NiftiBytes floats(float... values) {
    ByteBuffer bytes = FileBytes.littleEndian(4 * Math.max(VOXELS, values.length));
    bytes.asFloatBuffer().put(values);
    return data(VoxelType.FLOAT32, FileBytes.arrayOf(bytes));
  }

  NiftiBytes integers(VoxelType type, long... values) {
    ByteBuffer bytes = FileBytes.littleEndian(type.bytes() * Math.max(VOXELS, values.length) + 8);
    for (int i = 0; i < values.length; i++) {
      bytes.putLong(type.bytes() * i, values[i]).putLong(type.bytes() * (i + 1), 0);
    }
    return data(type, Arrays.copyOf(FileBytes.arrayOf(bytes), bytes.capacity() - 8));
  }

  NiftiBytes data(VoxelType type, byte[] bytes) {
    data = bytes;
    return set(HeaderField.DATATYPE, NiftiLayout.datatypeOf(type))
        .set(HeaderField.BITPIX, 8 * type.bytes());
  }

  byte[] bytes() {
    byte[] header = fields.toBytes();
    return ByteBuffer.allocate(header.length + data.length).put(header).put(data).array();
  }

  Path write(Path file) throws IOException {
    return Files.write(file, bytes());
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }
}
