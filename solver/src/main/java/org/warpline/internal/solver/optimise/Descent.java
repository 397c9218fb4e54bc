package org.warpline.internal.solver.optimise;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.optimise.Convergence.Reason;

/** One stage's run of the optimiser. */
public final class Descent implements AutoCloseable {
  /** Hears of each point before the optimiser leaves it, and may end the run by throwing. */
  @FunctionalInterface
  public interface Observer {
    void before(int iteration, VectorSpectrum velocity, Optimiser optimiser);
  }

  private final Convergence convergence;
  private final Journal journal;
  private final Optimiser optimiser;
  private Iterate point;

  /** Takes over the state: a velocity, then what the optimiser remembers. */
  public Descent(
      Objective objective,
      Method method,
      Convergence convergence,
      Journal journal,
      List<VectorSpectrum> state) {
    this.journal = journal;
    this.convergence = convergence;
    optimiser = method.optimiser(objective, state.subList(1, state.size()));
    point = objective.at(state.getFirst());
  }

  public Reason run(int mostSteps, Observer observer) {
    List<Double> values = journal.values;
    while (true) {
      int iteration = values.size();
      observer.before(iteration, point.velocity(), optimiser);
      values.add(point.value());
      if (iteration == 0) {
        journal.firstDistance = point.distance();
      }
      boolean still = convergence.standsStill(values);
      if (still || iteration >= mostSteps) {
        log(iteration, Double.NaN);
        return still ? Reason.OBJECTIVE_TOLERANCE : Reason.ITERATION_LIMIT;
      }
      double gradientRatio = gradientRatio(iteration);
      log(iteration, gradientRatio);
      if (gradientRatio <= convergence.gradientTolerance()) {
        return Reason.GRADIENT_TOLERANCE;
      }
      if (!step(gradientRatio)) {
        return Reason.LINE_SEARCH;
      }
    }
  }

  /** The velocity that was reached, which the caller takes over. */
  public VectorSpectrum result() {
    return point.velocity();
  }

  private double gradientRatio(int iteration) {
    double norm = point.gradient().norm();
    if (iteration == 0) {
      journal.firstGradientNorm = norm;
    }
    // Images that agree to rounding leave nothing to do.
    return norm <= 1e-7 ? 0 : norm / journal.firstGradientNorm;
  }

  private boolean step(double gradientRatio) {
    Optimiser.Step step = optimiser.propose(point, gradientRatio);
    journal.hessianProducts += step.hessianProducts();
    Optional<Armijo.Landing> landing = Armijo.along(point, step);
    if (landing.isEmpty()) {
      step.direction().close();
      return false;
    }
    optimiser.accept(step.direction(), landing.get().length());
    point.close();
    point = landing.get().point();
    journal.steps++;
    return true;
  }

  private void log(int iteration, double gradientRatio) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("stage", journal.kept.size());
    entry.put("grid", point.objective().space().domain().shape().toString());
    entry.put("beta", point.objective().regulariser().beta());
    entry.put("iteration", iteration);
    entry.put("hessian_matvecs", journal.hessianProducts);
    entry.put("objective", point.value());
    entry.put(
        "mismatch_ratio", journal.firstDistance > 0 ? point.distance() / journal.firstDistance : 0);
    if (!Double.isNaN(gradientRatio)) {
      entry.put("gradient_ratio", gradientRatio);
    }
    journal.history.add(entry);
  }

  @Override
  public void close() {
    point.release();
    optimiser.close();
  }
}
