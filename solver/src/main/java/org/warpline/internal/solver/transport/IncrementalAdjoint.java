package org.warpline.internal.solver.transport;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;

/** Equation (5c): -dl~/dt - div(l~ v + l w) = 0, back from l~(1). */
public final class IncrementalAdjoint {
  private IncrementalAdjoint() {}

  /**
   * Takes l~(1) to l~(0) in place, and adds the integral of l~ grad m to a force.
   *
   * @param direction w for the full Hessian; Gauss-Newton drops the source div(l w)
   */
  public static void solveInPlace(
      AdjointEquation around, Field increment, @Nullable VectorField direction, VectorField force) {
    SemiLagrangian scheme = around.scheme();
    for (int time = scheme.steps(); time >= 0; time--) {
      try (Field source = direction == null ? null : source(around, time, direction)) {
        if (source != null && time < scheme.steps()) {
          increment.combine(1, scheme.timeStep() / 2, source);
        }
        force.addProduct(
            scheme.quadratureWeight(time), increment, around.imageGradients().get(time));
        if (time > 0) {
          if (source != null) {
            increment.combine(1, scheme.timeStep() / 2, source);
          }
          scheme.adjointStep(increment);
        }
      }
    }
  }

  private static Field source(AdjointEquation around, int time, VectorField direction) {
    Field adjoint = around.adjoints().get(time);
    try (VectorField flux = VectorField.of(axis -> adjoint.times(direction.get(axis)))) {
      return around.scheme().space().differentiator().divergence(flux);
    }
  }
}
