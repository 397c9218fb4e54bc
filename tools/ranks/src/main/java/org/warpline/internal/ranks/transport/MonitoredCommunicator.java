package org.warpline.internal.ranks.transport;

import java.util.concurrent.atomic.AtomicLong;
import org.warpline.internal.numerics.Communicator;

/** A communicator that shows another thread whether it gets on, for the watchdog. */
public abstract class MonitoredCommunicator implements Communicator {
  private final int rank;
  private final int size;
  private final AtomicLong progress = new AtomicLong();
  private volatile boolean waiting;
  private long nanos;

  protected MonitoredCommunicator(int rank, int size) {
    this.rank = rank;
    this.size = size;
  }

  @Override
  public final int rank() {
    return rank;
  }

  @Override
  public final int size() {
    return size;
  }

  /** Grows with every message. */
  public final long progress() {
    return progress.get();
  }

  /** Whether the solver is waiting for other ranks. */
  public final boolean isWaiting() {
    return waiting;
  }

  @Override
  public final double seconds() {
    return nanos * 1e-9;
  }

  /** Called by all ranks or by none, once all have ended alike. */
  public void disconnect() {}

  /** Asks the launcher, if the transport has one, to end all ranks. Any thread may call it. */
  public void abort(int exitCode) {}

  protected final void countProgress() {
    progress.incrementAndGet();
  }

  /** Every call to the transport goes through here. */
  protected final void whileWaiting(Runnable wait) {
    long start = System.nanoTime();
    waiting = true;
    try {
      wait.run();
    } finally {
      waiting = false;
      nanos += System.nanoTime() - start;
    }
  }

  protected final int checked(int peer) {
    if (peer == rank || peer < 0 || peer >= size) {
      throw new IllegalArgumentException("rank " + rank + " of " + size + " has no peer " + peer);
    }
    return peer;
  }
}
