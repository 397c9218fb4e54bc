package org.warpline.internal.solver;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.Machine;
import org.warpline.internal.numerics.fourier.PeriodicBox;
import org.warpline.internal.numerics.fourier.Regridding;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.distance.Weight;
import org.warpline.internal.solver.grid.Discretisation.Derivatives;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.objective.Iterate;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.transport.Curvature;

/** The gradient and the Hessians against finite differences. */
class DerivativesTest {
  private static final Regulariser PAPER = new Regulariser(2, 0, 1e-2, 0, false, 0);
  private static final double STEP = 0.01;

  @Test
  void gradientErrorFallsUnderRefinement() {
    double[] errors = refined(space -> gradientError(synthetic(space, PAPER, Curvature.NONE)));
    assertThat(errors[1]).isLessThan(errors[0] / 2);
    assertThat(errors[2]).isLessThan(errors[1] / 3).isLessThan(1e-3);
  }

  @Test
  void fullHessianErrorFallsUnderRefinement() {
    double[] errors = refined(space -> hessianError(synthetic(space, PAPER, Curvature.FULL)));
    assertThat(errors[1]).isLessThan(errors[0] / 3);
    assertThat(errors[2]).isLessThan(errors[1] / 3).isLessThan(5e-3);
    // The terms that Gauss-Newton drops are large here, so the test above does see them.
    assertThat(hessianError(synthetic(Problems.cube(24, 4), PAPER, Curvature.GAUSS_NEWTON)))
        .isGreaterThan(0.1);
  }

  @Test
  void gaussNewtonHessianIsSymmetricAndPositive() {
    double[] asymmetries =
        refined(
            space -> {
              Iterate point =
                  synthetic(space, PAPER.withBeta(1e-12), Curvature.GAUSS_NEWTON)
                      .at(velocity(space));
              point.consumeStateForGradient();
              VectorSpectrum u = direction(space);
              VectorSpectrum w = velocity(space);
              double uu = u.dot(point.hessianTimes(u));
              double ww = w.dot(point.hessianTimes(w));
              assertThat(uu).isPositive();
              assertThat(ww).isPositive();
              return Math.abs(u.dot(point.hessianTimes(w)) - w.dot(point.hessianTimes(u)))
                  / Math.sqrt(uu * ww);
            });
    assertThat(asymmetries[2]).isLessThan(asymmetries[0] / 4).isLessThan(1e-3);
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSS_NEWTON", "FULL"})
  void theShortCutAtRestGivesWhatTransportGives(Curvature curvature) {
    Space space = Problems.cube(16, 4);
    Objective objective = synthetic(space, PAPER, curvature);
    Iterate creeping = objective.at(velocity(space).times(1e-6));
    long interpolations = space.domain().machine().counted(Machine.Operation.INTERPOLATIONS);

    Iterate resting = objective.at(VectorSpectrum.zero(space.domain()));
    VectorSpectrum gradient = resting.consumeStateForGradient();
    VectorSpectrum product = resting.hessianTimes(direction(space));

    assertThat(space.domain().machine().counted(Machine.Operation.INTERPOLATIONS))
        .isEqualTo(interpolations);
    assertThat(resting.value()).isCloseTo(creeping.value(), withinPercentage(1e-3));
    assertThat(relativeError(gradient, creeping.consumeStateForGradient())).isLessThan(1e-4);
    assertThat(relativeError(product, creeping.hessianTimes(direction(space)))).isLessThan(1e-4);
  }

  @ParameterizedTest
  @EnumSource(DistanceKind.class)
  void everyDistanceHasItsGradientWithAMaskAndTwoChannels(DistanceKind kind) {
    Space space = Problems.space(new Shape(40, 36, 45), 6, Derivatives.DIFFERENCES);
    SyntheticProblem problem = new SyntheticProblem(space, false);
    Field mask = Problems.field(space, (x, y, _) -> 0.5 + 0.5 * sin(x) * cos(y));
    Field moving = Problems.field(space, (x, y, z) -> 0.5 + 0.4 * sin(x + z) * cos(2 * y));
    Field fixed =
        Problems.field(space, (x, y, z) -> 0.4 + 0.3 * sin(x + z + 0.5) * cos(2 * y - 0.4));
    List<Objective.Images> channels =
        List.of(
            channel(kind, space, problem.fixed(), problem.moving(), new Weight(0.7, null)),
            channel(kind, space, fixed, moving, new Weight(0.3, mask)));
    Objective objective = new Objective(space, channels, PAPER.withBeta(1e-12), Curvature.NONE);
    assertThat(gradientError(objective)).isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void everyDistanceHasItsGradientHalfway(DistanceKind kind) {
    Space space = Problems.space(new Shape(40, 36, 45), 6, Derivatives.DIFFERENCES);
    assertThat(gradientError(halfway(kind, space, false, Curvature.NONE))).isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void swappingTheImagesNegatesTheVelocity(DistanceKind kind) {
    Space space = Problems.cube(16, 2);
    Iterate point = halfway(kind, space, false, Curvature.NONE).at(velocity(space));
    Iterate swapped = halfway(kind, space, true, Curvature.NONE).at(velocity(space).times(-1));

    assertThat(swapped.value()).isCloseTo(point.value(), withinPercentage(1e-4));
    assertThat(
            relativeError(
                swapped.consumeStateForGradient().times(-1), point.consumeStateForGradient()))
        .isLessThan(1e-5);
  }

  @Test
  void fullHessianErrorFallsUnderRefinementHalfway() {
    double[] errors =
        refined(space -> hessianError(halfway(DistanceKind.SSD, space, false, Curvature.FULL)));
    assertThat(errors[1]).isLessThan(errors[0] / 3);
    assertThat(errors[2]).isLessThan(errors[1] / 3).isLessThan(5e-3);
  }

  /** Where the images agree. Only that of SSD is exact: the others bound the mixed derivative. */
  @ParameterizedTest
  @CsvSource({
    "SSD, 0.98, 1.02",
    "NCC, 0.98, 1.3",
    "MIND, 0.8, 1.25",
    "LNCC, 0.8, 1.25",
    "MI, 0.1, 10"
  })
  void everyDistanceHasItsCurvatureHalfway(DistanceKind kind, double least, double most) {
    Space space = Problems.cube(32, 2);
    Field image = Problems.field(space, Problems::ball);
    Objective objective = halfway(kind, space, image, image, Curvature.GAUSS_NEWTON);
    VectorSpectrum w = direction(space);
    double expected =
        (objective.at(w.times(STEP)).consumeStateForGradient().dot(w)
                - objective.at(w.times(-STEP)).consumeStateForGradient().dot(w))
            / (2 * STEP);
    Iterate point = objective.at(VectorSpectrum.zero(space.domain()));
    point.consumeStateForGradient();
    assertThat(point.hessianTimes(w).dot(w) / expected).isBetween(least, most);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 0, 0", "2, 0, 4, 0", "3, 0, 0.5, 0", "1, 0.3, 2, 0", "1, 0, 0, 0.2"})
  void everyRegulariserHasItsGradient(
      int order, double detail, double penalty, double strainLimit) {
    Space space = Problems.space(new Shape(20, 15, 18), 2, Derivatives.DIFFERENCES);
    double beta = strainLimit > 0 ? 1e-12 : 0.1;
    Regulariser regulariser = new Regulariser(order, detail, beta, penalty, false, strainLimit);
    assertThat(gradientError(new Objective(space, List.of(), regulariser, Curvature.NONE)))
        .isLessThan(2e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void regulariserHasItsClosedForm(int order) {
    Space space = Problems.cube(12, 1);
    // The first component has no divergence, and the second has nothing else.
    VectorSpectrum v =
        Problems.velocity(space, (_, _, z) -> sin(2 * z), (_, y, _) -> cos(3 * y), (_, _, _) -> 1);
    Regulariser regulariser = new Regulariser(order, 0, 0.5, 4, false, 0);
    double expected =
        0.5 / 2 * PeriodicBox.VOLUME / 2 * (Math.pow(4, order) + 5 * Math.pow(9, order));
    assertThat(new Objective(space, List.of(), regulariser, Curvature.NONE).at(v).value())
        .isCloseTo(expected, withinPercentage(1e-3));
  }

  private static double[] refined(ToDoubleFunction<Space> error) {
    return IntStream.range(0, 3)
        .mapToDouble(n -> error.applyAsDouble(Problems.cube(16 << n, 2 << n)))
        .toArray();
  }

  private static Objective synthetic(Space space, Regulariser regulariser, Curvature curvature) {
    SyntheticProblem problem = new SyntheticProblem(space, false);
    Objective.Images images =
        channel(DistanceKind.SSD, space, problem.fixed(), problem.moving(), new Weight(1, null));
    return new Objective(space, List.of(images), regulariser, curvature);
  }

  private static Objective halfway(
      DistanceKind kind, Space space, boolean swapped, Curvature curvature) {
    Field one = Problems.field(space, (x, y, z) -> 0.5 + 0.4 * sin(x + z) * cos(2 * y));
    Field other =
        Problems.field(space, (x, y, z) -> 0.4 + 0.3 * sin(x + z + 0.5) * cos(2 * y - 0.4));
    return halfway(kind, space, swapped ? one : other, swapped ? other : one, curvature);
  }

  private static Objective halfway(
      DistanceKind kind, Space space, Field fixed, Field moving, Curvature curvature) {
    Weight weight =
        new Weight(0.7, Problems.field(space, (x, y, _) -> 0.5 + 0.5 * sin(x) * cos(y)));
    Objective.Halves images =
        new Objective.Halves(
            fixed,
            moving,
            weight,
            kind.description().mutual().between(space, fixed, moving, weight));
    return new Objective(space, List.of(images), PAPER.withBeta(1e-12), curvature);
  }

  private static Objective.Images channel(
      DistanceKind kind, Space space, Field fixed, Field moving, Weight weight) {
    return new Objective.Images(moving, weight, kind.between(space, fixed, moving, weight));
  }

  private static double gradientError(Objective objective) {
    double expected =
        (shifted(objective, STEP).value() - shifted(objective, -STEP).value()) / (2 * STEP);
    return Math.abs(
        shifted(objective, 0).consumeStateForGradient().dot(direction(objective.space())) / expected
            - 1);
  }

  private static double hessianError(Objective objective) {
    VectorSpectrum expected = shifted(objective, STEP).consumeStateForGradient();
    expected.combine(0.5 / STEP, -0.5 / STEP, shifted(objective, -STEP).consumeStateForGradient());
    Iterate point = shifted(objective, 0);
    point.consumeStateForGradient();
    return relativeError(point.hessianTimes(direction(objective.space())), expected);
  }

  private static double relativeError(VectorSpectrum actual, VectorSpectrum expected) {
    VectorSpectrum error = actual.copy();
    error.add(-1, expected);
    return error.norm() / expected.norm();
  }

  private static Iterate shifted(Objective objective, double step) {
    VectorSpectrum velocity = velocity(objective.space());
    velocity.add(step, direction(objective.space()));
    return objective.at(velocity);
  }

  private static VectorSpectrum velocity(Space space) {
    return band(
        space,
        (x, y, _) -> 0.4 * sin(x + y + 1),
        (x, y, z) -> 0.3 * cos(y) * (sin(z) + sin(x - 1)),
        (x, _, z) -> 0.3 * sin(z - x) + 0.1);
  }

  private static VectorSpectrum direction(Space space) {
    return band(
        space,
        (x, y, _) -> cos(x) * sin(y),
        (x, y, z) -> cos(y) * (sin(x) + sin(z)),
        (x, _, z) -> cos(x) * sin(z) + 0.2);
  }

  /** Without the rounding noise of high modes, which a Hessian would multiply by |k|^4. */
  private static VectorSpectrum band(Space space, Problems.Smooth... components) {
    Space coarse = space.withShape(new Shape(6, 6, 6));
    return new Regridding(coarse.domain(), space.domain())
        .apply(Problems.velocity(coarse, components));
  }
}
