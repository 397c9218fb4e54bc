package org.warpline.internal.app.register;

import java.util.LinkedHashMap;
import java.util.Map;
import org.warpline.internal.core.Provenance;

/** Wall time, stage by stage. */
final class Stopwatch {
  private final long startNanos = System.nanoTime();
  private final Map<String, Double> laps = new LinkedHashMap<>();
  private long lapNanos = startNanos;

  /** Books the time since the last lap. */
  void lap(String name) {
    long now = System.nanoTime();
    laps.put(name, (now - lapNanos) / 1e9);
    lapNanos = now;
  }

  /** Adds the total, the laps, and what the solver timed itself. */
  Provenance stamp(Provenance provenance, Map<String, Double> ofSolver) {
    laps.putAll(ofSolver);
    return provenance.timed(totalSeconds(), laps);
  }

  double totalSeconds() {
    return (System.nanoTime() - startNanos) / 1e9;
  }
}
