package org.warpline.internal.formats.image.nifti;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.warpline.internal.formats.VoxelType;
import org.warpline.internal.imaging.FileBytes;

/**
 * The fields of a NIfTI header, for reading and for writing. Version 2 has the same ones as version
 * 1, wider and elsewhere (nifti1.h, nifti2.h).
 */
public final class NiftiLayout {
  public static final int VERSION_1_BYTES = 348;
  static final int VERSION_2_BYTES = 540;

  /** The four bytes after a header that say whether extensions follow. */
  static final int EXTENDER_BYTES = 4;

  static final int INTENT_DISPLACEMENT = 1006;
  static final int INTENT_VECTOR = 1007;
  static final int SCANNER_SPACE = 1;

  private enum Kind {
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE
  }

  /** A field or an array of them, with its offset and type in each version. */
  public enum HeaderField {
    DIM(40, Kind.SHORT, 16, Kind.LONG),
    INTENT_P1(56, Kind.FLOAT, 80, Kind.DOUBLE),
    INTENT_CODE(68, Kind.SHORT, 504, Kind.INT),
    INTENT_NAME(328, Kind.BYTE, 508, Kind.BYTE),
    DATATYPE(70, Kind.SHORT, 12, Kind.SHORT),
    BITPIX(72, Kind.SHORT, 14, Kind.SHORT),
    PIXDIM(76, Kind.FLOAT, 104, Kind.DOUBLE),
    VOX_OFFSET(108, Kind.FLOAT, 168, Kind.LONG),
    SCL_SLOPE(112, Kind.FLOAT, 176, Kind.DOUBLE),
    SCL_INTER(116, Kind.FLOAT, 184, Kind.DOUBLE),
    XYZT_UNITS(123, Kind.BYTE, 500, Kind.INT),
    TOFFSET(136, Kind.FLOAT, 216, Kind.DOUBLE),
    QFORM_CODE(252, Kind.SHORT, 344, Kind.INT),
    SFORM_CODE(254, Kind.SHORT, 348, Kind.INT),
    QUATERN(256, Kind.FLOAT, 352, Kind.DOUBLE),
    QOFFSET(268, Kind.FLOAT, 376, Kind.DOUBLE),
    SROW(280, Kind.FLOAT, 400, Kind.DOUBLE),
    MAGIC(344, Kind.BYTE, 4, Kind.BYTE),

    /** In an Analyze header only, as SPM uses it. */
    SPM_ORIGIN(253, Kind.SHORT, 0, Kind.SHORT);

    private final int offset1;
    private final Kind kind1;
    private final int offset2;
    private final Kind kind2;

    HeaderField(int offset1, Kind kind1, int offset2, Kind kind2) {
      this.offset1 = offset1;
      this.kind1 = kind1;
      this.offset2 = offset2;
      this.kind2 = kind2;
    }
  }

  private final ByteBuffer bytes;
  private final boolean isVersion2;

  private NiftiLayout(ByteBuffer bytes) {
    this.bytes = bytes;
    this.isVersion2 = bytes.getInt(0) == VERSION_2_BYTES;
  }

  /** A header starts with its own size, which also shows its byte order. */
  static NiftiLayout over(byte[] head) {
    ByteBuffer bytes = ByteBuffer.wrap(head);
    boolean bigEndian = bytes.getInt(0) == VERSION_1_BYTES || bytes.getInt(0) == VERSION_2_BYTES;
    return new NiftiLayout(bytes.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
  }

  /** A little-endian header of zeros, followed by "no extensions". */
  public static NiftiLayout blank(int headerBytes) {
    ByteBuffer bytes = ByteBuffer.allocate(headerBytes + EXTENDER_BYTES);
    return new NiftiLayout(bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(0, headerBytes));
  }

  public static int datatypeOf(VoxelType type) {
    return switch (type) {
      case UINT8 -> 2;
      case INT16 -> 4;
      case INT32 -> 8;
      case FLOAT32 -> 16;
      case FLOAT64 -> 64;
      case INT8 -> 256;
      case UINT16 -> 512;
      case UINT32 -> 768;
      case INT64 -> 1024;
      case UINT64 -> 1280;
    };
  }

  int headerBytes() {
    return bytes.getInt(0);
  }

  boolean isVersion2() {
    return isVersion2;
  }

  ByteOrder order() {
    return bytes.order();
  }

  public byte[] toBytes() {
    return FileBytes.arrayOf(bytes);
  }

  double get(HeaderField field) {
    return get(field, 0);
  }

  double get(HeaderField field, int i) {
    int at = isVersion2 ? field.offset2 : field.offset1;
    return switch (isVersion2 ? field.kind2 : field.kind1) {
      case BYTE -> bytes.get(at + i) & 0xff;
      case SHORT -> bytes.getShort(at + 2 * i);
      case INT -> bytes.getInt(at + 4 * i);
      case LONG -> (double) bytes.getLong(at + 8 * i);
      case FLOAT -> bytes.getFloat(at + 4 * i);
      case DOUBLE -> bytes.getDouble(at + 8 * i);
    };
  }

  public void set(HeaderField field, double... values) {
    bytes.position(isVersion2 ? field.offset2 : field.offset1);
    for (double value : values) {
      switch (isVersion2 ? field.kind2 : field.kind1) {
        case BYTE -> bytes.put((byte) value);
        case SHORT -> bytes.putShort((short) value);
        case INT -> bytes.putInt((int) value);
        case LONG -> bytes.putLong((long) value);
        case FLOAT -> bytes.putFloat((float) value);
        case DOUBLE -> bytes.putDouble(value);
      }
    }
  }
}
