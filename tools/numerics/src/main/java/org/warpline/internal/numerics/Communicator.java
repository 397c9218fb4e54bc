package org.warpline.internal.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;

/** The ranks of one job. Only the thread that runs the solver calls it. */
public interface Communicator {
  /** A run of floats to or from another rank. Every bit pattern arrives unchanged. */
  @SuppressWarnings("ArrayRecordComponent") // a view of a buffer, never compared
  record Message(int peer, float[] data, int offset, int length) {}

  /**
   * What carries the messages.
   *
   * @param overlaps whether they travel between {@link #start} and {@link Pending#finish}
   * @param chunkFloats the shortest message that travels at full speed
   */
  record Traits(String transport, String library, boolean overlaps, int chunkFloats) {}

  /** An exchange that has been started. */
  @FunctionalInterface
  interface Pending {
    /** Returns when all its messages are complete. */
    void finish();
  }

  int rank();

  int size();

  Traits traits();

  /**
   * Starts all messages at once and returns when all are complete. Messages between two ranks match
   * in list order and have equal lengths. No message is empty or addressed to this rank.
   */
  void exchange(List<Message> sends, List<Message> receives);

  /**
   * Starts an {@link #exchange}, and has done with the arrays of the sends when it returns. Those
   * of the receives are written in {@link Pending#finish} if the transport overlaps, and else here.
   */
  default Pending start(List<Message> sends, List<Message> receives) {
    exchange(sends, receives);
    return () -> {};
  }

  /** Moves pending exchanges on without waiting. Long computations call it now and then. */
  default void advance() {}

  /** The time inside all calls so far: copying, sending and waiting for slower ranks. */
  default double seconds() {
    return 0;
  }

  /** Every rank's values, in rank order. All ranks call it, with arrays of one length. */
  long[] allGather(long[] values);

  /** The sum over ranks of each element. Integers add exactly, so the partition does not matter. */
  default long[] sum(long[] values) {
    return reduce(values, Long::sum);
  }

  /** The largest over ranks of each element. */
  default long[] max(long[] values) {
    return reduce(values, Math::max);
  }

  /** The largest value of any rank; NaN if any is NaN. */
  default double max(double value) {
    long largest = max(new long[] {ordered(Double.doubleToLongBits(value))})[0];
    return Double.longBitsToDouble(ordered(largest));
  }

  default double min(double value) {
    return -max(-value);
  }

  /** Whether the condition holds on any rank. */
  default boolean any(boolean condition) {
    return max(condition ? 1 : 0) > 0;
  }

  default void barrier() {
    max(0);
  }

  /**
   * Takes a count for each rank, and returns each rank's count for this one. Most are zero, so they
   * travel as short lists of (rank, count).
   */
  default int[] allToAll(int[] counts) {
    long[] entries =
        new long[(int) max(Math.max(1, (double) Arrays.stream(counts).filter(n -> n > 0).count()))];
    int filled = 0;
    for (int peer = 0; peer < size(); peer++) {
      if (counts[peer] > 0) {
        entries[filled++] = (long) peer << 32 | counts[peer];
      }
    }
    long[] all = allGather(entries);
    int[] theirs = new int[size()];
    for (int i = 0; i < all.length; i++) {
      if (all[i] >> 32 == rank()) {
        theirs[i / entries.length] += (int) all[i];
      }
    }
    return theirs;
  }

  private long[] reduce(long[] values, LongBinaryOperator operation) {
    long[] all = allGather(values);
    long[] result = Arrays.copyOf(all, values.length);
    for (int i = values.length; i < all.length; i++) {
      result[i % values.length] = operation.applyAsLong(result[i % values.length], all[i]);
    }
    return result;
  }

  /** Its own inverse. It makes the bits of doubles sort as the doubles do, with NaN last. */
  private static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
