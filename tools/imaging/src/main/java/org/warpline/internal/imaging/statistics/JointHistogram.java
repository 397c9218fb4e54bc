package org.warpline.internal.imaging.statistics;

/** Counts of pairs of intensities, and their normalised mutual information. */
public final class JointHistogram {
  private final int bins;
  private final double[] counts;

  public JointHistogram(int bins) {
    this.bins = bins;
    this.counts = new double[bins * bins];
  }

  /** Each side is cut into equal bins from its least value to its greatest. */
  public static JointHistogram of(float[] x, float[] y, int bins) {
    JointHistogram histogram = new JointHistogram(bins);
    int[] rows = binned(x, bins);
    int[] columns = binned(y, bins);
    for (int i = 0; i < x.length; i++) {
      histogram.counts[rows[i] * bins + columns[i]]++;
    }
    return histogram;
  }

  /** The counts themselves, row by row, for a caller that spreads a pair over several bins. */
  public double[] counts() {
    return counts;
  }

  /** (H(X) + H(Y)) / H(X, Y): 1 if unrelated, 2 at best. */
  public double normalisedMutualInformation() {
    return normalisedMutualInformation(new double[counts.length]);
  }

  /** The same, and its derivative by each count. */
  public double normalisedMutualInformation(double[] derivatives) {
    double[] rows = new double[bins];
    double[] columns = new double[bins];
    double total = 0;
    for (int i = 0; i < counts.length; i++) {
      rows[i / bins] += counts[i];
      columns[i % bins] += counts[i];
      total += counts[i];
    }
    double joint = entropy(counts, total, derivatives);
    double ratio = (entropy(rows, total, rows) + entropy(columns, total, columns)) / joint;
    // An entropy H changes with the count of a bin by (-log p - H) / total.
    for (int i = 0; i < counts.length; i++) {
      derivatives[i] =
          (rows[i / bins] + columns[i % bins] - ratio * derivatives[i]) / (joint * total);
    }
    return ratio;
  }

  /** Also gives -log p of each bin that is not empty. */
  private static double entropy(double[] counts, double total, double[] surprisals) {
    double entropy = 0;
    for (int i = 0; i < counts.length; i++) {
      double p = counts[i] / total;
      surprisals[i] = p == 0 ? 0 : -StrictMath.log(p);
      entropy += p * surprisals[i];
    }
    return entropy;
  }

  private static int[] binned(float[] values, int bins) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (float value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    int[] binned = new int[values.length];
    for (int i = 0; i < binned.length && high > low; i++) {
      binned[i] = Math.min(bins - 1, (int) (bins * (values[i] - low) / (high - low)));
    }
    return binned;
  }
}
