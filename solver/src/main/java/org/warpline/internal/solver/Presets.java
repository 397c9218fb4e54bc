package org.warpline.internal.solver;

import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.flow.Discretisation;
import org.warpline.internal.solver.distance.Distance;
import java.util.List;
import org.warpline.internal.solver.optimise.Method;
import org.warpline.internal.solver.optimise.Preconditioner;
import org.warpline.internal.cli.Preset;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.Schedule.Level;
import org.warpline.internal.solver.flow.Discretisation.Derivatives;

/** The solver's settings for each preset. */
final class Presets {
  private Presets() {}

  static SolverSettings settings(Preset preset) {
    return switch (preset) {
      case FAST -> tuned(2e-3, new Level(2, 2, 15), new Level(1, 1, 20));
      case DEFAULT -> tuned(2e-3, new Level(3, 3, 15), new Level(1.6, 1.5, 20), new Level(1, 1, 20));
      case ACCURATE -> tuned(2e-3, new Level(4, 3, 20), new Level(2, 1.5, 30), new Level(1, 1, 40));
      case PAPER -> paper();
    };
  }

  private static SolverSettings tuned(double beta, Level... levels) {
    return new SolverSettings(
        new Comparison(Distance.Kind.SSD, List.of(), true),
        new Regulariser(1, beta, 2, false),
        new Discretisation(4, Derivatives.DIFFERENCES),
        new Method(Method.Kind.LBFGS, Preconditioner.Kind.SHIFTED, Method.Forcing.SUPERLINEAR, 20),
        new Convergence(1e-2, 0.005),
        new Schedule(List.of(levels), false, 0),
        null);
  }

  private static SolverSettings paper() {
    return new SolverSettings(
        new Comparison(Distance.Kind.SSD, List.of(), false),
        new Regulariser(2, 1e-2, 0, false),
        new Discretisation(4, Derivatives.SPECTRAL),
        new Method(
            Method.Kind.GAUSS_NEWTON, Preconditioner.Kind.SPECTRAL, Method.Forcing.QUADRATIC, 500),
        new Convergence(1e-2, 0),
        new Schedule(List.of(new Level(1, 1, 50)), false, 0),
        null);
  }
}
