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
    OTHER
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
  private float[] outbox = new float[0];
  private float[] inbox = new float[0];

  public Machine(Communicator ranks, Workers workers, Kernels kernels) {
    this.ranks = ranks;
    this.workers = workers;
    this.kernels = kernels;
  }

  public Communicator ranks() {
    return ranks;
  }

  public Workers workers() {
    return workers;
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
