package org.warpline.internal.postprocess.cohort.course;

import java.nio.file.Path;
import java.util.List;
import org.warpline.internal.core.Json;

/**
 * The index of a subject's folder, which holds the average and each visit's registration to it.
 *
 * @param visits by time
 * @param leftOut why each other visit is not among them
 */
public record Visits(List<Entry> visits, List<LeftOut> leftOut) {
  public static final String INDEX = "visits.json";
  public static final String AVERAGE = "average.nii.gz";
  public static final String FOLDER = "visits";

  /**
   * One registered visit.
   *
   * @param years since the first of them
   * @param correlation with the average after the rigid step
   * @param doubts the reasons of a doubtful verdict
   */
  public record Entry(String name, double years, double correlation, List<String> doubts) {}

  /** A visit that could not be used. */
  public record LeftOut(String name, String reason) {}

  public static Visits read(Path subjectFolder) {
    return Json.read(subjectFolder.resolve(INDEX), Visits.class);
  }

  public double spanYears() {
    return visits.getLast().years;
  }

  /** Whether there are two times to take a rate from. */
  public boolean hasRate() {
    return spanYears() > 0;
  }

  public double meanYears() {
    return visits.stream().mapToDouble(Entry::years).average().orElseThrow();
  }

  /** The least-squares slope per year of any values y is Σ weight · y. */
  public double[] slopeWeights() {
    double mean = meanYears();
    double squares =
        visits.stream().mapToDouble(visit -> (visit.years - mean) * (visit.years - mean)).sum();
    return visits.stream().mapToDouble(visit -> (visit.years - mean) / squares).toArray();
  }
}
