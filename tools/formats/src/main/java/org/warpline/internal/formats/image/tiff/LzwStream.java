package org.warpline.internal.formats.image.tiff;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;

/** TIFF 6.0, section 13: codes of 9 to 12 bits, high bit first, that widen one code early. */
final class LzwStream extends RunStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  // A code stands for the string of its prefix, and one more byte.
  private final short[] prefixes = new short[CODES];
  private final byte[] lastBytes = new byte[CODES];
  private final short[] prefixLengths = new short[CODES];

  private int free = END + 1;
  private int previous = -1;
  private byte previousFirst;
  private int bits;
  private int bitCount;

  LzwStream(InputStream packed) {
    super(packed, CODES);
  }

  @Override
  int nextRun(byte[] run) throws IOException {
    int code = nextCode();
    while (code == CLEAR) {
      free = END + 1;
      previous = -1;
      code = nextCode();
    }
    if (code == END || code > free || (code == free && previous < 0)) {
      throw new ZipException(code == END ? "LZW ends early" : "unknown LZW code");
    }
    boolean grows = previous >= 0 && free < CODES;
    if (grows) {
      // The new string ends with this code's first byte. If it is this code, that is its own first.
      prefixes[free] = (short) previous;
      prefixLengths[free] = (short) (prefixLengths[previous] + 1);
      lastBytes[free] = previousFirst;
    }
    int link = code;
    for (int i = prefixLengths[code]; i > 0; i--) {
      run[i] = lastBytes[link];
      link = prefixes[link];
    }
    run[0] = (byte) link;
    if (grows) {
      lastBytes[free++] = run[0];
    }
    previous = code;
    previousFirst = run[0];
    return prefixLengths[code] + 1;
  }

  private int nextCode() throws IOException {
    int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(free + 1));
    while (bitCount < width) {
      bits = bits << Byte.SIZE | nextByte();
      bitCount += Byte.SIZE;
    }
    bitCount -= width;
    return bits >> bitCount & ((1 << width) - 1);
  }
}
