package org.warpline.internal.solver.optimise;

import java.util.Optional;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;

/** Backtracking until the objective falls by a fraction of what its slope promises. */
final class Armijo {
  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final int MAXIMUM_TRIALS = 8;

  /** The point that was reached, at {@code length} times the step. */
  record Accepted(Iterate point, double length) {}

  private Armijo() {}

  /** Empty if no trial was low enough. */
  static Optional<Accepted> along(Iterate point, Optimiser.Step step) {

    double length = 1;
    for (int trial = 0; trial < MAXIMUM_TRIALS && step.slope() < 0; trial++) {
      VectorSpectrum velocity = point.velocity().copy();
      velocity.add(length, step.direction());
      Iterate next = point.objective().at(velocity);
      if (next.value() <= point.value() + SUFFICIENT_DECREASE * length * step.slope()) {
        return Optional.of(new Accepted(next, length));
      }
      next.close();
      length /= 2;
    }
    return Optional.empty();
  }
}
