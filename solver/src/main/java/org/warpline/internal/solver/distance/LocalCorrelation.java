package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.solver.grid.Space;

/**
 * D = k/2 integral of w (1 - C^2 / (A B)), where C is the covariance of m and f in a Gaussian
 * window G, and A and B are their variances there, each raised by a noise floor.
 */
final class LocalCorrelation implements Distance {
  private static final double WINDOW_VOXELS = 2.0;

  /** k: a usual local variance of a normalised image, so that beta means what it does for SSD. */
  private static final double SCALE = 0.02;

  private static final float NOISE_VARIANCE = 1e-3f;

  static final Description DESCRIPTION =
      new Description(
          "local correlation, for strong shading",
          "local normalised cross-correlation (Gaussian window, sigma "
              + WINDOW_VOXELS
              + " voxels)",
          false,
          6,
          1,
          (space, fixed, _, weight) -> new LocalCorrelation(space, fixed, weight));

  private final Space space;
  private final Field fixed;
  private final Weight weight;
  private final Field fixedMean;
  private final Field fixedVariance;

  LocalCorrelation(Space space, Field fixed, Weight weight) {
    this.space = space;
    this.fixed = fixed;
    this.weight = weight;
    fixedMean = window(fixed);
    fixedVariance = covariance(fixed, fixedMean, fixed, fixedMean);
  }

  @Override
  public Match match(Field warped) {
    return new Local(warped);
  }

  private Field window(Field field) {
    return space.blurred(field, WINDOW_VOXELS * space.meanSpacing());
  }

  private Field covariance(Field left, Field leftMean, Field right, Field rightMean) {
    try (Field product = left.times(right)) {
      Field covariance = window(product);
      covariance.addProduct(-1, leftMean, rightMean);
      return covariance;
    }
  }

  @Override
  public void close() {
    fixedMean.close();
    fixedVariance.close();
  }

  private final class Local implements Match {
    private final Field warped;
    private final Field mean;

    /** a = w k C / (A B). */
    private final Field perCovariance;

    /** b = a C / A. */
    private final Field perVariance;

    /** The diagonal of the Gauss-Newton Hessian, where the fixed image has any contrast. */
    private final Field curvature;

    private final double value;

    Local(Field warped) {
      this.warped = warped;
      mean = window(warped);
      perCovariance = covariance(warped, mean, fixed, fixedMean);
      perVariance = covariance(warped, mean, warped, mean);
      curvature = new Field(space.domain());
      try (Field squared = new Field(space.domain())) {
        correlate(squared.values());
        value = SCALE / 2 * (weight.total() - weight.integral(squared));
      }
      weight.apply(perCovariance, SCALE);
      weight.apply(perVariance, SCALE);
      weight.apply(curvature, -SCALE);
    }

    private void correlate(float[] squared) {
      float[] a = perCovariance.values();
      float[] b = perVariance.values();
      float[] diagonal = curvature.values();
      float[] ofFixed = fixedVariance.values();
      space
          .domain()
          .forEachRange(
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  float covariance = a[i];
                  float overMoving = 1 / (b[i] + NOISE_VARIANCE);
                  float overBoth = overMoving / (ofFixed[i] + NOISE_VARIANCE);
                  squared[i] = covariance * covariance * overBoth;
                  a[i] = covariance * overBoth;
                  b[i] = squared[i] * overMoving;
                  diagonal[i] = Math.max(0, ofFixed[i]) * overBoth;
                }
              });
    }

    @Override
    public double value() {
      return value;
    }

    /** f G(a) - m G(b) + G(b mean m - a mean f). */
    @Override
    public Field descent() {
      Field descent;
      try (Field offset = perVariance.times(mean)) {
        offset.addProduct(-1, perCovariance, fixedMean);
        descent = window(offset);
      }
      try (Field a = window(perCovariance);
          Field b = window(perVariance)) {
        descent.addProduct(1, fixed, a);
        descent.addProduct(-1, warped, b);
      }
      return descent;
    }

    @Override
    public void respond(Field change) {
      change.multiplyBy(curvature);
    }

    @Override
    public void close() {
      mean.close();
      perCovariance.close();
      perVariance.close();
      curvature.close();
    }
  }
}
