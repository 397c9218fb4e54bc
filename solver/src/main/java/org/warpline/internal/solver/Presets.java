package org.warpline.internal.solver;

import static org.warpline.internal.solver.SolverOptions.BETA;
import static org.warpline.internal.solver.SolverOptions.BETA_FACTORS;
import static org.warpline.internal.solver.SolverOptions.DERIVATIVES;
import static org.warpline.internal.solver.SolverOptions.DETAIL_LENGTH;
import static org.warpline.internal.solver.SolverOptions.DIV_PENALTY;
import static org.warpline.internal.solver.SolverOptions.FORCING;
import static org.warpline.internal.solver.SolverOptions.GRADIENT_TOLERANCE;
import static org.warpline.internal.solver.SolverOptions.ITERATIONS;
import static org.warpline.internal.solver.SolverOptions.KRYLOV_ITERATIONS;
import static org.warpline.internal.solver.SolverOptions.LEVELS;
import static org.warpline.internal.solver.SolverOptions.MATCH_INTENSITIES;
import static org.warpline.internal.solver.SolverOptions.OBJECTIVE_TOLERANCE;
import static org.warpline.internal.solver.SolverOptions.OPTIMISER;
import static org.warpline.internal.solver.SolverOptions.PRECONDITIONER;
import static org.warpline.internal.solver.SolverOptions.REGULARISER;
import static org.warpline.internal.solver.SolverOptions.STRAIN_LIMIT;
import static org.warpline.internal.solver.SolverOptions.TIME_STEPS;

import java.util.List;
import org.warpline.internal.core.Preset;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.solver.distance.DistanceKind;
import org.warpline.internal.solver.grid.Discretisation.Derivatives;
import org.warpline.internal.solver.optimise.Method;
import org.warpline.internal.solver.optimise.Preconditioner;

/** The solver's settings for each preset. */
final class Presets {
  private Presets() {}

  /** Within one body the presets' beta fits noise, and their div penalty hides what has changed. */
  static OptionValues values(Preset preset, boolean sameSubject) {
    return sameSubject && preset != Preset.PAPER
        ? values(preset).with(BETA, 1e-3).with(DIV_PENALTY, 0.0)
        : values(preset);
  }

  private static OptionValues values(Preset preset) {
    return switch (preset) {
      case FAST ->
          tuned()
              .with(DETAIL_LENGTH, 0.14)
              .with(STRAIN_LIMIT, 1.3)
              .with(OBJECTIVE_TOLERANCE, 0.006)
              .with(LEVELS, List.of(4.0, 2.7, 1.7, 1.0))
              .with(BETA_FACTORS, List.of(300.0, 40.0, 6.0, 1.0))
              .with(ITERATIONS, List.of(25));
      case DEFAULT ->
          tuned()
              .with(DETAIL_LENGTH, 0.06)
              .with(OBJECTIVE_TOLERANCE, 0.004)
              .with(LEVELS, List.of(5.0, 3.5, 2.4, 1.5, 1.0))
              .with(ITERATIONS, List.of(30));
      case ACCURATE ->
          tuned()
              .with(DETAIL_LENGTH, 0.04)
              .with(TIME_STEPS, 3)
              .with(OBJECTIVE_TOLERANCE, 0.002)
              .with(LEVELS, List.of(7.0, 4.5, 3.0, 1.8, 1.0))
              .with(ITERATIONS, List.of(40));
      case PAPER -> paper();
    };
  }

  /** What the tuned presets share, unless one says otherwise. */
  private static OptionValues tuned() {
    return OptionValues.NONE
        .with(SolverOptions.DISTANCE, DistanceKind.AUTO)
        .with(MATCH_INTENSITIES, true)
        .with(REGULARISER, SolverOptions.Seminorm.H1)
        .with(BETA, 2e-4)
        .with(DIV_PENALTY, 3.0)
        .with(STRAIN_LIMIT, 1.7)
        .with(TIME_STEPS, 2)
        .with(DERIVATIVES, Derivatives.DIFFERENCES)
        .with(OPTIMISER, Method.Kind.LBFGS)
        .with(PRECONDITIONER, Preconditioner.Kind.SHIFTED)
        .with(FORCING, Method.Forcing.SUPERLINEAR)
        .with(KRYLOV_ITERATIONS, 10)
        .with(GRADIENT_TOLERANCE, 1e-2)
        .with(BETA_FACTORS, List.of(300.0, 40.0, 10.0, 3.0, 1.0));
  }

  private static OptionValues paper() {
    return OptionValues.NONE
        .with(SolverOptions.DISTANCE, DistanceKind.SSD)
        .with(REGULARISER, SolverOptions.Seminorm.H2)
        .with(DETAIL_LENGTH, 0.0)
        .with(BETA, 1e-2)
        .with(DIV_PENALTY, 0.0)
        .with(STRAIN_LIMIT, 0.0)
        .with(TIME_STEPS, 4)
        .with(DERIVATIVES, Derivatives.SPECTRAL)
        .with(OPTIMISER, Method.Kind.GAUSS_NEWTON)
        .with(PRECONDITIONER, Preconditioner.Kind.SPECTRAL)
        .with(FORCING, Method.Forcing.QUADRATIC)
        .with(KRYLOV_ITERATIONS, 500)
        .with(GRADIENT_TOLERANCE, 1e-2)
        .with(OBJECTIVE_TOLERANCE, 0.0)
        .with(LEVELS, List.of(1.0))
        .with(BETA_FACTORS, List.of(1.0))
        .with(ITERATIONS, List.of(50));
  }
}
