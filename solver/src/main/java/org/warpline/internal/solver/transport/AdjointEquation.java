package org.warpline.internal.solver.transport;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;

/**
 * Equation (3), solved: -dl/dt - div(l v) = 0, back from l(1). It keeps what a Hessian needs.
 *
 * @param imageGradients grad m at each time, for any Hessian
 * @param adjoints l at each time, for the full Hessian
 */
public record AdjointEquation(
    SemiLagrangian scheme, List<VectorField> imageGradients, List<Field> adjoints)
    implements AutoCloseable {
  /**
   * Adds the integral of l grad m, from equation (4), to a force. Closes l(1), and each image of
   * the state as soon as it is past.
   */
  public static AdjointEquation solveConsuming(
      StateEquation state, Field adjoint, Curvature curvature, VectorField force) {
    SemiLagrangian scheme = state.scheme();
    AdjointEquation solved = new AdjointEquation(scheme, new ArrayList<>(), new ArrayList<>());
    try (adjoint) {
      for (int time = scheme.steps(); time >= 0; time--) {
        try (Field image = state.images().get(time);
            VectorField gradient = scheme.space().differentiator().gradient(image)) {
          force.addProduct(scheme.quadratureWeight(time), adjoint, gradient);
          if (curvature != Curvature.NONE) {
            solved.imageGradients.addFirst(gradient.shared());
          }
        }
        if (curvature == Curvature.FULL) {
          solved.adjoints.addFirst(adjoint.copy());
        }
        if (time > 0) {
          scheme.adjointStep(adjoint);
        }
      }
    }
    return solved;
  }

  @Override
  public void close() {
    imageGradients.forEach(VectorField::close);
    adjoints.forEach(Field::close);
  }
}
