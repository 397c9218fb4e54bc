package org.warpline.internal.solver.optimise;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.core.metrics.Iteration;

/** What a solve has done so far, apart from its fields. A checkpoint holds all of it. */
public final class Journal {
  /** Whether each finished subproblem's result was kept. */
  public final List<Boolean> kept = new ArrayList<>();

  /** One entry for each point that the optimiser has left or ended on. */
  public final List<Iteration> history = new ArrayList<>();

  /** The objective at each point of the subproblem under way that the optimiser has left. */
  public final List<Double> values = new ArrayList<>();

  double firstGradientNorm;
  double firstDistance;
  public int steps;
  public int hessianProducts;

  /** Of the last subproblem that was kept. */
  public double beta;

  public Convergence.Reason reason = Convergence.Reason.ITERATION_LIMIT;

  /** Its form in checkpoint.json. */
  public record Stored(
      List<Boolean> kept,
      List<Double> values,
      double firstGradientNorm,
      double firstDistance,
      int steps,
      int hessianProducts,
      double beta,
      Convergence.Reason reason,
      List<Iteration> history) {}

  public Stored stored() {
    return new Stored(
        kept,
        values,
        firstGradientNorm,
        firstDistance,
        steps,
        hessianProducts,
        beta,
        reason,
        history);
  }

  public static Journal of(Stored stored) {
    Journal journal = new Journal();
    journal.kept.addAll(stored.kept);
    journal.values.addAll(stored.values);
    journal.firstGradientNorm = stored.firstGradientNorm;
    journal.firstDistance = stored.firstDistance;
    journal.steps = stored.steps;
    journal.hessianProducts = stored.hessianProducts;
    journal.beta = stored.beta;
    journal.reason = stored.reason;
    journal.history.addAll(stored.history);
    return journal;
  }
}
