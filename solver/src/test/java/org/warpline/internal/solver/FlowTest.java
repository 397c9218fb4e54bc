package org.warpline.internal.solver;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.map.MapPair;
import org.warpline.internal.solver.map.PencilDeterminants;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.transport.SemiLagrangian;
import org.warpline.internal.solver.transport.StateEquation;

/** Transport and maps against the flow of v = (a sin x, 0, 0): tan(x/2) grows as exp(a t). */
class FlowTest {
  private static final double A = 0.8;
  private static final Shape LINE = new Shape(256, 4, 4);

  @Test
  void transportIsOfSecondOrderInTime() {
    assertSecondOrder(
        steps -> {
          Space space = Problems.space(LINE, steps, Discretisation.Derivatives.SPECTRAL);
          Field carried =
              StateEquation.carry(
                  SemiLagrangian.of(space, sine(space)),
                  Problems.field(space, (x, _, _) -> sin(2 * x)));
          return Problems.largestDifference(
              carried, Problems.field(space, (x, _, _) -> sin(2 * flowed(x, -1))));
        });
  }

  @Test
  void theAdjointIsOfSecondOrderInTime() {
    assertSecondOrder(
        steps -> {
          Space space = Problems.space(LINE, steps, Discretisation.Derivatives.SPECTRAL);
          SemiLagrangian scheme = SemiLagrangian.of(space, sine(space));
          Field density = Problems.field(space, (x, _, _) -> cos(x));
          IntStream.range(0, steps).forEach(_ -> scheme.adjointStep(density));
          return Problems.largestDifference(
              density, Problems.field(space, (x, _, _) -> cos(flowed(x, 1)) * stretch(x, 1)));
        });
  }

  @Test
  void mapsAndDeterminantsMatchTheClosedForm() {
    Space space = Problems.space(LINE, 4, Discretisation.Derivatives.SPECTRAL);
    MapPair maps = MapPair.of(space, space.inVoxels(sine(space)));
    for (int time : new int[] {-1, 1}) {
      VectorField map = time < 0 ? maps.forward() : maps.inverse();
      Field exact = Problems.field(space, (x, _, _) -> (flowed(x, time) - x) / space.spacing(0));
      assertThat(Problems.largestDifference(map.x(), exact)).isLessThan(0.02);
      Field determinant = Problems.field(space, (x, _, _) -> stretch(x, time));
      assertThat(
              Problems.largestDifference(PencilDeterminants.of(space, map).central(), determinant))
          .isLessThan(2e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aFoldBetweenGridPointsIsSeen(int axis) {
    Space space = Problems.cube(8, 1);
    VectorField zigzag =
        VectorField.of(
            component ->
                Field.of(
                    space.domain(),
                    (x, y, z) ->
                        component == axis ? 0.45 * (new int[] {x, y, z}[axis] % 2 * 2 - 1) : 0));
    PencilDeterminants determinants = PencilDeterminants.of(space, zigzag);
    assertThat(determinants.central().min()).isEqualTo(1);
    // A step of 0.9 is 0.9 (3 t^2 - 2 t^3), with slope 1.2 at t = 1/3.
    assertThat(determinants.minimum().min()).isCloseTo(-0.2, within(1e-5));
  }

  @Test
  void aPinchIsSmoothedAwayAndTheRestIsKept() {
    Space space = Problems.cube(32, 4);
    Problems.Smooth pinch =
        (x, y, z) ->
            -4
                * (x - 2)
                * Math.exp(-6 * ((x - 2) * (x - 2) + (y - 2) * (y - 2) + (z - 2) * (z - 2)));
    Problems.Smooth ripple = (_, _, z) -> 0.05 * sin(6 * z);
    VectorSpectrum solution = Problems.velocity(space, pinch, ripple, (_, _, _) -> 0);
    VectorField velocity = space.inVoxels(solution);
    int far = (26 * 32 + 26) * 32 + 26;
    float farBefore = velocity.y().values()[far];
    assertThat(PencilDeterminants.of(space, MapPair.of(space, velocity).forward()).minimum().min())
        .isNegative();

    Unfolding.Result result =
        new Unfolding(space, false, null, false).mapsOf(solution).orElseThrow();

    assertThat(result.rounds()).isPositive();
    assertThat(PencilDeterminants.of(space, result.maps().forward()).minimum().min())
        .isGreaterThan(0.05);
    assertThat(PencilDeterminants.of(space, result.maps().inverse()).minimum().min()).isPositive();
    assertThat(result.velocity().y().values()[far]).isCloseTo(farBefore, withinPercentage(1));
  }

  @Test
  void aVelocityThatIsNotFiniteGivesNoMap() {
    Space space = Problems.cube(8, 1);
    VectorField velocity = VectorField.of(_ -> Field.constant(space.domain(), Float.NaN));
    assertThat(new Unfolding(space, false, null, false).mapsOf(space.fromVoxels(velocity)))
        .isEmpty();
  }

  private static void assertSecondOrder(IntToDoubleFunction error) {
    double[] errors = IntStream.of(2, 4, 8).mapToDouble(error).toArray();
    assertThat(errors[0] / errors[1]).isBetween(3.3, 4.7);
    assertThat(errors[1] / errors[2]).isBetween(3.6, 4.4);
  }

  private static VectorSpectrum sine(Space space) {
    return Problems.velocity(space, (x, _, _) -> A * sin(x), (_, _, _) -> 0, (_, _, _) -> 0);
  }

  private static double flowed(double x, double time) {
    return 2 * Math.atan2(sin(x / 2) * Math.exp(A * time), cos(x / 2));
  }

  private static double stretch(double x, double time) {
    return 1 / (Math.cosh(A * time) - Math.sinh(A * time) * cos(x));
  }
}
