package org.warpline.internal.solver.distance;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.PeriodicBox;

/** How much each point counts: a channel's weight times the mask, if there is one. */
public record Weight(double factor, @Nullable Field mask) {
  /** Multiplies a field by {@code scale} times the weight, and returns it. */
  Field apply(Field field, double scale) {
    if (mask != null) {
      field.multiplyBy(mask);
    }
    if (scale * factor != 1) {
      field.set(scale * factor, field);
    }
    return field;
  }

  /** The weight's integral over the box. */
  double total() {
    return factor * PeriodicBox.VOLUME * (mask == null ? 1 : mask.mean());
  }

  double integral(Field field) {
    return factor * PeriodicBox.VOLUME * (mask == null ? field.mean() : mask.meanProduct(field));
  }

  double integral(Field left, Field right) {
    return factor * PeriodicBox.VOLUME * maskedMean(left, right);
  }

  /** The mean of the weighted product over the box. */
  public double mean(Field left, Field right) {
    return factor * maskedMean(left, right);
  }

  private double maskedMean(Field left, Field right) {
    if (mask == null) {
      return left.meanProduct(right);
    }
    try (Field product = left.times(right)) {
      return mask.meanProduct(product);
    }
  }
}
