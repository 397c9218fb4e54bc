package org.warpline.internal.solver.distance;

import java.util.List;
import java.util.function.Supplier;
import org.warpline.internal.numerics.field.Field;

/**
 * D = S (1 - r), where r is the correlation of m and f, and S the integral of w (f - mean f)^2. It
 * is the squared difference once m has the mean and the spread of f.
 */
final class Correlation implements Distance {
  /** Keeps a flat image from dividing by zero. */
  private static final double TINY = 1e-12;

  static final Description DESCRIPTION =
      new Description(
          "correlation",
          "normalised cross-correlation",
          false,
          new Memory(1, 0, 0),
          (_, fixed, _, weight) -> new Correlation(fixed, weight),
          (_, fixed, moving, weight) -> mutual(fixed, moving, weight));

  private final Weight weight;
  private final double total;
  private final Field centredFixed;
  private final double fixedSpread;

  Correlation(Field fixed, Weight weight) {
    this.weight = weight;
    total = weight.total() + TINY;
    centredFixed = centred(fixed);
    fixedSpread = weight.integral(centredFixed, centredFixed) + TINY;
  }

  /** S is the mean of both images', and stays as it is while they move. */
  private static MutualDistance mutual(Field fixed, Field moving, Weight weight) {
    double spread = (spreadOf(fixed, weight) + spreadOf(moving, weight)) / 2;
    return held ->
        new Correlation(
            held, new Weight(weight.factor() * spread / spreadOf(held, weight), weight.mask()));
  }

  private static double spreadOf(Field image, Weight weight) {
    try (Correlation correlation = new Correlation(image, weight)) {
      return correlation.fixedSpread;
    }
  }

  @Override
  public Match match(Field warped) {
    double spread;
    double correlation;
    try (Field centred = centred(warped)) {
      spread = weight.integral(centred, centred) + TINY;
      correlation = weight.integral(centred, centredFixed) / Math.sqrt(spread * fixedSpread);
    }
    double gain = Math.sqrt(fixedSpread / spread);
    Supplier<Field> negativeGradient =
        () -> {
          Field residual = centred(warped);
          residual.combine(-correlation * gain, 1, centredFixed);
          return weight.apply(residual, gain);
        };
    return new Match(
        fixedSpread * (1 - correlation),
        negativeGradient,
        increment -> weight.apply(increment, -gain * gain),
        List.of());
  }

  private Field centred(Field image) {
    Field centred = Field.constant(image.domain(), (float) (weight.integral(image) / total));
    centred.combine(-1, 1, image);
    return centred;
  }

  @Override
  public void close() {
    centredFixed.close();
  }
}
