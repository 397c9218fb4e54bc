package org.warpline.internal.solver.transport;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;

/** Equation (5a), by Algorithm 2: dm~/dt + v.grad m~ = -w.grad m, from m~(0) = 0. */
public final class IncrementalState {
  private IncrementalState() {}

  /**
   * A new field: m~(1) for a direction w. Half of each step's source joins m~ before it is
   * interpolated, which saves interpolating the source apart.
   *
   * @param force for the full Hessian, gains the integral of l grad m~
   */
  public static Field solve(
      AdjointEquation around, VectorField direction, @Nullable VectorField force) {
    SemiLagrangian scheme = around.scheme();
    double dt = scheme.timeStep();
    Field increment = Field.constant(scheme.space().domain(), 0);
    direction.addDotTo(increment, -dt / 2, around.imageGradients().getFirst());
    for (int time = 1; time <= scheme.steps(); time++) {
      scheme.stateStep(increment, increment);
      double sourceWeight = scheme.quadratureWeight(time);
      if (force != null) {
        direction.addDotTo(increment, -dt / 2, around.imageGradients().get(time));
        sourceWeight -= dt / 2;
        try (VectorField gradient = scheme.space().differentiator().gradient(increment)) {
          force.addProduct(scheme.quadratureWeight(time), around.adjoints().get(time), gradient);
        }
      }
      direction.addDotTo(increment, -sourceWeight, around.imageGradients().get(time));
    }
    return increment;
  }
}
