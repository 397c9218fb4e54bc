package org.warpline.internal.postprocess.cohort.study;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.postprocess.cohort.quality.Measure;
import org.warpline.internal.postprocess.cohort.quality.Screening;
import org.warpline.internal.postprocess.cohort.summary.Summary;
import org.warpline.internal.postprocess.cohort.table.Manifest;

/**
 * One row of the samplesheet, and what became of it.
 *
 * @param number its place among the names in order, from 1
 * @param group in the one spelling of its group; empty if it has none
 * @param result null if the sample failed
 * @param screening for a failed sample, why it failed
 */
public record Member(
    int number, Manifest.Entry row, String group, @Nullable Summary result, Screening screening) {
  public static final Comparator<Member> WORST_FIRST =
      Comparator.comparing(Member::ok)
          .thenComparing(member -> !member.flagged())
          .thenComparingDouble(member -> -member.screening.score())
          .thenComparingInt(Member::number);

  static Member failed(int number, Manifest.Entry row, String group, String reason) {
    return new Member(number, row, group, null, new Screening(Double.NaN, List.of(reason)));
  }

  public String name() {
    return row.text(Manifest.SAMPLE);
  }

  public boolean ok() {
    return result != null;
  }

  public boolean flagged() {
    return ok() && screening.flagged();
  }

  /** The summary of a sample that is {@link #ok}. */
  public Summary summary() {
    return Objects.requireNonNull(result);
  }

  /** NaN if the sample has no such measure. */
  public double get(Measure measure) {
    return result == null ? Double.NaN : result.get(measure);
  }

  /** Whether it is a subject of a longitudinal study, and was registered. */
  public boolean hasVisits() {
    return result != null && result.visits() != null;
  }

  /** Of a member that {@link #hasVisits}. */
  public Visits visits() {
    return Objects.requireNonNull(summary().visits());
  }

  public boolean hasRate() {
    return hasVisits() && visits().hasRate();
  }
}
