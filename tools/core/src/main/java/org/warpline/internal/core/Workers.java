package org.warpline.internal.core;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one process. Items go to whichever thread is free, so a result must depend on the
 * item alone; the worker number only picks scratch space.
 */
public final class Workers implements AutoCloseable {
  /** One item of a parallel loop. */
  @FunctionalInterface
  public interface Task {
    void run(int worker, int item);
  }

  private final int threads;
  private final ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
    this.pool =
        Executors.newFixedThreadPool(
            Math.max(1, threads - 1), Thread.ofPlatform().daemon().name("worker-", 1).factory());
  }

  public int threads() {
    return threads;
  }

  /** Runs items 0 to count - 1 and rethrows the first failure. A task must not call this again. */
  public void forEach(int count, Task task) {
    int helpers = Math.max(0, Math.min(threads, count) - 1);
    Loop loop = new Loop(count, task);
    for (int helper = 1; helper <= helpers; helper++) {
      int worker = helper;
      pool.execute(() -> loop.work(worker));
    }
    loop.work(0);
    loop.finished.acquireUninterruptibly(helpers + 1);
    Throwable failure = loop.failure.get();
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }

  private static final class Loop {
    private final int count;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Semaphore finished = new Semaphore(0);

    Loop(int count, Task task) {
      this.count = count;
      this.task = task;
    }

    void work(int worker) {
      try {
        for (int item = next.getAndIncrement(); item < count; item = next.getAndIncrement()) {
          task.run(worker, item);
        }
      } catch (RuntimeException | Error thrown) {
        failure.compareAndSet(null, thrown);
        next.set(count);
      } finally {
        finished.release();
      }
    }
  }
}
