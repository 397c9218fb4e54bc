package org.warpline.internal.app.register;

import java.util.LinkedHashMap;
import java.util.Map;

/** Wall time, stage by stage. */
final class Stopwatch {
  private final long startNanos = System.nanoTime();
  private final Map<String, Object> laps = new LinkedHashMap<>();
  private long lapNanos = startNanos;

  /** Books the time since the last lap. */
  void lap(String name) {
    long now = System.nanoTime();
    laps.put(name, (now - lapNanos) / 1e9);
    lapNanos = now;
  }

  /** The total, the laps, and what the solver timed itself. */
  Map<String, Object> seconds(Map<String, Object> ofSolver) {
    Map<String, Object> seconds = new LinkedHashMap<>();
    seconds.put("total", 0.0);
    seconds.putAll(laps);
    seconds.putAll(ofSolver);
    seconds.put("total", (System.nanoTime() - startNanos) / 1e9);
    return seconds;
  }
}
