package org.warpline.internal.solver;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.grid.Stencils;

/** Each distance's derivatives by the image, against finite differences. */
class DistanceTest {
  private static final double STEP = 2e-3;

  private final Space space =
      Problems.space(new Shape(24, 20, 27), 1, Discretisation.Derivatives.DIFFERENCES);
  private final Field fixed =
      Problems.field(
          space, (x, y, z) -> 0.5 + 0.25 * sin(2 * x + z) * cos(3 * y) + 0.2 * sin(3 * z));
  private final Weight weight =
      new Weight(0.7, Problems.field(space, (x, y, _) -> Math.clamp(0.6 + sin(x) * cos(y), 0, 1)));

  /** A change such as a displacement makes: w.grad m. */
  private final Field change =
      space
          .differentiator()
          .derivative(fixed, 0)
          .times(Problems.field(space, (x, y, z) -> 3 * sin(3 * x + y) * cos(2 * z)));

  @ParameterizedTest
  @EnumSource(DistanceKind.class)
  void theGradientIsThatOfTheValue(DistanceKind kind) {
    Distance distance = kind.between(space, fixed, fixed, weight);
    double expected =
        (at(distance, 0.1 + STEP).value() - at(distance, 0.1 - STEP).value()) / (2 * STEP);

    assertThat(-dot(at(distance, 0.1).negativeGradient().get(), change) / expected)
        .isBetween(0.99, 1.01);
  }

  /**
   * Gauss-Newton drops terms that vanish where the images agree, and a diagonal is only near the
   * rest. That of MI is made for a usual scatter of one image given the other.
   */
  @ParameterizedTest
  @CsvSource({"SSD, 0, 1.001", "NCC, 0, 1.02", "LNCC, 0, 1.2", "MI, 0.077, 1.5", "MIND, 0, 1.02"})
  void theHessianIsThatOfTheGradientWhereTheImagesAgree(
      DistanceKind kind, double scatter, double factor) {
    Field target =
        Problems.field(
            space,
            (x, y, z) -> scatter * new SplittableRandom(Objects.hash(x, y, z)).nextGaussian());
    target.combine(1, 1, fixed);
    Distance distance = kind.between(space, target, fixed, weight);
    Field difference =
        at(distance, STEP)
            .negativeGradient()
            .get()
            .minus(at(distance, -STEP).negativeGradient().get());
    double expected = -dot(difference, change) / (2 * STEP);

    assertThat(curvature(at(distance, 0), change, change) / expected).isBetween(1 / factor, factor);
  }

  @ParameterizedTest
  @EnumSource(DistanceKind.class)
  void theHessianIsSymmetricAndPositive(DistanceKind kind) {
    Distance.Match match = at(kind.between(space, fixed, fixed, weight), 0.3);
    Field other = Problems.field(space, (x, y, z) -> cos(x - z) * sin(4 * y) + sin(5 * x));
    other.combine(1, 1, change);
    double first = curvature(match, change, change);
    double second = curvature(match, other, other);

    assertThat(first).isPositive();
    assertThat(second).isPositive();
    assertThat(Math.abs(curvature(match, change, other) - curvature(match, other, change)))
        .isLessThan(1e-5 * Math.sqrt(first * second));
  }

  @Test
  void mindIgnoresContrastButNotAShift() {
    Distance distance = DistanceKind.MIND.between(space, fixed, inverted(fixed), weight);
    Field shifted = new Stencils(space).shifted(fixed, 1);

    assertThat(distance.match(inverted(fixed)).value())
        .isLessThan(1e-4 * distance.match(inverted(shifted)).value());
  }

  private Field inverted(Field image) {
    Field inverted = Field.constant(space.domain(), 0.6f);
    inverted.combine(1, -0.3, image);
    return inverted;
  }

  private Distance.Match at(Distance distance, double step) {
    Field image = fixed.copy();
    image.combine(1, step, change);
    return distance.match(image);
  }

  private static double curvature(Distance.Match match, Field left, Field right) {
    Field product = right.copy();
    match.negativeHessianInPlace().accept(product);
    return -dot(left, product);
  }

  private static double dot(Field left, Field right) {
    return PeriodicBox.VOLUME * left.meanProduct(right);
  }
}
