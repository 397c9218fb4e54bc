package org.warpline.internal.solver.objective;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.fourier.VectorSpectrum;
import org.warpline.internal.solver.distance.Distance;
import org.warpline.internal.solver.distance.MutualDistance;
import org.warpline.internal.solver.transport.AdjointEquation;
import org.warpline.internal.solver.transport.Curvature;
import org.warpline.internal.solver.transport.IncrementalAdjoint;
import org.warpline.internal.solver.transport.IncrementalState;
import org.warpline.internal.solver.transport.SemiLagrangian;
import org.warpline.internal.solver.transport.StateEquation;

/**
 * The distance of one channel halfway: v/2 carries the moving image, and -v/2 the fixed one. Each
 * half has the state and adjoint equations of {@link ImageTerm}. Swapping the images negates v.
 */
record HalfwayTerm(Objective.Halves images) implements Term {
  @Override
  public Evaluation at(Argument argument) {
    Objective objective = argument.objective();
    MutualDistance distance = images.distance();
    Half moving = new Half(objective, argument.schemes().getFirst(), images.moving());
    Half fixed = new Half(objective, argument.schemes().getLast(), images.fixed());
    double value =
        (moving.compare(distance.fromFixed(fixed.carried))
                + fixed.compare(distance.fromMoving(moving.carried)))
            / 2;
    return new Evaluation() {
      @Override
      public double value() {
        return value;
      }

      @Override
      public void addGradient(Force sum) {
        moving.addGradient(sum);
        fixed.addGradient(sum);
      }

      @Override
      public void addHessianProduct(VectorSpectrum direction, Force sum) {
        try (Field ofMoving = moving.increment(direction, sum);
            Field ofFixed = fixed.increment(direction, sum)) {
          distance.couple(ofFixed, ofMoving);
          moving.addResponse(ofMoving, direction, sum);
          fixed.addResponse(ofFixed, direction, sum);
        }
      }

      @Override
      public void close() {
        moving.close();
        fixed.close();
      }
    };
  }

  /** What both halves keep of each time. The first channel also counts the scratch. */
  static int fields(int channel, int timeSteps, Curvature curvature) {
    int steps = SemiLagrangian.stepsOfHalf(timeSteps);
    return switch (curvature) {
      case NONE -> 2 * steps + (channel == 0 ? 10 : 0);
      case GAUSS_NEWTON -> 6 * (steps + 1) + 2 + (channel == 0 ? 6 : 0);
      case FULL -> 8 * (steps + 1) + 2 + (channel == 0 ? 15 : 0);
    };
  }

  /** One image on its way. Its adjoints carry the factor of v, so that forces simply add up. */
  private static final class Half implements AutoCloseable {
    private final Objective objective;
    private final StateEquation state;
    private final double factor;
    private final Field carried;
    private @Nullable Distance distance;
    private Distance.@Nullable Match match;
    private @Nullable AdjointEquation adjoint;

    Half(Objective objective, SemiLagrangian scheme, Field image) {
      this.objective = objective;
      state = StateEquation.solve(scheme, image);
      factor = scheme.velocityFactor();
      // The other half still needs it when the adjoint has used this state up.
      carried = state.images().getLast().shared();
    }

    double compare(Distance fromOther) {
      distance = fromOther;
      match = fromOther.match(carried);
      return match.value();
    }

    void addGradient(Force sum) {
      Field last = Objects.requireNonNull(match).negativeGradient().get();
      last.set(factor, last);
      adjoint = AdjointEquation.solveConsuming(state, last, objective.curvature(), sum.atPoints());
    }

    Field increment(VectorSpectrum direction, Force sum) {
      try (VectorField w = share(direction)) {
        return IncrementalState.solve(
            Objects.requireNonNull(adjoint), w, isFull() ? sum.atPoints() : null);
      }
    }

    void addResponse(Field increment, VectorSpectrum direction, Force sum) {
      Objects.requireNonNull(match).negativeHessianInPlace().accept(increment);
      increment.set(factor, increment);
      try (VectorField w = isFull() ? share(direction) : null) {
        IncrementalAdjoint.solveInPlace(
            Objects.requireNonNull(adjoint), increment, w, sum.atPoints());
      }
    }

    private VectorField share(VectorSpectrum direction) {
      VectorField w = objective.space().inVoxels(direction);
      w.combine(factor, 0, w);
      return w;
    }

    private boolean isFull() {
      return objective.curvature() == Curvature.FULL;
    }

    @Override
    public void close() {
      state.close();
      carried.close();
      if (match != null) {
        match.close();
      }
      if (distance != null) {
        distance.close();
      }
      if (adjoint != null) {
        adjoint.close();
      }
    }
  }
}
