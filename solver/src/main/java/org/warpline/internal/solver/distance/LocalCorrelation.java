package org.warpline.internal.solver.distance;

import java.util.List;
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
          new Memory(6, 1, 1),
          (space, fixed, _, weight) -> new LocalCorrelation(space, fixed, weight),
          (space, _, _, weight) -> held -> new LocalCorrelation(space, held, weight));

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
    Field mean = window(warped);
    // These two become a = w k C / (A B) and b = a C / A.
    Field a = covariance(warped, mean, fixed, fixedMean);
    Field b = covariance(warped, mean, warped, mean);
    // The diagonal of the Gauss-Newton Hessian, where the fixed image has any contrast.
    Field diagonal = new Field(space.domain());
    double value;
    try (Field squared = new Field(space.domain())) {
      correlate(a.values(), b.values(), diagonal.values(), squared.values());
      value = SCALE / 2 * (weight.total() - weight.integral(squared));
    }
    weight.apply(a, SCALE);
    weight.apply(b, SCALE);
    weight.apply(diagonal, -SCALE);
    return new Match(
        value,
        () -> negativeGradient(warped, mean, a, b),
        increment -> increment.multiplyBy(diagonal),
        List.of(mean, a, b, diagonal));
  }

  private void correlate(float[] a, float[] b, float[] diagonal, float[] squared) {
    float[] ofFixed = fixedVariance.values();
    space.forEachRange(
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

  /** f G(a) - m G(b) + G(b mean m - a mean f). */
  private Field negativeGradient(Field warped, Field mean, Field a, Field b) {
    Field sum;
    try (Field offset = b.times(mean)) {
      offset.addProduct(-1, a, fixedMean);
      sum = window(offset);
    }
    try (Field windowedA = window(a);
        Field windowedB = window(b)) {
      sum.addProduct(1, fixed, windowedA);
      sum.addProduct(-1, warped, windowedB);
    }
    return sum;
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
}
