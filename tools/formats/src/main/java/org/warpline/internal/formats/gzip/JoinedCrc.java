package org.warpline.internal.formats.gzip;

/** The CRC-32 of a stream from those of its pieces: crc(AB) = crc(A) x^(8|B|) + crc(B) mod p. */
final class JoinedCrc {
  /** Polynomials over GF(2) are bit-reversed, as in the CRC itself: the highest bit is x^0. */
  private static final int POLYNOMIAL = 0xEDB88320;

  private static final int ONE = 1 << 31;
  private static final int X_TO_THE_8 = ONE >>> 8;

  private int crc;
  private int shiftBytes;
  private int shift = ONE;

  void append(int pieceCrc, int pieceBytes) {
    if (pieceBytes != shiftBytes) {
      shiftBytes = pieceBytes;
      shift = power(X_TO_THE_8, pieceBytes);
    }
    crc = multiply(crc, shift) ^ pieceCrc;
  }

  int value() {
    return crc;
  }

  private static int power(int base, int exponent) {
    int result = ONE;
    int square = base;
    for (int rest = exponent; rest != 0; rest >>>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  private static int multiply(int a, int b) {
    int product = 0;
    int term = b;
    for (int bit = ONE; bit != 0; bit >>>= 1) {
      if ((a & bit) != 0) {
        product ^= term;
      }
      term = (term >>> 1) ^ ((term & 1) == 0 ? 0 : POLYNOMIAL);
    }
    return product;
  }
}
