package org.warpline.internal.numerics;

import java.util.List;

/** The ranks of one job. Only the thread that runs the solver calls it. */
public interface Communicator {
  /** A run of floats to or from another rank. Every bit pattern arrives unchanged. */
  @SuppressWarnings("ArrayRecordComponent") // a view of a buffer, never compared
  record Message(int peer, float[] data, int offset, int length) {}

  int rank();

  int size();

  /**
   * Starts all messages at once and returns when all are complete. Messages between two ranks match
   * in list order and have equal lengths. No message is empty or addressed to this rank.
   */
  void exchange(List<Message> sends, List<Message> receives);

  /** Every rank's values, in rank order. All ranks call it, with arrays of one length. */
  long[] allGather(long[] values);

  default void barrier() {
    allGather(new long[1]);
  }

  /** Whether the condition holds on any rank. */
  default boolean any(boolean condition) {
    return max(condition ? 1 : 0) > 0;
  }

  /** The largest value of any rank; NaN if any is NaN. */
  default double max(double value) {
    double largest = Double.NEGATIVE_INFINITY;
    for (long bits : allGather(new long[] {Double.doubleToLongBits(value)})) {
      largest = Math.max(largest, Double.longBitsToDouble(bits));
    }
    return largest;
  }

  default double min(double value) {
    return -max(-value);
  }

  /** The sum over ranks of each element. Integers add exactly, so the partition does not matter. */
  default long[] sum(long[] values) {
    long[] all = allGather(values);
    long[] sums = new long[values.length];
    for (int i = 0; i < all.length; i++) {
      sums[i % values.length] += all[i];
    }
    return sums;
  }
}
