package org.warpline.internal.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class RotationsTest {
  @Test
  void aThirdOfATurnAboutTheDiagonalCyclesTheAxes() {
    double part = 2 * Math.PI / 3 / Math.sqrt(3);
    Affine turn = Rotations.about(part, part, part);
    assertThat(turn.apply(1, 2, 3)).containsExactly(new double[] {3, 1, 2}, within(1e-12));
    assertThat(Rotations.angleRadians(turn)).isCloseTo(2 * Math.PI / 3, within(1e-12));
  }

  @Test
  void theNearestTurnLeavesOutStretchAndShift() {
    Affine turn = Rotations.about(0.3, -2, 0.7);
    Affine symmetric = new Affine(40, 2, 0, 5, 2, 0.5, 0.1, 6, 0, 0.1, 1, 7);
    assertThat(Rotations.nearest(turn.after(symmetric)).toArray())
        .containsExactly(turn.toArray(), within(1e-12));
  }
}
