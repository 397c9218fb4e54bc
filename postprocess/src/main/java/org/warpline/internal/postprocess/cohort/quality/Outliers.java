package org.warpline.internal.postprocess.cohort.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Flags by the median and the median absolute deviation, which bad scans cannot drag along. */
public final class Outliers {
  /** The usual limit for robust z-scores. */
  public static final double LIMIT = 3.5;

  /** Below this a scan does not resemble the reference, whatever the rest of the cohort does. */
  private static final double MIN_CORRELATION = 0.3;

  private static final int MIN_SAMPLES = 3;
  private static final double SD_PER_MAD = 1.4826;

  private record Norm(double median, double scaledMedian, double spread) {}

  private record Finding(double score, String text) {}

  private final Map<Measure, Norm> norms = new EnumMap<>(Measure.class);

  /** Learns what is usual. A measure that a sample lacks is absent from its map. */
  public Outliers(List<Map<Measure, Double>> cohort) {
    for (Measure measure : Measure.values()) {
      double[] values =
          cohort.stream()
              .mapToDouble(sample -> sample.getOrDefault(measure, Double.NaN))
              .filter(value -> Double.isFinite(measure.scaled(value)))
              .toArray();
      if (values.length >= MIN_SAMPLES) {
        double[] scaled = Arrays.stream(values).map(measure::scaled).toArray();
        double centre = median(scaled);
        double deviation = median(Arrays.stream(scaled).map(v -> Math.abs(v - centre)).toArray());
        double spread = Math.max(measure.minimumSpread(), SD_PER_MAD * deviation);
        norms.put(measure, new Norm(median(values), centre, spread));
      }
    }
  }

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  public Screening judge(Map<Measure, Double> sample) {
    List<Finding> findings = new ArrayList<>();
    norms.forEach(
        (measure, norm) -> {
          double value = sample.getOrDefault(measure, Double.NaN);
          double z = (measure.scaled(value) - norm.scaledMedian()) / norm.spread();
          if (Double.isFinite(z)) {
            String text =
                String.format(
                    Locale.ROOT,
                    "%s (%s %.2f, cohort median %.2f)",
                    measure.complaint(),
                    measure.title(),
                    value,
                    norm.median());
            findings.add(new Finding(measure.isTwoSided() ? Math.abs(z) : z, text));
          }
        });
    findings.sort(Comparator.comparingDouble(Finding::score).reversed());
    double correlation = sample.getOrDefault(Measure.CORRELATION, Double.NaN);
    double score = findings.isEmpty() ? 0 : findings.getFirst().score();
    List<String> reasons =
        findings.stream().filter(finding -> finding.score() > LIMIT).map(Finding::text).toList();
    if (reasons.isEmpty() && Math.abs(correlation) < MIN_CORRELATION) {
      String text =
          String.format(Locale.ROOT, "unlike the reference (correlation %.2f)", correlation);
      return new Screening(LIMIT, List.of(text));
    }
    return new Screening(score, reasons);
  }
}
