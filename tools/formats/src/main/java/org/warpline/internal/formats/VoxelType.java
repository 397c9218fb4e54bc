package org.warpline.internal.formats;

import java.util.Locale;

/** How a file stores one value. */
public enum VoxelType {
  UINT8(1, 0, 0xff),
  INT8(1, Byte.MIN_VALUE, Byte.MAX_VALUE),
  INT16(2, Short.MIN_VALUE, Short.MAX_VALUE),
  UINT16(2, 0, 0xffff),
  INT32(4, Integer.MIN_VALUE, Integer.MAX_VALUE),
  UINT32(4, 0, 0xffff_ffffL),
  INT64(8, Long.MIN_VALUE, Long.MAX_VALUE),
  UINT64(8, 0, Long.MAX_VALUE),
  FLOAT32(4, 0, 0),
  FLOAT64(8, 0, 0);

  private final int bytes;
  private final long least;
  private final long greatest;

  VoxelType(int bytes, long least, long greatest) {
    this.bytes = bytes;
    this.least = least;
    this.greatest = greatest;
  }

  public int bytes() {
    return bytes;
  }

  public boolean isInteger() {
    return this != FLOAT32 && this != FLOAT64;
  }

  /** The nearest value that this integer type holds. */
  public long clamp(long value) {
    return Math.clamp(value, least, greatest);
  }

  /** The first of uint8, int16, int32 and int64, which most tools read, that holds all values. */
  public static VoxelType holding(long[] values) {
    VoxelType type = UINT8;
    for (long value : values) {
      while (type.clamp(value) != value) {
        type = type == UINT8 ? INT16 : type == INT16 ? INT32 : INT64;
      }
    }
    return type;
  }

  /** The name that NumPy uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
