package org.warpline.internal.solver;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Preset;
import org.warpline.internal.solver.distance.Comparison;
import org.warpline.internal.solver.grid.Discretisation;
import org.warpline.internal.solver.multilevel.Schedule;
import org.warpline.internal.solver.objective.Regulariser;
import org.warpline.internal.solver.optimise.Convergence;
import org.warpline.internal.solver.optimise.Method;

/**
 * All that decides the solver's result, besides its images.
 *
 * @param initialVelocity a velocity on the same box to start from, in place of zero
 */
public record SolverSettings(
    Comparison comparison,
    Regulariser regulariser,
    Discretisation discretisation,
    Method method,
    Convergence convergence,
    Schedule schedule,
    @Nullable Path initialVelocity) {
  /** A preset's settings, with no option given. */
  public static SolverSettings of(Preset preset) {
    return Presets.settings(preset);
  }

  /** The settings by the names of their options, for metrics.json and checkpoints. */
  public Map<String, Object> describe() {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("distance", comparison.distance());
    all.put("channel_weights", comparison.channelWeights());
    all.put("match_intensities", comparison.matchIntensities());
    all.put("regulariser", "h" + regulariser.order());
    all.put("detail_length", regulariser.detailLength());
    all.put("beta", regulariser.beta());
    all.put("div_penalty", regulariser.divergencePenalty());
    all.put("strain_limit", regulariser.strainLimit());
    all.put("incompressible", regulariser.incompressible());
    all.put("time_steps", discretisation.timeSteps());
    all.put("derivatives", discretisation.derivatives());
    all.put("optimiser", method.kind());
    all.put("preconditioner", method.preconditioner());
    all.put("forcing", method.forcing());
    all.put("krylov_iterations", method.krylovIterations());
    all.put("gradient_tolerance", convergence.gradientTolerance());
    all.put("objective_tolerance", convergence.objectiveTolerance());
    all.put("levels", schedule.levels().stream().map(Schedule.Level::coarsening).toList());
    all.put("beta_factors", schedule.levels().stream().map(Schedule.Level::betaFactor).toList());
    all.put("iterations", schedule.levels().stream().map(Schedule.Level::iterations).toList());
    all.put("continuation", schedule.continuation());
    all.put("det_bound", schedule.detBound());
    return all;
  }
}
