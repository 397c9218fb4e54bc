package org.warpline.internal.solver.map;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.numerics.interpolation.InterpolationPlan;
import org.warpline.internal.solver.grid.Space;
import org.warpline.internal.solver.transport.SemiLagrangian;

/**
 * The map (1) of a velocity and its inverse, as displacements in voxels.
 *
 * @param forward u, such that the moving image at x + u(x) matches the fixed image at x
 */
public record MapPair(VectorField forward, VectorField inverse) implements AutoCloseable {
  /** Four squarings take 16 steps, for the price of five. */
  private static final int SQUARINGS = 4;

  /** From a velocity in voxels, by scaling and squaring. */
  public static MapPair of(Space space, VectorField velocity) {
    return new MapPair(displacement(space, velocity, 1), displacement(space, velocity, -1));
  }

  /** Where each point was {@code time} ago. */
  private static VectorField displacement(Space space, VectorField velocity, double time) {
    VectorField map = SemiLagrangian.traceBack(space, velocity, time / (1 << SQUARINGS));
    for (int squaring = 0; squaring < SQUARINGS; squaring++) {
      try (InterpolationPlan moved = space.interpolator().plan(map, 1)) {
        for (int axis = 0; axis < 3; axis++) {
          try (Field further = moved.sample(map.get(axis))) {
            map.get(axis).combine(1, 1, further);
          }
        }
      }
    }
    return map;
  }

  @Override
  public void close() {
    forward.close();
    inverse.close();
  }
}
