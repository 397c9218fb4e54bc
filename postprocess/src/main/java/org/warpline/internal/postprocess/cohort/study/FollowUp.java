package org.warpline.internal.postprocess.cohort.study;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.model.Design;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Outliers;
import org.warpline.internal.postprocess.cohort.quality.Screening;

/** Judges the visits of a longitudinal study's subjects. */
final class FollowUp {
  /** The noise of a rate goes as one over the span, so a far shorter one would swamp the model. */
  private static final double MIN_SPAN_PER_MEDIAN = 0.1;

  private static final double UNEQUAL_SPANS = 1.5;

  private FollowUp() {}

  /** The members, flagged also for a doubtful visit, visits that disagree, or too short a span. */
  static List<Member> screened(List<Member> members) {
    List<Visits> followed = members.stream().filter(Member::hasRate).map(Member::visits).toList();
    if (followed.isEmpty()) {
      return members;
    }
    Outliers agreement = new Outliers(followed.stream().map(FollowUp::agreement).toList());
    double usualYears = Outliers.median(followed.stream().mapToDouble(Visits::spanYears).toArray());
    return members.stream()
        .map(member -> member.hasRate() ? screened(member, agreement, usualYears) : member)
        .toList();
  }

  private static Member screened(Member member, Outliers agreement, double usualYears) {
    Visits visits = member.visits();
    List<String> reasons = new ArrayList<>(member.screening().reasons());
    Screening between = agreement.judge(agreement(visits));
    between.reasons().forEach(reason -> reasons.add("between its visits: " + reason));
    for (Visits.Entry visit : visits.visits()) {
      visit.doubts().forEach(doubt -> reasons.add(visit.name() + " is doubtful: " + doubt));
    }
    if (visits.spanYears() < MIN_SPAN_PER_MEDIAN * usualYears) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "too short a follow-up (%.2f years, cohort median %.2f)",
              visits.spanYears(),
              usualYears));
    }
    Screening whole = new Screening(Math.max(member.screening().score(), between.score()), reasons);
    return new Member(member.number(), member.row(), member.group(), member.result(), whole);
  }

  private static Map<Measure, Double> agreement(Visits visits) {
    return Map.of(
        Measure.CORRELATION,
        visits.visits().stream().mapToDouble(Visits.Entry::correlation).min().orElseThrow());
  }

  /** The visits that were left out, and groups whose rates are not equally noisy. */
  static List<String> notes(List<Member> members, List<Member> pooled) {
    List<String> notes = new ArrayList<>();
    List<String> lost =
        members.stream()
            .filter(Member::hasVisits)
            .flatMap(member -> member.visits().leftOut().stream())
            .map(Visits.LeftOut::name)
            .toList();
    if (!lost.isEmpty()) {
      notes.add(
          "Visits that were left out, for the reasons in visits.csv: " + Design.listed(lost) + ".");
    }
    DoubleSummaryStatistics spans =
        pooled.stream()
            .filter(member -> !member.group().isEmpty())
            .collect(
                Collectors.groupingBy(
                    Member::group,
                    Collectors.averagingDouble(member -> member.visits().spanYears())))
            .values()
            .stream()
            .mapToDouble(years -> years)
            .summaryStatistics();
    if (spans.getMax() > UNEQUAL_SPANS * spans.getMin()) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The groups were followed for %.1f to %.1f years on average, so their rates are not equally noisy, and p-values may be too small.",
              spans.getMin(),
              spans.getMax()));
    }
    return notes;
  }
}
