package org.warpline.internal.postprocess.cohort.report;

import static org.warpline.internal.report.Html.escape;
import static org.warpline.internal.report.Html.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.study.Member;

/** A dot for each sample along one axis, with a mark at the median. */
final class StripChart {
  /** Beyond this many, ordinary samples are one path instead of a link each. */
  private static final int MOST_LINKS = 150;

  private static final int WIDTH = 760;
  private static final int INSET = 8;
  private static final double GOLDEN_RATIO = 0.618034;

  private final ToDoubleFunction<Member> value;
  private final DoubleSummaryStatistics range;

  /** The axis spans the values of these members. */
  StripChart(List<Member> members, ToDoubleFunction<Member> value) {
    this.value = value;
    this.range = members.stream().mapToDouble(value).filter(Double::isFinite).summaryStatistics();
  }

  /** One strip for a {@code <div class="strips">}; nothing if no member has a value. */
  String strip(String title, List<Member> members) {
    List<Member> shown =
        members.stream().filter(member -> Double.isFinite(value.applyAsDouble(member))).toList();
    if (shown.isEmpty()) {
      return "";
    }
    StringBuilder crowd = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (Member member : shown) {
      double x = position(value.applyAsDouble(member));
      double y = 7 + 22 * (member.number() * GOLDEN_RATIO % 1);
      if (shown.size() > MOST_LINKS && !member.flagged()) {
        crowd.append(format("M%.0f %.0fh0", x, y));
      } else {
        links.append(
            format(
                "<a href=\"%s\" tabindex=\"-1\"><circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\">"
                    + "<title>%s: %s</title></circle></a>",
                SampleCards.link(member),
                member.flagged() ? "flagged" : "ordinary",
                x,
                y,
                escape(member.name()),
                text(value.applyAsDouble(member))));
      }
    }
    double median = Outliers.median(shown.stream().mapToDouble(value).toArray());
    return format(
        """
        <span>%s<small>median %s</small></span><small>%s</small>\
        <svg viewBox="0 0 %d 36" role="img" aria-label="%s"><path class="axis" d="M0 18H%d"/>\
        <path class="crowd" d="%s"/><path class="median" d="M%.1f 2v32"/>%s</svg><small>%s</small>
        """,
        escape(title),
        text(median),
        text(range.getMin()),
        WIDTH,
        escape(title),
        WIDTH,
        crowd,
        position(median),
        links,
        text(range.getMax()));
  }

  /** A number with four significant digits. */
  static String text(double number) {
    return new BigDecimal(number, new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private double position(double number) {
    double span = range.getMax() - range.getMin();
    return INSET + (WIDTH - 2 * INSET) * (span > 0 ? (number - range.getMin()) / span : 0.5);
  }
}
