package org.warpline.internal.solver;

import java.util.List;
import org.warpline.internal.core.Preset;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.grid.Discretisation.Derivatives;
import org.warpline.internal.solver.multilevel.Schedule;
import org.warpline.internal.solver.multilevel.Schedule.Level;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.optimise.Method;
import org.warpline.internal.solver.optimise.Preconditioner;

/** The solver's settings for each preset. */
final class Presets {
  private Presets() {}

  static SolverSettings settings(Preset preset) {
    return switch (preset) {
      case FAST ->
          tuned(
              2e-4,
              0.14,
              1.3,
              2,
              0.006,
              new Level(4, 300, 25),
              new Level(2.7, 40, 25),
              new Level(1.7, 6, 25),
              new Level(1, 1, 25));
      case DEFAULT ->
          tuned(
              2e-4,
              0.06,
              1.7,
              2,
              0.004,
              new Level(5, 300, 30),
              new Level(3.5, 40, 30),
              new Level(2.4, 10, 30),
              new Level(1.5, 3, 30),
              new Level(1, 1, 30));
      case ACCURATE ->
          tuned(
              2e-4,
              0.04,
              1.7,
              3,
              0.002,
              new Level(7, 300, 40),
              new Level(4.5, 40, 40),
              new Level(3, 10, 40),
              new Level(1.8, 3, 40),
              new Level(1, 1, 40));
      case PAPER -> paper();
    };
  }

  private static SolverSettings tuned(
      double beta,
      double detailLength,
      double strainLimit,
      int timeSteps,
      double objectiveTolerance,
      Level... levels) {
    return new SolverSettings(
        new Comparison(DistanceKind.SSD, List.of(), true),
        new Regulariser(1, detailLength, beta, 3, false, strainLimit),
        new Discretisation(timeSteps, Derivatives.DIFFERENCES),
        new Method(Method.Kind.LBFGS, Preconditioner.Kind.SHIFTED, Method.Forcing.SUPERLINEAR, 10),
        new Convergence(1e-2, objectiveTolerance),
        new Schedule(List.of(levels), false, 0),
        null);
  }

  private static SolverSettings paper() {
    return new SolverSettings(
        new Comparison(DistanceKind.SSD, List.of(), false),
        new Regulariser(2, 0, 1e-2, 0, false, 0),
        new Discretisation(4, Derivatives.SPECTRAL),
        new Method(
            Method.Kind.GAUSS_NEWTON, Preconditioner.Kind.SPECTRAL, Method.Forcing.QUADRATIC, 500),
        new Convergence(1e-2, 0),
        new Schedule(List.of(new Level(1, 1, 50)), false, 0),
        null);
  }
}
