package org.warpline.internal.preprocess.align;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Affine;
import org.warpline.internal.preprocess.anatomy.Thumbnail;

/**
 * One image's samples, carried into the other image: their part of the joint histogram, and of its
 * gradient. Each pair of values is spread over 3 x 3 bins by quadratic B-splines.
 */
final class ParzenWindow {
  /** Values above this share the last bin. */
  private static final float TOP = 1.25f;

  private static final float FAINT = 0.05f;

  /** SamplePoints per call of an inner loop: short calls reach the optimising compiler sooner. */
  private static final int BATCH = 64;

  private final SamplePoints samples;
  private final QuadraticSpline other;
  private final @Nullable QuadraticSpline otherMask;
  private final float binsPerValue;
  private final int ownStride;
  private final int otherStride;
  private final float[] found;
  private final float[] foundGradients;
  private final float[] foundMask;
  private final float[] foundMaskGradients;

  /** The strides say how far one bin of each image is in the histogram's array. */
  ParzenWindow(
      SamplePoints samples, Thumbnail otherImage, int bins, int ownStride, int otherStride) {
    this.samples = samples;
    this.other = new QuadraticSpline(otherImage.grid().shape(), otherImage.values());
    this.otherMask = SamplePoints.weightsOf(otherImage);
    this.binsPerValue = (bins - 3) / TOP;
    this.ownStride = ownStride;
    this.otherStride = otherStride;
    this.found = new float[samples.count()];
    this.foundGradients = new float[3 * samples.count()];
    this.foundMask = new float[samples.count()];
    this.foundMaskGradients = new float[otherMask == null ? 0 : 3 * samples.count()];
  }

  /** Adds the samples to a histogram, given the map between the voxels of the two images. */
  void count(Affine toOther, double[] histogram) {
    double[] map = toOther.toArray();
    for (int from = 0; from < samples.count(); from += BATCH) {
      int to = Math.min(from + BATCH, samples.count());
      look(map, other, found, foundGradients, from, to);
      if (otherMask != null) {
        look(map, otherMask, foundMask, foundMaskGradients, from, to);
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
    for (int from = 0; from < samples.count(); from += BATCH) {
      gradientOfBatch(perBin, gradient, from, Math.min(from + BATCH, samples.count()));
    }
    return gradient;
  }

  /** The fraction of the samples in anatomy that the map last counted took into anatomy. */
  double overlap() {
    double inOwn = Double.MIN_NORMAL;
    double inBoth = 0;
    for (int i = 0; i < samples.count(); i++) {
      if (samples.values()[i] > FAINT) {
        inOwn += samples.weights()[i];
        inBoth += found[i] > FAINT ? samples.weights()[i] : 0;
      }
    }
    return inBoth / inOwn;
  }

  private void look(
      double[] map, QuadraticSpline in, float[] values, float[] gradients, int from, int to) {
    float[] points = samples.points();
    for (int i = from; i < to; i++) {
      double x = points[3 * i];
      double y = points[3 * i + 1];
      double z = points[3 * i + 2];
      values[i] =
          in.at(
              (float) (map[0] * x + map[1] * y + map[2] * z + map[3]),
              (float) (map[4] * x + map[5] * y + map[6] * z + map[7]),
              (float) (map[8] * x + map[9] * y + map[10] * z + map[11]),
              gradients,
              3 * i);
    }
  }

  private void countBatch(double[] histogram, int from, int to) {
    for (int i = from; i < to; i++) {
      double own = position(samples.values()[i]);
      double seen = position(found[i]);
      double s = own - (int) own;
      double t = seen - (int) seen;
      double weight = samples.weights()[i] * (otherMask == null ? 1 : foundMask[i]);
      int bin = ((int) own) * ownStride + ((int) seen) * otherStride;
      spread(histogram, bin, s, weight * first(t));
      spread(histogram, bin + otherStride, s, weight * middle(t));
      spread(histogram, bin + 2 * otherStride, s, weight * first(1 - t));
    }
  }

  private void gradientOfBatch(double[] perBin, double[] gradient, int from, int to) {
    float[] points = samples.points();
    for (int i = from; i < to; i++) {
      double own = position(samples.values()[i]);
      double seen = position(found[i]);
      double s = own - (int) own;
      double t = seen - (int) seen;
      int bin = ((int) own) * ownStride + ((int) seen) * otherStride;
      double a = gather(perBin, bin, s);
      double b = gather(perBin, bin + otherStride, s);
      double c = gather(perBin, bin + 2 * otherStride, s);
      double weight = samples.weights()[i];
      double byValue =
          found[i] < TOP ? weight * binsPerValue * ((1 - t) * (b - a) + t * (c - b)) : 0;
      double byMask = weight * (first(t) * a + middle(t) * b + first(1 - t) * c);
      for (int axis = 0; axis < 3; axis++) {
        double pull = byValue * foundGradients[3 * i + axis];
        if (otherMask != null) {
          pull = pull * foundMask[i] + byMask * foundMaskGradients[3 * i + axis];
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
