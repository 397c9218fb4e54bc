package org.warpline.internal.postprocess.cohort.quality;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/**
 * A number that describes one registration. Each has a scale on which good registrations scatter
 * evenly and larger is worse, and a minimum spread on it, so that a very uniform cohort does not
 * turn trifles into outliers.
 */
public enum Measure {
  CORRELATION("correlation", "poor match", 0.2, r -> StrictMath.log(1.01 - Math.abs(r))),
  DICE_MEAN("mean Dice", "poor overlap", 0.03, dice -> -dice),
  LOG_JACOBIAN_SD("SD of log-Jacobian", "strong deformation", 0.2, sd -> StrictMath.log(sd + 0.02)),
  AFFINE_SCALE("affine volume ratio", "unusual size", 0.1, StrictMath::log),
  AFFINE_ANISOTROPY("affine anisotropy", "unusual proportions", 0.05, StrictMath::log);

  private final String title;
  private final String complaint;
  private final double minimumSpread;

  @SuppressWarnings("ImmutableEnumChecker") // a pure function
  private final DoubleUnaryOperator scale;

  Measure(String title, String complaint, double minimumSpread, DoubleUnaryOperator scale) {
    this.title = title;
    this.complaint = complaint;
    this.minimumSpread = minimumSpread;
    this.scale = scale;
  }

  /** Its name in tables. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String title() {
    return title;
  }

  String complaint() {
    return complaint;
  }

  double minimumSpread() {
    return minimumSpread;
  }

  double scaled(double value) {
    return scale.applyAsDouble(value);
  }

  boolean isTwoSided() {
    return this == AFFINE_SCALE;
  }
}
