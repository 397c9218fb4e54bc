package org.warpline.internal.solver.distance;

import org.warpline.internal.numerics.field.Field;

/** D = 1/2 integral of w (m - f)^2. */
final class SquaredDifferences implements Distance {
  static final Description DESCRIPTION =
      new Description(
          "squared differences, for one contrast",
          "squared differences",
          true,
          0,
          0,
          (_, fixed, _, weight) -> new SquaredDifferences(fixed, weight));

  private final Field fixed;
  private final Weight weight;

  SquaredDifferences(Field fixed, Weight weight) {
    this.fixed = fixed;
    this.weight = weight;
  }

  @Override
  public Match match(Field warped) {
    double value;
    try (Field residual = fixed.minus(warped)) {
      value = weight.integral(residual, residual) / 2;
    }
    return new Match() {
      @Override
      public double value() {
        return value;
      }

      @Override
      public Field descent() {
        Field descent = fixed.minus(warped);
        weight.apply(descent, 1);
        return descent;
      }

      @Override
      public void respond(Field change) {
        weight.apply(change, -1);
      }
    };
  }
}
