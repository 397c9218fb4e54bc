package org.warpline.internal.postprocess.cohort.course;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.warpline.internal.core.Json;

/** A subject's visits, and the volume of each atlas region at each of them. */
public record Course(@Json.Inline Visits visits, List<Volumes> regions) {
  public static final String FILE_NAME = "course.json";

  /** The slope of the log-Jacobian on the analysis grid, if the subject has a rate. */
  public static final String RATES = "log_jacobian_per_year.arrow";

  /** One region's volumes, in the order of the visits. */
  public record Volumes(long label, List<Double> volumesMm3) {}

  /**
   * For each region that has a volume, the slope of its logarithm per year. Empty without a rate.
   */
  public SortedMap<Long, Double> logRates() {
    SortedMap<Long, Double> rates = new TreeMap<>();
    double[] weights = visits.slopeWeights();
    for (Volumes region : regions) {
      double rate =
          IntStream.range(0, weights.length)
              .mapToDouble(i -> weights[i] * StrictMath.log(region.volumesMm3.get(i)))
              .sum();
      if (Double.isFinite(rate)) {
        rates.put(region.label, rate);
      }
    }
    return rates;
  }

  /** A difference of logarithms as a change in percent. */
  public static double percent(double logRatio) {
    return 100 * StrictMath.expm1(logRatio);
  }
}
