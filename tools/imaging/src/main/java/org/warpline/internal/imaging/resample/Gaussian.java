package org.warpline.internal.imaging.resample;

import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Shape;

/** A discrete Gaussian whose variance is the one asked for, however narrow. */
public final class Gaussian {
  /** The weights ¼, ½, ¼ along each axis: a variance of ½ that reaches one voxel. */
  public static final Gaussian BINOMIAL = new Gaussian(new float[] {0.25f, 0.5f, 0.25f});

  /** The bell is lowered to meet zero here, so the taps change continuously with the variance. */
  private static final double REACH_IN_WIDTHS = 3.1;

  /** With this reach the width at half height, too, is within 0.3% of a true Gaussian's. */
  private static final double LONG_REACH_IN_WIDTHS = 4;

  private static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));

  private final float[][] taps;

  public Gaussian(double sigmaVoxels) {
    this(taps(sigmaVoxels * sigmaVoxels));
  }

  /** Round in millimetres, with this full width at half maximum. */
  public Gaussian(Grid grid, double fwhmMm) {
    this.taps = new float[3][];
    for (int axis = 0; axis < 3; axis++) {
      // A wider bell is as good as flat over the grid, and its taps would have no bound.
      double widest = 4.0 * grid.shape().along(axis);
      double sigma = Math.min(widest, fwhmMm / FWHM_PER_SIGMA / grid.spacingMm(axis));
      taps[axis] = taps(sigma * sigma, LONG_REACH_IN_WIDTHS);
    }
  }

  private Gaussian(float[] alongEachAxis) {
    this.taps = new float[][] {alongEachAxis, alongEachAxis, alongEachAxis};
  }

  /** A blurred copy of an array. At its faces the kernel is cut, and scaled to weigh one. */
  public float[] blur(float[] values, Shape shape) {
    float[] alongX = along(values, 1, shape.nx(), taps[0]);
    float[] alongY = along(alongX, shape.nx(), shape.ny(), taps[1]);
    return along(alongY, shape.nx() * shape.ny(), shape.nz(), taps[2]);
  }

  private static float[] along(float[] from, int stride, int length, float[] taps) {
    int radius = taps.length / 2;
    float[] to = new float[from.length];
    float[] totals = new float[length];
    for (int shift = -radius; shift <= radius; shift++) {
      float weight = taps[radius + shift];
      int first = Math.max(0, -shift);
      int end = Math.min(length, length - shift);
      for (int i = first; i < end; i++) {
        totals[i] += weight;
      }
      for (int sheet = 0; sheet < from.length; sheet += stride * length) {
        for (int i = sheet + first * stride; i < sheet + end * stride; i++) {
          to[i] += weight * from[i + shift * stride];
        }
      }
    }
    for (int i = 0; i < to.length; ) {
      for (float total : totals) {
        for (int k = 0; k < stride; k++) {
          to[i++] /= total;
        }
      }
    }
    return to;
  }

  /** An odd number of taps that sum to 1. */
  static float[] taps(double varianceVoxels) {
    return taps(varianceVoxels, REACH_IN_WIDTHS);
  }

  private static float[] taps(double varianceVoxels, double reach) {
    if (varianceVoxels < 1e-4) {
      return new float[] {1};
    }
    double narrow = 0;
    double wide = 1 + 2 * Math.sqrt(varianceVoxels);
    for (int halving = 0; halving < 32; halving++) {
      double width = (narrow + wide) / 2;
      if (variance(bell(width, reach)) < varianceVoxels) {
        narrow = width;
      } else {
        wide = width;
      }
    }
    double[] bell = bell(wide, reach);
    float[] taps = new float[bell.length];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) bell[i];
    }
    return taps;
  }

  private static double[] bell(double width, double reach) {
    int radius = (int) (reach * width);
    double floor = StrictMath.exp(-reach * reach / 2);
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
