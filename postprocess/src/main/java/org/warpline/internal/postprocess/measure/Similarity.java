package org.warpline.internal.postprocess.measure;

import java.util.Arrays;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.transform.Transform;

/**
 * How alike two images are, over an even sample of the fixed anatomy.
 *
 * @param correlation Pearson's; negative for opposite contrasts
 * @param mutualInformation normalised, (H(F) + H(M)) / H(F, M): 1 if unrelated, 2 at best
 * @param gain the factor that gives the moving image the fixed one's mean above its background
 */
public record Similarity(double correlation, double mutualInformation, double gain) {
  private static final int BINS = 32;

  /** The share of values at each end that does not set the range of the bins. */
  private static final double TAIL = 0.005;

  public static Similarity of(Anatomy fixed, Volume moving, float movingBackground, Transform map) {
    if (fixed.values().length == 0) {
      return new Similarity(Double.NaN, Double.NaN, 1);
    }
    float[] a = clipped(fixed.values());
    float[] b = clipped(fixed.valuesIn(moving, movingBackground, map));
    double meanA = mean(a);
    double meanB = mean(b);
    double products = 0;
    double squaresA = 0;
    double squaresB = 0;
    for (int i = 0; i < a.length; i++) {
      products += (a[i] - meanA) * (b[i] - meanB);
      squaresA += (a[i] - meanA) * (a[i] - meanA);
      squaresB += (b[i] - meanB) * (b[i] - meanB);
    }
    double gain = (meanA - fixed.background()) / (meanB - movingBackground);
    return new Similarity(
        products == 0 ? 0 : products / Math.sqrt(squaresA * squaresB),
        mutualInformation(bins(a), bins(b)),
        Double.isFinite(gain) ? gain : 1);
  }

  /** With the tails pulled in, so that a few very bright voxels decide nothing. */
  private static float[] clipped(float[] values) {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    int tail = (int) (TAIL * sorted.length);
    float[] clipped = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      clipped[i] = Math.max(sorted[tail], Math.min(values[i], sorted[sorted.length - 1 - tail]));
    }
    return clipped;
  }

  private static double mean(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  private static int[] bins(float[] values) {
    float low = values[0];
    float high = values[0];
    for (float value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    int[] bins = new int[values.length];
    for (int i = 0; i < bins.length && high > low; i++) {
      bins[i] = Math.min(BINS - 1, (int) (BINS * (values[i] - low) / (high - low)));
    }
    return bins;
  }

  private static double mutualInformation(int[] a, int[] b) {
    int[] countsA = new int[BINS];
    int[] countsB = new int[BINS];
    int[] joint = new int[BINS * BINS];
    for (int i = 0; i < a.length; i++) {
      countsA[a[i]]++;
      countsB[b[i]]++;
      joint[a[i] * BINS + b[i]]++;
    }
    return (entropy(countsA, a.length) + entropy(countsB, a.length)) / entropy(joint, a.length);
  }

  private static double entropy(int[] counts, double total) {
    double entropy = 0;
    for (int count : counts) {
      entropy -= count == 0 ? 0 : count / total * StrictMath.log(count / total);
    }
    return entropy;
  }
}
