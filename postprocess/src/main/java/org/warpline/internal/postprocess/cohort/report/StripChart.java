package org.warpline.internal.postprocess.cohort.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.study.Member;
import org.warpline.internal.report.Axis;
import org.warpline.internal.report.Axis.Mark;

/** A dot for each sample along one axis, and their median, in the units of strip.mustache. */
record StripChart(String title, Axis axis, List<Dot> dots) {
  /** Beyond this many, ordinary samples are one path instead of a link each. */
  private static final int MAXIMUM_LINKS = 150;

  private static final double GOLDEN_RATIO = 0.618034;

  record Dot(SampleCard card, Mark mark, boolean isLink) {}

  /** The members that have a value, on an axis that spans the values of {@code all}. */
  static StripChart of(
      String title, List<Member> members, List<Member> all, ToDoubleFunction<Member> value) {
    var range = all.stream().mapToDouble(value).filter(Double::isFinite).summaryStatistics();
    Axis axis = new Axis(range.getMin(), range.getMax(), 8, 752);
    List<Dot> dots =
        members.stream()
            .map(member -> dot(member, value.applyAsDouble(member), axis, members.size()))
            .filter(dot -> Double.isFinite(dot.mark().value()))
            .toList();
    return new StripChart(title, axis, dots);
  }

  private static Dot dot(Member member, double value, Axis axis, int count) {
    Mark mark =
        new Mark(value, axis.position(value), 7 + 22 * (member.number() * GOLDEN_RATIO % 1));
    return new Dot(new SampleCard(member), mark, count <= MAXIMUM_LINKS || member.flagged());
  }

  Mark median() {
    double median = Outliers.median(dots.stream().mapToDouble(dot -> dot.mark().value()).toArray());
    return new Mark(median, axis.position(median), 0);
  }
}
