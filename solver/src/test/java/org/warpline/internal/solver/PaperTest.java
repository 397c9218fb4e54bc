package org.warpline.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.imaging.MemoryStore;

/** The synthetic problem of the paper, against figures from a plain double-precision code. */
@Tag("slow")
class PaperTest {
  @ParameterizedTest
  @ValueSource(ints = {64, 128})
  void takesTheSameStepsOnEveryGrid(int points) {
    SolverSummary metrics =
        Problems.solve(
            Problems.synthetic(new Shape(points, points, points), false),
            SolverSettings.of(Preset.PAPER));

    assertThat(metrics.converged()).isTrue();
    assertThat(metrics.newtonIterations()).isEqualTo(3);
    assertThat(metrics.hessianMatvecs()).isEqualTo(6);
    assertThat(metrics.mismatchRatio()).isCloseTo(0.1475, within(0.005));
    assertThat(column(metrics, Iteration::objective))
        .containsExactly(new double[] {5.238, 2.158, 1.989, 1.984}, within(0.002));
    assertThat(column(metrics, Iteration::mismatchRatio))
        .containsExactly(new double[] {1, 0.2611, 0.1539, 0.1475}, within(0.0003));
    assertThat(column(metrics, step -> Objects.requireNonNull(step.gradientRatio())))
        .containsExactly(new double[] {1, 0.221, 0.0586, 0.0071}, within(0.0005));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anIncompressibleMapKeepsVolume(boolean problemWithoutDivergence) {
    SolverSummary metrics =
        Problems.solve(
            Problems.synthetic(new Shape(64, 64, 64), problemWithoutDivergence),
            Problems.settings(Preset.PAPER, "--incompressible"));

    assertThat(metrics.detMin()).isBetween(0.99, 1.0);
    assertThat(metrics.detMax()).isBetween(1.0, 1.01);
    assertThat(metrics.mismatchRatio()).isLessThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--optimiser=newton",
        "--optimiser=lbfgs",
        "--preconditioner=shifted",
        "--forcing=superlinear",
        "--continuation",
        "--levels=2,1",
        "--derivatives=differences"
      })
  void everyRouteReachesTheSameMinimum(String options) {
    SolverSummary metrics =
        Problems.solve(
            Problems.synthetic(new Shape(32, 32, 32), false),
            Problems.settings(Preset.PAPER, options));

    double[] objective = column(metrics, Iteration::objective);
    assertThat(objective[objective.length - 1]).isCloseTo(1.984, within(0.01));
  }

  @Test
  void continuationComesDownInTenths() {
    SolverSummary metrics =
        Problems.solve(
            Problems.synthetic(new Shape(16, 16, 16), false),
            Problems.settings(Preset.PAPER, "--continuation --beta=2e-3"));

    assertThat(Arrays.stream(column(metrics, Iteration::beta)).distinct().toArray())
        .containsExactly(new double[] {1, 0.1, 0.01, 0.002}, within(1e-12));
  }

  @Test
  void theSearchForBetaEndsJustInsideTheBound() {
    MemoryStore store = Problems.synthetic(new Shape(24, 24, 24), false);
    SolverSummary found = Problems.solve(store, Problems.settings(Preset.PAPER, "--det-bound=0.5"));
    // Two bisections leave a factor of 10^(1/4) open.
    double smaller = found.beta() / 1.8;
    SolverSummary beyond =
        Problems.solve(store, Problems.settings(Preset.PAPER, "--beta=" + smaller));

    assertThat(found.detMin()).isGreaterThanOrEqualTo(0.5);
    assertThat(found.detMax()).isLessThanOrEqualTo(2);
    assertThat(Math.min(beyond.detMin(), 1 / beyond.detMax())).isLessThan(0.5);
  }

  private static double[] column(SolverSummary metrics, ToDoubleFunction<Iteration> figure) {
    return metrics.history().stream().mapToDouble(figure).toArray();
  }
}
