package org.warpline.internal.numerics.field;

import java.util.EnumMap;
import java.util.Map;
import org.warpline.internal.core.Workers;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.kernel.Kernels;

/** What a rank computes with, on whatever grid, and the account of what it has done. */
public final class Machine {
  /** The kinds of work that are timed. */
  public enum Work {
    FFT,
    /** Ghost layers for interpolation. */
    GHOSTS,
    /** Plans, interpolation, and the points and values that other ranks get. */
    SCATTER,
    /** Ghost layers for differences, and changes of grid. */
    OTHER,
    /** Between pencils and the slabs of a file. */
    FILES
  }

  /** The operations that are counted. */
  public enum Operation {
    FFTS,
    DERIVATIVES_X,
    DERIVATIVES_Y,
    DERIVATIVES_Z,
    PLANS,
    INTERPOLATIONS
  }

  private final Communicator ranks;
  private final Workers workers;
  private final Kernels kernels;
  private final Map<Work, Meter> meters = new EnumMap<>(Work.class);
  private final Map<Operation, Long> counts = new EnumMap<>(Operation.class);
  private final int maxThreads;
  private float[] chunk = new float[0];
  private float[] outbox = new float[0];
  private float[] inbox = new float[0];

  /** All ranks call it. */
  public Machine(Communicator ranks, Workers workers, Kernels kernels) {
    this.ranks = ranks;
    this.workers = workers;
    this.kernels = kernels;
    maxThreads = (int) ranks.max(workers.threads());
  }

  public Communicator ranks() {
    return ranks;
  }

  public Workers workers() {
    return workers;
  }

  /** The threads of the rank that has most. */
  int maxThreads() {
    return maxThreads;
  }

  public Kernels kernels() {
    return kernels;
  }

  public Meter meter(Work work) {
    return meters.computeIfAbsent(work, _ -> new Meter());
  }

  public void count(Operation operation) {
    counts.merge(operation, 1L, Long::sum);
  }

  public long counted(Operation operation) {
    return counts.getOrDefault(operation, 0L);
  }

  /** The one buffer for a chunk of a transpose, valid until the next call. */
  float[] chunk(int floats) {
    if (chunk.length < floats) {
      chunk = new float[floats];
    }
    return chunk;
  }

  /** The one buffer for outgoing messages, valid until the next call. */
  public float[] outbox(int floats) {
    if (outbox.length < floats) {
      outbox = new float[floats];
    }
    return outbox;
  }

  /** The one buffer for incoming messages, valid until the next call. */
  public float[] inbox(int floats) {
    if (inbox.length < floats) {
      inbox = new float[floats];
    }
    return inbox;
  }
}
