package org.warpline.internal.solver.objective;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.transport.AdjointEquation;
import org.warpline.internal.solver.transport.Curvature;
import org.warpline.internal.solver.transport.IncrementalAdjoint;
import org.warpline.internal.solver.transport.IncrementalState;
import org.warpline.internal.solver.transport.StateEquation;

/** The distance of one channel after transport: the first term of equations (2), (4) and (5). */
record ImageTerm(Objective.Images images) implements Term {
  @Override
  public Evaluation at(Argument argument) {
    Objective objective = argument.objective();
    StateEquation state = StateEquation.solve(argument.schemes().getFirst(), images.moving());
    Distance.Match match = images.distance().match(state.images().getLast());
    return new Evaluation() {
      private @Nullable AdjointEquation adjoint;

      @Override
      public double value() {
        return match.value();
      }

      @Override
      public void addGradient(Force sum) {
        adjoint =
            AdjointEquation.solveConsuming(
                state, match.negativeGradient().get(), objective.curvature(), sum.atPoints());
      }

      @Override
      public void addHessianProduct(VectorSpectrum direction, Force sum) {
        AdjointEquation around = Objects.requireNonNull(adjoint);
        boolean full = objective.curvature() == Curvature.FULL;
        VectorField w = objective.space().inVoxels(direction);
        try (Field increment = IncrementalState.solve(around, w, full ? sum.atPoints() : null)) {
          if (!full) {
            // Makes room for the force.
            w.close();
          }
          match.negativeHessianInPlace().accept(increment);
          IncrementalAdjoint.solveInPlace(around, increment, full ? w : null, sum.atPoints());
        }
        w.close();
      }

      @Override
      public void close() {
        match.close();
        state.close();
        if (adjoint != null) {
          adjoint.close();
        }
      }
    };
  }

  /** What it keeps of each time. The first channel also counts the scratch that all use in turn. */
  static int fields(int channel, int timeSteps, Curvature curvature) {
    return switch (curvature) {
      case NONE -> timeSteps + (channel == 0 ? 9 : 0);
      // From the second channel on, the direction and the force are alive together.
      case GAUSS_NEWTON -> 3 * (timeSteps + 1) + (channel == 0 ? 5 : channel == 1 ? 3 : 0);
      case FULL -> 4 * (timeSteps + 1) + (channel == 0 ? 13 : 0);
    };
  }
}
