package org.warpline.internal.solver.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.warpline.internal.core.Shape;
import org.warpline.internal.numerics.FastLengths;

/**
 * The subproblems of a solve: grids from coarse to fine, and the steps of beta.
 *
 * @param continuation whether beta comes down from 1 in tenths, on the first level
 * @param detBound above 0, the last level searches for the least beta that keeps the Jacobian
 *     determinant between this bound and its reciprocal
 */
public record Schedule(List<Level> levels, boolean continuation, double detBound) {
  private static final int BISECTIONS = 2;
  private static final double MAXIMUM_BETA = 1e3;
  private static final double MINIMUM_BETA = 1e-8;
  private static final int MINIMUM_POINTS = 16;

  /**
   * One grid.
   *
   * @param coarsening its spacing over that of the input
   * @param betaFactor its beta over the final one
   */
  public record Level(double coarsening, double betaFactor, int iterations) {
    public Shape shape(Shape finest) {
      return new Shape(length(finest.nx()), length(finest.ny()), length(finest.nz()));
    }

    private int length(int finest) {
      int wanted = Math.max(MINIMUM_POINTS, (int) Math.round(finest / coarsening));
      return coarsening == 1 ? finest : Math.min(finest, FastLengths.atLeast(wanted));
    }
  }

  /**
   * One run of the optimiser.
   *
   * @param trial whether its result is dropped if it breaks the bound
   */
  record Subproblem(Level level, double beta, boolean trial) {}

  /** What follows the subproblems that are done, given whether each was kept. */
  Optional<Subproblem> next(double beta, List<Boolean> kept) {
    if (detBound > 0) {
      return nextTrial(kept);
    }
    List<Subproblem> subproblems = planned(beta);
    return kept.size() < subproblems.size()
        ? Optional.of(subproblems.get(kept.size()))
        : Optional.empty();
  }

  /**
   * The fraction of the work in the first subproblems. A search has no known end, so it is a guess.
   */
  double fractionOfWork(double beta, int done) {
    if (detBound > 0) {
      return 1 - Math.pow(0.75, done);
    }
    double[] work =
        planned(beta).stream()
            .mapToDouble(
                subproblem ->
                    subproblem.level.iterations / Math.pow(subproblem.level.coarsening, 3))
            .toArray();
    return Arrays.stream(work).limit(done).sum() / Math.max(1e-9, Arrays.stream(work).sum());
  }

  private List<Subproblem> planned(double beta) {
    List<Subproblem> subproblems = new ArrayList<>();
    Level first = levels.getFirst();
    for (int tenths = 0; continuation; tenths++) {
      double larger = StrictMath.pow(10, -tenths);
      if (larger <= 1.5 * beta * first.betaFactor) {
        break;
      }
      subproblems.add(new Subproblem(first, larger, false));
    }
    for (Level level : levels) {
      subproblems.add(new Subproblem(level, beta * level.betaFactor, false));
    }
    return subproblems;
  }

  /** Steps by tenths from 1 until the bound is crossed, then bisects the logarithm. */
  private Optional<Subproblem> nextTrial(List<Boolean> kept) {
    double beta = 1;
    double good = Double.POSITIVE_INFINITY;
    double bad = 0;
    int bisections = 0;
    for (boolean withinBounds : kept) {
      good = withinBounds ? beta : good;
      bad = withinBounds ? bad : beta;
      if (bad == 0) {
        beta = good / 10;
      } else if (Double.isInfinite(good)) {
        beta = bad * 10;
      } else {
        beta = Math.sqrt(good * bad);
        bisections++;
      }
    }
    boolean done = bisections > BISECTIONS || beta > MAXIMUM_BETA || beta < MINIMUM_BETA / 2;
    return done ? Optional.empty() : Optional.of(new Subproblem(levels.getLast(), beta, true));
  }
}
