package org.warpline.internal.postprocess.cohort.quality;

import java.util.List;
import java.util.stream.Stream;

/**
 * How one registration compares with its cohort.
 *
 * @param score its largest robust z-score in a bad direction
 * @param reasons why it is flagged, the gravest first; empty if it is not
 */
public record Screening(double score, List<String> reasons) {
  public boolean flagged() {
    return !reasons.isEmpty();
  }

  public String reason() {
    return String.join("; ", reasons);
  }

  /** With the reasons for which the pair's own verdict is doubtful, first. */
  public Screening withDoubts(List<String> doubts) {
    Stream<String> own = doubts.stream().map(doubt -> "doubtful: " + doubt);
    return new Screening(score, Stream.concat(own, reasons.stream()).toList());
  }
}
