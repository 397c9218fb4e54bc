package org.warpline.internal.report;

/** Contours of a slice, as a transparent picture to lay over another. */
public final class Outline {
  private static final int COLOUR = 0xffff4a1c;

  private Outline() {}

  /** Marks the pixels of a square slice at which it crosses one of the levels. */
  public static int[] of(float[] values, int pixels, double... levels) {
    int[] argb = new int[values.length];
    for (int i = 0; i < values.length - pixels; i++) {
      int right = (i + 1) % pixels == 0 ? i : i + 1;
      for (double level : levels) {
        boolean above = values[i] > level;
        if (above != (values[right] > level) || above != (values[i + pixels] > level)) {
          argb[i] = COLOUR;
        }
      }
    }
    return argb;
  }
}
