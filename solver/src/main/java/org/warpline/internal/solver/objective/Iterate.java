package org.warpline.internal.solver.objective;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.SemiLagrangian;

/** The objective at one velocity: its value (2), gradient (4) and Hessian product (5). */
public final class Iterate implements AutoCloseable {
  private final Objective objective;
  private final VectorSpectrum velocity;
  private final List<SemiLagrangian> schemes;
  private final List<Term.Evaluation> terms = new ArrayList<>();

  Iterate(Objective objective, VectorSpectrum velocity) {
    this.objective = objective;
    this.velocity = velocity;
    Space space = objective.space();
    try (VectorField inVoxels =
        velocity.isZero() ? VectorField.zero(space.domain()) : space.inVoxels(velocity)) {
      schemes =
          objective.isSymmetric()
              ? SemiLagrangian.halves(space, inVoxels)
              : List.of(new SemiLagrangian(space, inVoxels));
      Term.Argument argument = new Term.Argument(objective, velocity, inVoxels, schemes);
      for (Term term : objective.terms()) {
        terms.add(term.at(argument));
      }
    }
  }

  public Objective objective() {
    return objective;
  }

  public VectorSpectrum velocity() {
    return velocity;
  }

  public double value() {
    return sumOfFirst(terms.size());
  }

  /** The part of the value that comes from the images. */
  public double distance() {
    return sumOfFirst(objective.channels().size());
  }

  private double sumOfFirst(int count) {
    return terms.stream().limit(count).mapToDouble(Term.Evaluation::value).reduce(0, Double::sum);
  }

  /**
   * A new field: g = A v + P (integral of l grad m dt). It uses up the solution of the state
   * equation, so an iterate gives one gradient.
   */
  public VectorSpectrum consumeStateForGradient() {
    Force sum = new Force(objective.space());
    // The images come last, so that the others have let go of v when the adjoint needs the room.
    int channels = objective.channels().size();
    terms.subList(channels, terms.size()).forEach(term -> term.addGradient(sum));
    terms.subList(0, channels).forEach(term -> term.addGradient(sum));
    return sum.consume(objective.regulariser());
  }

  /** A new field: the Hessian times a direction. The gradient must have been computed. */
  public VectorSpectrum hessianTimes(VectorSpectrum direction) {
    Force sum = new Force(objective.space());
    terms.forEach(term -> term.addHessianProduct(direction, sum));
    return sum.consume(objective.regulariser());
  }

  /** Frees all but the velocity and the values, to make room for the next iterate. */
  public void release() {
    schemes.forEach(SemiLagrangian::close);
    terms.forEach(Term.Evaluation::close);
  }

  @Override
  public void close() {
    release();
    velocity.close();
  }
}
