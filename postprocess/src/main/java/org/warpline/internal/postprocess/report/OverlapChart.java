package org.warpline.internal.postprocess.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.warpline.internal.postprocess.measure.Overlap;
import org.warpline.internal.report.Html;

/** Dice for each fixed label, worst first: after the affine step, and at the end. */
final class OverlapChart {
  private static final int MOST_LABELS = 300;

  private OverlapChart() {}

  static String html(Overlap affine, Overlap whole) {
    List<Long> ids = new ArrayList<>(whole.fixedIds());
    ids.sort(Comparator.comparingDouble(whole::dice));
    StringBuilder rows = new StringBuilder();
    for (long id : ids.subList(0, Math.min(MOST_LABELS, ids.size()))) {
      rows.append(
          Html.format(
              "<li title=\"Label %d: from %.3f to %.3f\"><span>%d</span><div>"
                  + "<i style=\"width:%.1f%%\"></i><u style=\"left:%.1f%%\"></u>"
                  + "</div><b>%.2f</b></li>\n",
              id,
              affine.dice(id),
              whole.dice(id),
              id,
              100 * whole.dice(id),
              100 * affine.dice(id),
              whole.dice(id)));
    }
    String cut =
        ids.size() > MOST_LABELS
            ? Html.format(" These are the lowest %d of %d.", MOST_LABELS, ids.size())
            : "";
    return Html.format(
        """
        <p class="note">Dice of each fixed label, worst first: <i class="key first"></i>at the end, \
        and <i class="key second"></i>after the affine step alone.%s</p>
        <ol class="bars" id="overlap">
        %s</ol>
        """,
        cut, rows);
  }
}
