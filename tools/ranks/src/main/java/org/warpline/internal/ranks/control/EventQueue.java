package org.warpline.internal.ranks.control;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The events of one thread, interleaved with a tick every second. Missed ticks are not made up. */
final class EventQueue<T> {
  private static final long TICK_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final BlockingQueue<T> events = new LinkedBlockingQueue<>();
  private long nextTick = System.nanoTime() + TICK_NANOS;

  void post(T event) {
    events.add(event);
  }

  /** Waits for the next event; null stands for a tick. */
  @Nullable T next() {
    try {
      long remaining = nextTick - System.nanoTime();
      T event = remaining > 0 ? events.poll(remaining, TimeUnit.NANOSECONDS) : null;
      if (event == null) {
        nextTick = System.nanoTime() + TICK_NANOS;
      }
      return event;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while watching the ranks", interrupted);
    }
  }
}
