package org.warpline.internal.imaging.resample;

/** A discrete Gaussian whose variance is the one asked for, however narrow. */
final class Gaussian {
  /** The bell is lowered to meet zero here, so the taps change continuously with the variance. */
  private static final double REACH_IN_WIDTHS = 3.1;

  private Gaussian() {}

  /** An odd number of taps that sum to 1. */
  static float[] taps(double varianceVoxels) {
    if (varianceVoxels < 1e-4) {
      return new float[] {1};
    }
    double narrow = 0;
    double wide = 1 + 2 * Math.sqrt(varianceVoxels);
    for (int halving = 0; halving < 32; halving++) {
      double width = (narrow + wide) / 2;
      if (variance(bell(width)) < varianceVoxels) {
        narrow = width;
      } else {
        wide = width;
      }
    }
    double[] bell = bell(wide);
    float[] taps = new float[bell.length];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) bell[i];
    }
    return taps;
  }

  private static double[] bell(double width) {
    int radius = (int) (REACH_IN_WIDTHS * width);
    double floor = StrictMath.exp(-REACH_IN_WIDTHS * REACH_IN_WIDTHS / 2);
    double[] bell = new double[2 * radius + 1];
    double sum = 0;
    for (int i = 0; i < bell.length; i++) {
      double distance = (i - radius) / width;
      bell[i] = StrictMath.exp(-distance * distance / 2) - floor;
      sum += bell[i];
    }
    for (int i = 0; i < bell.length; i++) {
      bell[i] /= sum;
    }
    return bell;
  }

  private static double variance(double[] bell) {
    int radius = bell.length / 2;
    double variance = 0;
    for (int i = 0; i < bell.length; i++) {
      variance += bell[i] * (i - radius) * (i - radius);
    }
    return variance;
  }
}
