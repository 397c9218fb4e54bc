package org.warpline.internal.solver.optimise;

import java.util.List;

/**
 * When to stop.
 *
 * @param gradientTolerance the fraction of the first gradient's norm that is small enough
 * @param objectiveTolerance the fraction of the objective's fall so far below which the mean of the
 *     last three steps counts as stalled; 0 never does
 */
public record Convergence(double gradientTolerance, double objectiveTolerance) {
  private static final int STEPS = 3;

  /** Why an optimiser stopped. */
  public enum Reason {
    GRADIENT_TOLERANCE,
    OBJECTIVE_TOLERANCE,
    ITERATION_LIMIT,
    LINE_SEARCH;

    public boolean converged() {
      return this == GRADIENT_TOLERANCE || this == OBJECTIVE_TOLERANCE;
    }
  }

  /** Given the objective at the start and after each step. */
  public boolean hasStalled(List<Double> values) {
    if (values.size() <= STEPS) {
      return false;
    }
    double lately = (values.get(values.size() - 1 - STEPS) - values.getLast()) / STEPS;
    return lately < objectiveTolerance * (values.getFirst() - values.getLast());
  }
}
