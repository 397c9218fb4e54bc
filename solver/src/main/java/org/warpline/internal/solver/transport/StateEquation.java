package org.warpline.internal.solver.transport;

import java.util.ArrayList;
import java.util.List;
import org.warpline.internal.numerics.field.Field;

/**
 * Equation (2b), solved: dm/dt + v.grad m = 0, from the moving image at time 0.
 *
 * @param images m at each time
 */
public record StateEquation(SemiLagrangian scheme, List<Field> images) implements AutoCloseable {
  public static StateEquation solve(SemiLagrangian scheme, Field moving) {
    List<Field> images = new ArrayList<>(List.of(moving.shared()));
    for (int time = 1; time <= scheme.steps(); time++) {
      images.add(new Field(moving.domain()));
      scheme.stateStep(images.get(time - 1), images.get(time));
    }
    return new StateEquation(scheme, images);
  }

  /** A new field: m(1) alone. */
  public static Field carry(SemiLagrangian scheme, Field moving) {
    Field carried = new Field(moving.domain());
    for (int time = 0; time < scheme.steps(); time++) {
      scheme.stateStep(time == 0 ? moving : carried, carried);
    }
    return carried;
  }

  @Override
  public void close() {
    images.forEach(Field::close);
  }
}
