package org.warpline.internal.cli;

import java.time.Duration;

/**
 * Keeps resident memory near the live data. The serial collector, which costs the kernels least,
 * leaves dead arrays in its old generation until the heap is full, and the heap may be as large as
 * the machine. A full collection is cheap here, since nearly all of the heap is a few large arrays.
 */
final class HeapWatcher {
  private static final Duration INTERVAL = Duration.ofMillis(50);

  /** Well above the young generation of libexec/jvm.options, which counts as used. */
  private static final long MIN_GROWTH_BYTES = 128L << 20;

  private static final int GROWTH_DIVISOR = 8;

  private HeapWatcher() {}

  /** Only the launchers ask for it: in another program's JVM the heap is not ours to manage. */
  static void startIfWanted() {
    if (Boolean.getBoolean("warpline.watchHeap")) {
      Thread.ofPlatform().daemon().name("heap-watcher").start(HeapWatcher::watch);
    }
  }

  private static void watch() {
    long liveBytes = 0;
    try {
      while (true) {
        Thread.sleep(INTERVAL);
        long usedBytes = usedBytes();
        liveBytes = Math.min(liveBytes, usedBytes);
        if (usedBytes - liveBytes > Math.max(MIN_GROWTH_BYTES, liveBytes / GROWTH_DIVISOR)) {
          System.gc();
          liveBytes = usedBytes();
        }
      }
    } catch (InterruptedException | OutOfMemoryError _) {
      // The thread that needed the memory reports it.
    }
  }

  private static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
