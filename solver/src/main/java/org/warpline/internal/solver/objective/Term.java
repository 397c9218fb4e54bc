package org.warpline.internal.solver.objective;

import java.util.List;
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
   * @param schemes that of v or, for a symmetric objective, those of v/2 and -v/2
   */
  record Argument(
      Objective objective,
      VectorSpectrum velocity,
      VectorField inVoxels,
      List<SemiLagrangian> schemes) {}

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

  /** A term of the velocity alone. */
  interface Penalty extends Term {
    /** The fields that it adds to the peak of memory. */
    int fields(int timeSteps, Curvature curvature);
  }
}
