package org.warpline.internal.solver.distance;

import java.util.List;
import org.warpline.internal.numerics.field.Field;

/** D = 1/2 integral of w (m - f)^2. */
record SquaredDifferences(Field fixed, Weight weight) implements Distance {
  static final Description DESCRIPTION =
      new Description(
          "squared differences, for one contrast",
          "squared differences",
          true,
          new Memory(0, 0, 0),
          (_, fixed, _, weight) -> new SquaredDifferences(fixed, weight),
          (_, _, _, weight) -> new MutualSquares(weight));

  private record MutualSquares(Weight weight) implements MutualDistance {
    @Override
    public Distance fromFixed(Field fixed) {
      return new SquaredDifferences(fixed, weight);
    }

    @Override
    public void couple(Field ofFixed, Field ofMoving) {
      ofMoving.combine(1, -1, ofFixed);
      ofFixed.set(-1, ofMoving);
    }
  }

  @Override
  public Match match(Field warped) {
    double value;
    try (Field residual = fixed.minus(warped)) {
      value = weight.integral(residual, residual) / 2;
    }
    return new Match(
        value,
        () -> weight.apply(fixed.minus(warped), 1),
        increment -> weight.apply(increment, -1),
        List.of());
  }
}
