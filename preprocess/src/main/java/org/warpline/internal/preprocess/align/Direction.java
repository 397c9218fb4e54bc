package org.warpline.internal.preprocess.align;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;

/**
 * One image's probes, carried into the other image: their part of the joint histogram, and of its
 * gradient. Each pair of values is spread over 3 x 3 bins by quadratic B-splines.
 */
final class Direction {
  /** Values above this share the last bin. */
  private static final float TOP = 1.25f;

  private static final float FAINT = 0.05f;

  /** Probes per call of an inner loop: short calls reach the optimising compiler sooner. */
  private static final int BATCH = 64;

  private final Probes probes;
  private final Spline other;
  private final @Nullable Spline otherMask;
  private final float binsPerValue;
  private final int ownStride;
  private final int otherStride;
  private final float[] found;
  private final float[] foundSlopes;
  private final float[] foundMask;
  private final float[] foundMaskSlopes;

  /** The strides say how far one bin of each image is in the histogram's array. */
  Direction(Probes probes, Thumbnail otherImage, int bins, int ownStride, int otherStride) {
    this.probes = probes;
    this.other = new Spline(otherImage.grid().shape(), otherImage.values());
    this.otherMask = Probes.weightsOf(otherImage);
    this.binsPerValue = (bins - 3) / TOP;
    this.ownStride = ownStride;
    this.otherStride = otherStride;
    this.found = new float[probes.count()];
    this.foundSlopes = new float[3 * probes.count()];
    this.foundMask = new float[probes.count()];
    this.foundMaskSlopes = new float[otherMask == null ? 0 : 3 * probes.count()];
  }

  /** Adds the probes to a histogram, given the map between the voxels of the two images. */
  void count(Affine toOther, double[] histogram) {
    double[] map = toOther.toArray();
    for (int from = 0; from < probes.count(); from += BATCH) {
      int to = Math.min(from + BATCH, probes.count());
      look(map, other, found, foundSlopes, from, to);
      if (otherMask != null) {
        look(map, otherMask, foundMask, foundMaskSlopes, from, to);
      }
      countBatch(histogram, from, to);
    }
  }

  /**
   * The derivatives by the twelve numbers of the map last counted, of a function whose derivatives
   * by the bins are given.
   */
  double[] gradient(double[] perBin) {
    double[] gradient = new double[12];
    for (int from = 0; from < probes.count(); from += BATCH) {
      gradientOfBatch(perBin, gradient, from, Math.min(from + BATCH, probes.count()));
    }
    return gradient;
  }

  /** The share of the probes in anatomy that the map last counted took into anatomy. */
  double overlap() {
    double inOwn = Double.MIN_NORMAL;
    double inBoth = 0;
    for (int i = 0; i < probes.count(); i++) {
      if (probes.values()[i] > FAINT) {
        inOwn += probes.weights()[i];
        inBoth += found[i] > FAINT ? probes.weights()[i] : 0;
      }
    }
    return inBoth / inOwn;
  }

  private void look(double[] map, Spline in, float[] values, float[] slopes, int from, int to) {
    float[] points = probes.points();
    for (int i = from; i < to; i++) {
      double x = points[3 * i];
      double y = points[3 * i + 1];
      double z = points[3 * i + 2];
      values[i] =
          in.at(
              (float) (map[0] * x + map[1] * y + map[2] * z + map[3]),
              (float) (map[4] * x + map[5] * y + map[6] * z + map[7]),
              (float) (map[8] * x + map[9] * y + map[10] * z + map[11]),
              slopes,
              3 * i);
    }
  }

  private void countBatch(double[] histogram, int from, int to) {
    for (int i = from; i < to; i++) {
      double own = position(probes.values()[i]);
      double seen = position(found[i]);
      double s = own - (int) own;
      double t = seen - (int) seen;
      double weight = probes.weights()[i] * (otherMask == null ? 1 : foundMask[i]);
      int bin = ((int) own) * ownStride + ((int) seen) * otherStride;
      spread(histogram, bin, s, weight * first(t));
      spread(histogram, bin + otherStride, s, weight * middle(t));
      spread(histogram, bin + 2 * otherStride, s, weight * first(1 - t));
    }
  }

  private void gradientOfBatch(double[] perBin, double[] gradient, int from, int to) {
    float[] points = probes.points();
    for (int i = from; i < to; i++) {
      double own = position(probes.values()[i]);
      double seen = position(found[i]);
      double s = own - (int) own;
      double t = seen - (int) seen;
      int bin = ((int) own) * ownStride + ((int) seen) * otherStride;
      double a = gather(perBin, bin, s);
      double b = gather(perBin, bin + otherStride, s);
      double c = gather(perBin, bin + 2 * otherStride, s);
      double weight = probes.weights()[i];
      double byValue =
          found[i] < TOP ? weight * binsPerValue * ((1 - t) * (b - a) + t * (c - b)) : 0;
      double byMask = weight * (first(t) * a + middle(t) * b + first(1 - t) * c);
      for (int axis = 0; axis < 3; axis++) {
        double pull = byValue * foundSlopes[3 * i + axis];
        if (otherMask != null) {
          pull = pull * foundMask[i] + byMask * foundMaskSlopes[3 * i + axis];
        }
        gradient[4 * axis] += pull * points[3 * i];
        gradient[4 * axis + 1] += pull * points[3 * i + 1];
        gradient[4 * axis + 2] += pull * points[3 * i + 2];
        gradient[4 * axis + 3] += pull;
      }
    }
  }

  /** The whole part is the first of the three bins, and the fraction gives their weights. */
  private double position(float value) {
    return (value < TOP ? value : TOP) * (double) binsPerValue + 0.5;
  }

  private void spread(double[] histogram, int bin, double s, double weight) {
    histogram[bin] += weight * first(s);
    histogram[bin + ownStride] += weight * middle(s);
    histogram[bin + 2 * ownStride] += weight * first(1 - s);
  }

  private double gather(double[] perBin, int bin, double s) {
    return first(s) * perBin[bin]
        + middle(s) * perBin[bin + ownStride]
        + first(1 - s) * perBin[bin + 2 * ownStride];
  }

  private static double first(double t) {
    return 0.5 * (1 - t) * (1 - t);
  }

  private static double middle(double t) {
    return 0.5 + t * (1 - t);
  }
}
