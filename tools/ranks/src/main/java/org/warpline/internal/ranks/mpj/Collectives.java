package org.warpline.internal.ranks.mpj;

import java.lang.foreign.MemorySegment;
import java.util.function.LongBinaryOperator;

/** Operations of all ranks, in about log2(size) rounds of one message each. */
final class Collectives {
  static final int NOBODY = -1;

  /** Sends to one rank while receiving from one. Either may be {@link #NOBODY}. */
  interface Swap {
    void swap(int to, MemorySegment out, int from, MemorySegment in);
  }

  private final int rank;
  private final int size;
  private final Swap link;

  Collectives(int rank, int size, Swap link) {
    this.rank = rank;
    this.size = size;
    this.link = link;
  }

  /** Bruck's algorithm: each round doubles the run of ranks, from this one on, that it knows. */
  long[] allGather(long[] values) {
    int length = values.length;
    long[] rotated = new long[Math.multiplyExact(length, size)];
    System.arraycopy(values, 0, rotated, 0, length);
    MemorySegment blocks = MemorySegment.ofArray(rotated);
    long blockBytes = (long) length * Long.BYTES;
    for (int known = 1; known < size; known *= 2) {
      long bytes = Math.min(known, size - known) * blockBytes;
      link.swap(
          Math.floorMod(rank - known, size),
          blocks.asSlice(0, bytes),
          (rank + known) % size,
          blocks.asSlice(known * blockBytes, bytes));
    }
    long[] all = new long[rotated.length];
    System.arraycopy(rotated, 0, all, rank * length, (size - rank) * length);
    System.arraycopy(rotated, (size - rank) * length, all, 0, rank * length);
    return all;
  }

  /** Recursive doubling among a power of two of ranks, each of which stands in for one more. */
  long[] reduce(long[] values, LongBinaryOperator operation) {
    long[] result = values.clone();
    long[] theirs = new long[values.length];
    MemorySegment own = MemorySegment.ofArray(result);
    MemorySegment other = MemorySegment.ofArray(theirs);
    int core = Integer.highestOneBit(size);
    if (rank >= core) {
      link.swap(rank - core, own, rank - core, other);
      return theirs;
    }
    boolean standsIn = rank + core < size;
    if (standsIn) {
      link.swap(NOBODY, own, rank + core, other);
      combine(theirs, result, operation);
    }
    for (int bit = 1; bit < core; bit *= 2) {
      link.swap(rank ^ bit, own, rank ^ bit, other);
      combine(theirs, result, operation);
    }
    if (standsIn) {
      link.swap(rank + core, own, NOBODY, other);
    }
    return result;
  }

  private static void combine(long[] theirs, long[] result, LongBinaryOperator operation) {
    for (int i = 0; i < result.length; i++) {
      result[i] = operation.applyAsLong(result[i], theirs[i]);
    }
  }
}
