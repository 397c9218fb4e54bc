package org.warpline.internal.preprocess;

/** How fine the box is. */
public sealed interface Resolution {
  Resolution NATIVE = new Points(Long.MAX_VALUE);

  /** About this many points, but never finer than the fixed image. */
  record Points(long count) implements Resolution {}

  /** The same spacing along every axis. */
  record Spacing(double millimetres) implements Resolution {}
}
