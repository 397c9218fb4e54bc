package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import org.warpline.internal.core.Failure;

/** The lossless ways in which TIFF packs a strip or a tile. */
enum Compression {
  NONE(1),
  /** A code of 12 bits stands for at most 4,096 bytes. */
  LZW(2731),
  DEFLATE(1032),
  PACK_BITS(64);

  private final int maxRatio;

  Compression(int maxRatio) {
    this.maxRatio = maxRatio;
  }

  static Compression of(Path file, long code) {
    return switch ((int) code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACK_BITS;
      case 6, 7 -> throw notRead(file, "JPEG");
      case 33003, 33005, 34712 -> throw notRead(file, "JPEG 2000");
      case 34925 -> throw notRead(file, "LZMA");
      case 50000 -> throw notRead(file, "Zstandard");
      default -> throw notRead(file, "number " + code);
    };
  }

  /** The fewest bytes that can hold so many. */
  long minPackedBytes(long bytes) {
    return Math.ceilDiv(bytes, maxRatio);
  }

  InputStream unpack(InputStream packed) {
    return switch (this) {
      case NONE -> packed;
      case LZW -> new LzwStream(packed);
      case DEFLATE -> new InflaterInputStream(packed);
      case PACK_BITS -> new PackBitsStream(packed);
    };
  }

  private static Failure notRead(Path file, String name) {
    return Failure.badFile(
        file,
        "has the TIFF compression " + name + ", which is not read; save it with Deflate or LZW");
  }

  /** A count n from 0 on is followed by n + 1 bytes; one below, by a byte to repeat 1 - n times. */
  private static final class PackBitsStream extends RunStream {
    PackBitsStream(InputStream packed) {
      super(packed, 128);
    }

    @Override
    int nextRun(byte[] run) throws IOException {
      int count = (byte) nextByte();
      while (count == -128) {
        count = (byte) nextByte();
      }
      if (count < 0) {
        Arrays.fill(run, 0, 1 - count, (byte) nextByte());
        return 1 - count;
      }
      for (int i = 0; i <= count; i++) {
        run[i] = (byte) nextByte();
      }
      return count + 1;
    }
  }
}
