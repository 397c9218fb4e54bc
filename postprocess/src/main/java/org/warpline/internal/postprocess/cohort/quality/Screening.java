package org.warpline.internal.postprocess.cohort.quality;

import java.util.List;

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
}
