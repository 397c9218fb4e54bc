package org.warpline.internal.solver.distance;

import java.util.Arrays;
import org.warpline.internal.numerics.field.Field;

/**
 * A rising, piecewise linear map of intensities through the origin. Its knots pair the means of
 * equal shares of two histograms: unlike a regression, that is not flattened by misalignment.
 */
final class IntensityCurve {
  private static final int SHARES = 8;
  private static final int BINS = 1024;

  /** Normalised images lie between 0 and about 1. */
  private static final float BINS_PER_VALUE = BINS / 2f;

  private final float[] table = new float[BINS + 1];

  /** The curve that gives one image the histogram of another, where {@code region} is above 1/2. */
  IntensityCurve(Field from, Field to, Field region) {
    double[] inputs = shareMeans(from, region);
    double[] outputs = shareMeans(to, region);
    int knot = 1;
    for (int bin = 0; bin <= BINS; bin++) {
      double value = bin / BINS_PER_VALUE;
      while (knot < SHARES && inputs[knot] < value) {
        knot++;
      }
      double span = inputs[knot] - inputs[knot - 1];
      double t = span > 0 ? (value - inputs[knot - 1]) / span : 1;
      table[bin] =
          (float)
              (value >= inputs[SHARES]
                  ? value * outputs[SHARES] / inputs[SHARES]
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

  /** Zero, then the mean value of each share, darkest first. The identity's if there are none. */
  private static double[] shareMeans(Field image, Field region) {
    long[] counts = histogram(image, region);
    double perShare = (double) Arrays.stream(counts).sum() / SHARES;
    double[] means = new double[SHARES + 1];
    if (perShare == 0) {
      Arrays.setAll(means, share -> share);
      return means;
    }
    double below = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double above = below + (double) counts[bin];
      for (int share = 0; share < SHARES; share++) {
        double part = Math.min(above, (share + 1) * perShare) - Math.max(below, share * perShare);
        means[share + 1] += Math.max(0, part) / perShare * (bin + 0.5) / BINS_PER_VALUE;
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
