package org.warpline.internal.solver.transport;

import org.warpline.internal.numerics.field.Field;
import org.warpline.internal.numerics.field.VectorField;
import org.warpline.internal.solver.grid.Space;

/**
 * The flow of v = 0, where most solves start. Images and adjoints are constant in time and their
 * changes linear, so the trapezoid rule is exact in one step.
 */
final class Rest implements Flow {
  private final VectorField velocity;

  Rest(Space space) {
    velocity = VectorField.zero(space.domain());
  }

  @Override
  public int steps() {
    return 1;
  }

  @Override
  public VectorField velocity() {
    return velocity;
  }

  @Override
  public Field advanced(Field image) {
    return image.copy();
  }

  @Override
  public void advance(Field image) {}

  @Override
  public void retreat(Field density) {}

  @Override
  public void close() {
    velocity.close();
  }
}
