package org.warpline.internal.imaging.statistics;

import java.util.Arrays;

/** The means, spreads and correlation of pairs of values, which may come in several arrays. */
public final class Pearson {
  private static final double TAIL = 0.005;
  private static final int SURVEYED_VALUES = 50_000;

  private long count;
  private double meanX;
  private double meanY;
  private double squaresX;
  private double squaresY;
  private double products;

  /** By Welford's updates, which lose nothing to a large mean. */
  public Pearson add(float[] x, float[] y) {
    for (int i = 0; i < x.length; i++) {
      double stepX = x[i] - meanX;
      double stepY = y[i] - meanY;
      double weight = 1.0 / ++count;
      meanX += weight * stepX;
      meanY += weight * stepY;
      squaresX += stepX * (x[i] - meanX);
      squaresY += stepY * (y[i] - meanY);
      products += stepX * (y[i] - meanY);
    }
    return this;
  }

  public double meanX() {
    return meanX;
  }

  public double meanY() {
    return meanY;
  }

  /** 0 if either side is constant. */
  public double correlation() {
    return products == 0 ? 0 : products / Math.sqrt(squaresX * squaresY);
  }

  /** The factor that gives y the spread of x and the sign of its contrast; 0 for a constant y. */
  public double gain() {
    return squaresY > 0 ? Math.copySign(Math.sqrt(squaresX / squaresY), products) : 0;
  }

  /** A copy with its outer 0.5% at each end pulled in, so that stray voxels decide nothing. */
  public static float[] winsorised(float[] values) {
    int step = 1 + values.length / SURVEYED_VALUES;
    float[] some = new float[Math.ceilDiv(values.length, step)];
    for (int i = 0; i < some.length; i++) {
      some[i] = values[i * step];
    }
    Arrays.sort(some);
    int tail = (int) (TAIL * some.length);
    float[] result = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      result[i] = Math.clamp(values[i], some[tail], some[some.length - 1 - tail]);
    }
    return result;
  }
}
