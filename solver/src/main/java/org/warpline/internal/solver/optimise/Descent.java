package org.warpline.internal.solver.optimise;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.metrics.Iteration;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Iterate;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.optimise.Convergence.Reason;
import org.warpline.internal.solver.transport.Curvature;

/** One run of the optimiser: the loop of gradient, step and line search. */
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

  public Reason run(int maximumSteps, Observer observer) {
    List<Double> values = journal.values;
    while (true) {
      int iteration = values.size();
      observer.before(iteration, point.velocity(), optimiser);
      values.add(point.value());
      if (iteration == 0) {
        journal.firstDistance = point.distance();
      }
      boolean stalled = convergence.hasStalled(values);
      if (stalled || iteration >= maximumSteps) {
        log(iteration, null);
        return stalled ? Reason.OBJECTIVE_TOLERANCE : Reason.ITERATION_LIMIT;
      }
      VectorSpectrum gradient = point.consumeStateForGradient();
      double gradientRatio = gradientRatio(iteration, gradient.norm());
      log(iteration, gradientRatio);
      if (gradientRatio <= convergence.gradientTolerance()) {
        gradient.close();
        return Reason.GRADIENT_TOLERANCE;
      }
      if (!stepConsuming(gradient, gradientRatio)) {
        return Reason.LINE_SEARCH;
      }
    }
  }

  /** The velocity that was reached, which the caller takes over. */
  public VectorSpectrum result() {
    return point.velocity();
  }

  private double gradientRatio(int iteration, double norm) {
    if (iteration == 0) {
      journal.firstGradientNorm = norm;
    }
    // Images that agree to rounding leave nothing to do.
    return norm <= 1e-7 ? 0 : norm / journal.firstGradientNorm;
  }

  private boolean stepConsuming(VectorSpectrum gradient, double gradientRatio) {
    // The point makes room as soon as no Hessian product can be asked of it.
    if (point.objective().curvature() == Curvature.NONE) {
      point.release();
    }
    Optimiser.Step step = optimiser.proposeConsuming(point, gradient, gradientRatio);
    point.release();
    journal.hessianProducts += step.hessianProducts();
    Optional<Armijo.Accepted> accepted = Armijo.along(point, step);
    if (accepted.isEmpty()) {
      step.direction().close();
      return false;
    }
    optimiser.accept(step.direction(), accepted.get().length());
    point.close();
    point = accepted.get().point();
    journal.steps++;
    return true;
  }

  private void log(int iteration, @Nullable Double gradientRatio) {
    journal.history.add(
        new Iteration(
            journal.kept.size(),
            point.objective().space().domain().shape().toString(),
            point.objective().regulariser().beta(),
            iteration,
            journal.hessianProducts,
            point.value(),
            journal.firstDistance > 0 ? point.distance() / journal.firstDistance : 0,
            gradientRatio));
  }

  @Override
  public void close() {
    point.release();
    optimiser.close();
  }
}
