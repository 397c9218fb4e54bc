package org.warpline.internal.numerics.field;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.Split;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.Communicator.Pending;
import org.warpline.internal.numerics.kernel.Kernels;

/**
 * A change between two partitions of an array, joined with the computation on one of them. That one
 * exists only a chunk at a time, in cache, while the chunks before and after it travel.
 */
public final class Transpose {
  /** Computes on a chunk, whose values lie at the start of the array. */
  @FunctionalInterface
  public interface Pass {
    void run(float[] values, Region chunk);
  }

  /** Which sheets of a rank's part stay together in a chunk. */
  public enum Cut {
    ALONG_Y,
    ALONG_Z,
    /** A real plane with its imaginary one. */
    ALONG_COMPLEX_Z;

    int sheets(Region part) {
      return this == ALONG_Y ? part.ny() : this == ALONG_Z ? part.nz() : part.nz() / 2;
    }

    Region chunk(Region part, int number, int chunks) {
      Split split = new Split(sheets(part), chunks);
      int thickness = this == ALONG_COMPLEX_Z ? 2 : 1;
      int start = thickness * split.start(number);
      int size = thickness * split.size(number);
      return this == ALONG_Y
          ? new Region(part.x0(), part.y0() + start, part.z0(), part.nx(), size, part.nz())
          : new Region(part.x0(), part.y0(), part.z0() + start, part.nx(), part.ny(), size);
    }
  }

  /** Each chunk has a plan of its own, which takes memory. */
  private static final int MAX_CHUNKS = 32;

  /** With fewer, threads would stand idle at the end of each chunk. */
  private static final int SHEETS_PER_THREAD = 4;

  /** How many chunks a rank may be ahead of its peers. */
  private static final int LOOKAHEAD = 4;

  private final Machine machine;
  private final int lookahead;
  private final Region[] chunks;
  private final Redistribution[] toChunk;
  private final Redistribution[] toWhole;

  /**
   * Plans both directions.
   *
   * @param group how many ranks exchange data with each other
   */
  public Transpose(
      Machine machine, int group, IntFunction<Region> whole, IntFunction<Region> chunked, Cut cut) {
    this.machine = machine;
    Communicator ranks = machine.ranks();
    lookahead = ranks.traits().overlaps() ? LOOKAHEAD : 0;
    int count = chunkCount(machine, group, chunked.apply(ranks.size() - 1), cut);
    chunks = new Region[count];
    toChunk = new Redistribution[count];
    toWhole = new Redistribution[count];
    for (int k = 0; k < count; k++) {
      int number = k;
      IntFunction<Region> chunk = rank -> cut.chunk(chunked.apply(rank), number, count);
      chunks[k] = chunk.apply(ranks.rank());
      // No part has an empty last chunk, so that one stands for the message to each peer.
      toChunk[k] = Redistribution.ofChunk(machine, whole, chunk, k == count - 1);
      toWhole[k] = Redistribution.ofChunk(machine, chunk, whole, k == count - 1);
    }
  }

  /** The same on all ranks: the last has the largest part. */
  private static int chunkCount(Machine machine, int group, Region largest, Cut cut) {
    long worthSending = largest.voxels() / ((long) group * machine.ranks().traits().chunkFloats());
    int threads = machine.maxThreads();
    int worthSharing = cut.sheets(largest) / (threads == 1 ? 1 : SHEETS_PER_THREAD * threads);
    return Math.clamp(Math.min(worthSending, worthSharing), 1, MAX_CHUNKS);
  }

  /** Has each chunk made, and fills {@code whole} from those of all ranks. */
  public void produce(Pass producer, float[] whole) {
    run(null, producer, whole);
  }

  /**
   * Hands over each chunk, filled from {@code whole} of all ranks. The pass must not change that.
   */
  public void consume(float[] whole, Pass consumer) {
    run(whole, consumer, null);
  }

  /** There and back: the pass changes each chunk in place. */
  public void apply(float[] from, Pass pass, float[] to) {
    run(from, pass, to);
  }

  private void run(float @Nullable [] from, Pass pass, float @Nullable [] to) {
    int count = chunks.length;
    float[] values = machine.chunk(chunks[count - 1].voxels() + Kernels.SLACK);
    Deque<Pending> arriving = new ArrayDeque<>();
    Deque<Pending> leaving = new ArrayDeque<>();
    for (int k = -lookahead; k < count + lookahead; k++) {
      if (from != null && k + lookahead < count) {
        arriving.add(toChunk[k + lookahead].start(from, values));
      }
      if (k >= 0 && k < count) {
        if (from != null) {
          toChunk[k].copyOwn(from, values);
          arriving.remove().finish();
        }
        pass.run(values, chunks[k]);
        if (to != null) {
          leaving.add(toWhole[k].start(values, to));
          toWhole[k].copyOwn(values, to);
        }
      }
      if (to != null && k >= lookahead) {
        leaving.remove().finish();
      }
    }
  }
}
