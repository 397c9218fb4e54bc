package org.warpline.internal.formats.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.warpline.internal.formats.VoxelType;

/** How bytes become values: slope times the stored number, plus intercept. */
public record ValueCoding(VoxelType type, ByteOrder order, double slope, double intercept) {
  public static ValueCoding unscaled(VoxelType type, ByteOrder order) {
    return new ValueCoding(type, order, 1, 0);
  }

  public boolean isScaled() {
    return slope != 1 || intercept != 0;
  }

  /** The number of bit patterns of a type of one or two bytes. */
  int codeCount() {
    return 1 << (Byte.SIZE * type.bytes());
  }

  /** The value of one such pattern. */
  double valueOfCode(int code) {
    int stored =
        type == VoxelType.INT8 ? (byte) code : type == VoxelType.INT16 ? (short) code : code;
    return slope * stored + intercept;
  }

  public double valueAt(ByteBuffer values, int i) {
    double stored =
        switch (type) {
          case FLOAT32 -> values.getFloat(4 * i);
          case FLOAT64 -> values.getDouble(8 * i);
          case UINT64 -> (values.getLong(8 * i) < 0 ? 0x1p64 : 0) + (double) values.getLong(8 * i);
          default -> (double) integerAt(values, i);
        };
    return slope * stored + intercept;
  }

  /** The stored number of an integer type, exactly. A uint64 from 2^63 on comes out negative. */
  long integerAt(ByteBuffer values, int i) {
    return switch (type) {
      case UINT8 -> values.get(i) & 0xff;
      case INT8 -> values.get(i);
      case INT16 -> values.getShort(2 * i);
      case UINT16 -> values.getShort(2 * i) & 0xffff;
      case INT32 -> values.getInt(4 * i);
      case UINT32 -> Integer.toUnsignedLong(values.getInt(4 * i));
      case INT64, UINT64 -> values.getLong(8 * i);
      case FLOAT32, FLOAT64 -> throw new IllegalStateException(type + " is no integer type");
    };
  }

  void toFloats(ByteBuffer values, float[] into, int count) {
    if (type == VoxelType.FLOAT32 && !isScaled()) {
      values.asFloatBuffer().get(into, 0, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      into[i] = (float) valueAt(values, i);
    }
  }
}
