package org.warpline.internal.report;

/** Colours as 0xAARRGGBB. */
public final class Colours {
  /** Blue through near white to red, which most colour-blind readers tell apart. As in page.css. */
  private static final int[] DIVERGING = {
    0xff1b4b9b, 0xff4f8fd0, 0xffa9cdea, 0xfff6f5f2, 0xfff7bb9b, 0xffe06a4b, 0xffa3172b
  };

  private Colours() {}

  /** Black at 0, white at 1. */
  public static int grey(double fraction) {
    int level = Math.clamp(Math.round(255 * fraction), 0, 255);
    return 0xff000000 | level * 0x010101;
  }

  /** Blue at -1, near white at 0, red at 1. */
  public static int diverging(double value) {
    double position = (Math.clamp(value, -1, 1) + 1) / 2 * (DIVERGING.length - 1);
    int below = Math.min((int) position, DIVERGING.length - 2);
    return mix(DIVERGING[below], DIVERGING[below + 1], position - below);
  }

  /** The colour that lies a fraction of the way from one to another. */
  public static int mix(int from, int to, double fraction) {
    int mixed = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      int start = from >> shift & 0xff;
      mixed |= (int) Math.round(start + fraction * ((to >> shift & 0xff) - start)) << shift;
    }
    return mixed;
  }
}
