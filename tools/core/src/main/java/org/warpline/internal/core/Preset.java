package org.warpline.internal.core;

/** How much time to spend on a pair. Each stage has its own settings for each. */
public enum Preset {
  FAST(600_000),
  DEFAULT(1_600_000),
  ACCURATE(4_500_000),
  PAPER(Long.MAX_VALUE);

  private final long gridPoints;

  Preset(long gridPoints) {
    this.gridPoints = gridPoints;
  }

  /** About how many points the solver's box has, unless the fixed image has fewer. */
  public long gridPoints() {
    return gridPoints;
  }
}
