package org.warpline.internal.numerics;

import java.math.BigInteger;

/**
 * A sum of doubles without rounding, so that neither the order of its terms nor their spread over
 * threads and ranks changes it. It is one long fixed-point number, in digits of 32 bits with room
 * for 2^31 carries.
 */
public final class ExactSum {
  private static final int DIGITS = 67;
  private static final int NOT_FINITE = DIGITS;
  private static final int LOWEST_EXPONENT = -1075;
  private static final long DIGIT = 0xFFFF_FFFFL;

  private final long[] digits = new long[DIGITS + 1];

  public void add(double term) {
    long bits = Double.doubleToRawLongBits(term);
    int exponent = (int) (bits >>> 52) & 0x7FF;
    if (exponent == 0x7FF) {
      digits[NOT_FINITE]++;
      return;
    }
    long mantissa = (bits & ((1L << 52) - 1)) | (exponent == 0 ? 0 : 1L << 52);
    int position = Math.max(exponent, 1);
    int shift = position % 32;
    long sign = bits < 0 ? -1 : 1;
    long upper = mantissa >>> (32 - shift);
    digits[position / 32] += sign * ((mantissa << shift) & DIGIT);
    digits[position / 32 + 1] += sign * (upper & DIGIT);
    digits[position / 32 + 2] += sign * (upper >>> 32);
  }

  public void add(ExactSum other) {
    for (int i = 0; i < digits.length; i++) {
      digits[i] += other.digits[i];
    }
  }

  /** The sum over all ranks; NaN if any term was not finite. */
  public double over(Communicator ranks) {
    long[] all = ranks.sum(digits);
    if (all[NOT_FINITE] > 0) {
      return Double.NaN;
    }
    BigInteger total = BigInteger.ZERO;
    for (int i = DIGITS - 1; i >= 0; i--) {
      total = total.shiftLeft(32).add(BigInteger.valueOf(all[i]));
    }
    int dropped = Math.max(0, total.bitLength() - 62);
    return Math.scalb(total.shiftRight(dropped).doubleValue(), dropped + LOWEST_EXPONENT);
  }
}
