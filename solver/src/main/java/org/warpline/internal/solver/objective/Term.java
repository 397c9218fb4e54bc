package org.warpline.internal.solver.objective;

import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.transport.Curvature;
import org.warpline.internal.solver.transport.SemiLagrangian;

/** One summand of the objective. Terms do not depend on each other, nor on their order. */
interface Term {
  /**
   * One velocity, in the forms that terms need.
   *
   * @param inVoxels open only during {@link #at}: a term that needs it later takes its own handle
   */
  record Argument(
      Objective objective, VectorSpectrum velocity, VectorField inVoxels, SemiLagrangian scheme) {}

  /** The term at one velocity. */
  interface Evaluation extends AutoCloseable {
    double value();

    /** Called once at most. */
    void addGradient(Force sum);

    /** Called only after the gradient. */
    void addHessianProduct(VectorSpectrum direction, Force sum);

    @Override
    default void close() {}
  }

  Evaluation at(Argument argument);

  /** The fields that it adds to the peak of memory. */
  int fields(int timeSteps, Curvature curvature);
}
