package org.warpline.internal.solver.optimise;

import java.util.List;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.objective.Objective;
import org.warpline.internal.solver.transport.Curvature;

/**
 * An optimiser and its settings.
 *
 * @param krylovIterations the most Hessian products in one Newton step
 */
public record Method(
    Kind kind, Preconditioner.Kind preconditioner, Forcing forcing, int krylovIterations) {
  /** The optimisers on offer. */
  public enum Kind {
    LBFGS,
    GAUSS_NEWTON,
    NEWTON
  }

  /** How exactly a Newton step is solved for, as the gradient falls. */
  public enum Forcing {
    QUADRATIC,
    SUPERLINEAR;

    double tolerance(double gradientRatio) {
      return Math.min(0.5, this == QUADRATIC ? gradientRatio : Math.sqrt(gradientRatio));
    }
  }

  public Curvature curvature() {
    return switch (kind) {
      case LBFGS -> Curvature.NONE;
      case GAUSS_NEWTON -> Curvature.GAUSS_NEWTON;
      case NEWTON -> Curvature.FULL;
    };
  }

  /** The fields that the optimiser holds: its pairs, or the residual, step and search direction. */
  public int fields() {
    return kind == Kind.LBFGS ? 6 * Lbfgs.PAIRS : 9;
  }

  /** An optimiser that goes on with the {@link Optimiser#memory} of another; empty at the start. */
  public Optimiser optimiser(Objective objective, List<VectorSpectrum> memory) {
    Preconditioner inverse = Preconditioner.of(preconditioner, objective);
    return kind == Kind.LBFGS
        ? new Lbfgs(inverse, memory)
        : new NewtonKrylov(inverse, forcing, krylovIterations);
  }
}
