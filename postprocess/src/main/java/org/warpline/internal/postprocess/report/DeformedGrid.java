package org.warpline.internal.postprocess.report;

import org.warpline.internal.report.Html;
import org.warpline.internal.transform.Transform;

/** Straight lines of a slice as a map bends them, projected back onto the slice. */
final class DeformedGrid {
  private static final int LINES = 32;
  private static final int POINTS_PER_LINE = 160;
  private static final int SIZE = 2000;

  private DeformedGrid() {}

  static String svg(SlicePlane plane, Transform map) {
    StringBuilder path = new StringBuilder();
    for (int line = 0; line < 2 * LINES; line++) {
      double offset = (line % LINES + 0.5) / LINES;
      for (int i = 0; i <= POINTS_PER_LINE; i++) {
        double along = i / (double) POINTS_PER_LINE;
        double[] point = line < LINES ? plane.point(along, offset) : plane.point(offset, along);
        double[] shown = plane.project(map.apply(point));
        path.append(i == 0 ? 'M' : ' ').append(Math.round(SIZE * shown[0]));
        path.append(' ').append(Math.round(SIZE * shown[1]));
      }
    }
    return Html.format(
        "<svg class=\"mesh\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Deformed grid\">"
            + "<path d=\"%s\"/></svg>\n",
        SIZE, SIZE, path);
  }
}
