package org.warpline.internal.report;

import java.util.StringJoiner;

/** Colours as 0xAARRGGBB. */
public final class Colours {
  /** Blue through near white to red, which the common kinds of colour blindness tell apart. */
  private static final int[] DIVERGING = {
    0xff1b4b9b, 0xff4f8fd0, 0xffa9cdea, 0xfff6f5f2, 0xfff7bb9b, 0xffe06a4b, 0xffa3172b
  };

  private Colours() {}

  /** Black at 0, white at 1. */
  public static int grey(double share) {
    int level = Math.clamp(Math.round(255 * share), 0, 255);
    return 0xff000000 | level * 0x010101;
  }

  /** Blue at -1, near white at 0, red at 1. */
  public static int diverging(double value) {
    double position = (Math.clamp(value, -1, 1) + 1) / 2 * (DIVERGING.length - 1);
    int below = Math.min((int) position, DIVERGING.length - 2);
    return mix(DIVERGING[below], DIVERGING[below + 1], position - below);
  }

  /** The colour that lies a share of the way from one to another. */
  public static int mix(int from, int to, double share) {
    int mixed = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      int start = from >> shift & 0xff;
      mixed |= (int) Math.round(start + share * ((to >> shift & 0xff) - start)) << shift;
    }
    return mixed;
  }

  /** The diverging scale as HTML, with texts at even steps from its blue to its red end. */
  public static String legend(String... ticks) {
    StringJoiner stops = new StringJoiner(",");
    for (int colour : DIVERGING) {
      stops.add(Html.format("#%06x", colour & 0xffffff));
    }
    StringBuilder texts = new StringBuilder();
    for (String tick : ticks) {
      texts.append("<span>").append(Html.escape(tick)).append("</span>");
    }
    return Html.format(
        "<div class=\"legend\"><i style=\"background:linear-gradient(90deg,%s)\"></i>%s</div>\n",
        stops, texts);
  }
}
