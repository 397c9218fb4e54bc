package org.warpline.internal.imaging.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;

class RasViewTest {
  private static final Volumes.Formula RAMP = (x, y, z) -> x + 7 * y - 3 * z;

  @ParameterizedTest
  @ValueSource(doubles = {0, 20, 45})
  void allFortyEightOrdersOfVoxelsGiveOneView(double tiltDegrees) {
    Affine toWorld = Rotations.about(0, 0, Math.toRadians(tiltDegrees));
    Grid plain = new Grid(new Shape(3, 4, 5), toWorld.after(Affine.scaling(1, 2, 4)));
    RasView expected = new RasView(Volumes.of(plain, RAMP), 0);
    for (int form = 0; form < 48; form++) {
      RasView view = new RasView(Volumes.of(reordered(plain, form), RAMP), 0);
      assertThat(view.grid().matches(expected.grid())).as("form %d", form).isTrue();
      float[] row = new float[3];
      view.readRow(1, 2, 3, 2, row, 1);
      double[] point = view.grid().voxelToWorld().apply(2, 2, 3);
      assertThat(row[2]).isCloseTo((float) RAMP.at(point[0], point[1], point[2]), within(1e-4f));
      assertThat(view.get(0, 1, 4)).isCloseTo(expected.get(0, 1, 4), within(1e-4f));
    }
  }

  private static Grid reordered(Grid grid, int form) {
    int first = form / 8 % 3;
    int step = 1 + form / 24;
    int[] lengths = new int[3];
    double[] toPlain = new double[12];
    for (int axis = 0; axis < 3; axis++) {
      int from = (first + step * axis) % 3;
      boolean flipped = (form >> axis & 1) == 1;
      lengths[axis] = grid.shape().along(from);
      toPlain[4 * from + axis] = flipped ? -1 : 1;
      toPlain[4 * from + 3] = flipped ? lengths[axis] - 1 : 0;
    }
    return new Grid(
        new Shape(lengths[0], lengths[1], lengths[2]),
        grid.voxelToWorld().after(new Affine(toPlain)));
  }
}
