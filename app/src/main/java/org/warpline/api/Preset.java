package org.warpline.api;

/** How much time a {@link Registration} spends on a pair. */
public enum Preset {
  /** The quickest. */
  FAST,
  /** A balance of overlap, smoothness and time. */
  DEFAULT,
  /** The best overlap, on a finer grid. */
  ACCURATE,
  /** The method of Mang, Gholami and Biros (SC16) as published. */
  PAPER
}
