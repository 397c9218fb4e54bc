package org.warpline.internal.solver;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.map.Unfolding;
import org.warpline.internal.solver.multilevel.Multilevel;
import org.warpline.internal.solver.optimise.Journal;

/**
 * Maps without a fold, and the solve that they come from.
 *
 * @param backedOff null if that is the solve that was asked for
 */
record Deliverable(
    Unfolding.Result maps, Journal journal, SolverSummary.@Nullable BackOff backedOff) {
  private static final int[] BETA_FACTORS = {10, 100, 1000};

  /**
   * The maps of a solution, which it closes. If they fold beyond repair, those of the first stiffer
   * solve that do not, or else the identity.
   *
   * @param solveWithBeta sets up a solve that has no checkpoints
   */
  static Deliverable ofConsuming(
      VectorSpectrum solution,
      Journal journal,
      Unfolding unfolding,
      DoubleFunction<Multilevel> solveWithBeta,
      Progress progress) {
    try (solution) {
      Optional<Unfolding.Result> maps = unfolding.mapsOf(solution);
      if (maps.isPresent()) {
        return new Deliverable(maps.get(), journal, null);
      }
    }
    for (int factor : BETA_FACTORS) {
      Multilevel stiffer = solveWithBeta.apply(factor * journal.beta);
      // From zero, since an initial velocity may be what folds.
      try (VectorSpectrum velocity = stiffer.run(null)) {
        if (velocity.isZero()) {
          break;
        }
        Optional<Unfolding.Result> maps = unfolding.mapsOf(velocity);
        if (maps.isPresent()) {
          progress.warn(
              "the map folded beyond repair, so it was solved for again with "
                  + factor
                  + " times the beta");
          return new Deliverable(maps.get(), stiffer.journal(), SolverSummary.BackOff.STIFFER);
        }
      }
    }
    progress.warn(
        "the map folded beyond repair, and no stiffer one was found. Only the affine map is kept");
    try (VectorSpectrum zero = VectorSpectrum.zero(unfolding.space().domain())) {
      return new Deliverable(
          unfolding.mapsOf(zero).orElseThrow(), journal, SolverSummary.BackOff.AFFINE);
    }
  }
}
