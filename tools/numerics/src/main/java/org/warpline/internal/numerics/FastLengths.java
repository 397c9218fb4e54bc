package org.warpline.internal.numerics;

/** The lengths 2^a 3^b 5^c, which the lane-batched FFT handles. */
public final class FastLengths {
  private FastLengths() {}

  public static boolean contains(int length) {
    int rest = length;
    for (int prime : new int[] {2, 3, 5}) {
      while (rest > 1 && rest % prime == 0) {
        rest /= prime;
      }
    }
    return rest == 1;
  }

  /** The shortest even fast length that holds {@code length} points. */
  public static int atLeast(int length) {
    int candidate = Math.max(2, length + length % 2);
    while (!contains(candidate)) {
      candidate += 2;
    }
    return candidate;
  }
}
