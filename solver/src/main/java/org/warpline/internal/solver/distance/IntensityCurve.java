package org.warpline.internal.solver.distance;

import java.util.Arrays;
import org.warpline.internal.numerics.field.Field;

/**
 * A rising, piecewise linear map of intensities through the origin. Its knots pair the means of
 * equal fractions of two histograms: unlike a regression, that is not flattened by misalignment.
 */
final class IntensityCurve {
  private static final int QUANTILES = 8;
  private static final int BINS = 1024;

  /** Normalised images lie between 0 and about 1. */
  private static final float BINS_PER_VALUE = BINS / 2f;

  private final float[] table = new float[BINS + 1];

  /** The curve that gives one image the histogram of another, where {@code region} is above 1/2. */
  IntensityCurve(Field from, Field to, Field region) {
    this(quantileMeans(from, region), quantileMeans(to, region));
  }

  /** The curve that takes one image's histogram half the way to another's. */
  static IntensityCurve halfway(Field from, Field to, Field region) {
    double[] inputs = quantileMeans(from, region);
    double[] outputs = quantileMeans(to, region);
    Arrays.setAll(outputs, knot -> (inputs[knot] + outputs[knot]) / 2);
    return new IntensityCurve(inputs, outputs);
  }

  private IntensityCurve(double[] inputs, double[] outputs) {
    int knot = 1;
    for (int bin = 0; bin <= BINS; bin++) {
      double value = bin / BINS_PER_VALUE;
      while (knot < QUANTILES && inputs[knot] < value) {
        knot++;
      }
      double span = inputs[knot] - inputs[knot - 1];
      double t = span > 0 ? (value - inputs[knot - 1]) / span : 1;
      table[bin] =
          (float)
              (value >= inputs[QUANTILES]
                  ? value * outputs[QUANTILES] / inputs[QUANTILES]
                  : outputs[knot - 1] + t * (outputs[knot] - outputs[knot - 1]));
    }
  }

  /** Values outside the table go on with its first or last slope. */
  void applyTo(Field image) {
    float[] values = image.values();
    image
        .domain()
        .forEachRange(
            (from, to) -> {
              for (int i = from; i < to; i++) {
                float position = values[i] * BINS_PER_VALUE;
                int bin = binAt(position);
                values[i] = table[bin] + (position - bin) * (table[bin + 1] - table[bin]);
              }
            });
  }

  private static int binAt(float position) {
    return Math.max(0, Math.min(BINS - 1, (int) position));
  }

  /**
   * Zero, then the mean value of each quantile, darkest first. The identity's if there are none.
   */
  private static double[] quantileMeans(Field image, Field region) {
    long[] counts = histogram(image, region);
    double perQuantile = (double) Arrays.stream(counts).sum() / QUANTILES;
    double[] means = new double[QUANTILES + 1];
    if (perQuantile == 0) {
      Arrays.setAll(means, quantile -> quantile);
      return means;
    }
    double below = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double above = below + (double) counts[bin];
      for (int quantile = 0; quantile < QUANTILES; quantile++) {
        double part =
            Math.min(above, (quantile + 1) * perQuantile) - Math.max(below, quantile * perQuantile);
        means[quantile + 1] += Math.max(0, part) / perQuantile * (bin + 0.5) / BINS_PER_VALUE;
      }
      below = above;
    }
    return means;
  }

  private static long[] histogram(Field image, Field region) {
    float[] values = image.values();
    float[] inside = region.values();
    long[] counts = new long[BINS];
    int points = image.domain().region().voxels();
    for (int i = 0; i < points; i++) {
      if (inside[i] > 0.5f) {
        counts[binAt(values[i] * BINS_PER_VALUE)]++;
      }
    }
    return image.domain().ranks().sum(counts);
  }
}
