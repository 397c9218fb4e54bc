package org.warpline.internal.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.sample.Boundary;

/** Against closed forms. */
class DisplacementFieldTest {
  private static final Grid GRID =
      new Grid(new Shape(21, 17, 19), new Affine(0, -2, 0, 16, 1.5, 0, 0, -15, 0, 0, 2, -18));

  private final Scratch scratch = new Scratch();

  @AfterEach
  void close() {
    scratch.close();
  }

  private Volume field(UnaryOperator<double[]> formula) {
    return Fields.fill(scratch.volume(Warp.header(GRID)), formula);
  }

  @Test
  void theExponentialOfARotationsVelocityIsThatRotation() {
    Volume velocity = field(p -> new double[] {-0.3 * p[1], 0.3 * p[0], 0});
    Transform flow = DisplacementField.cubic(Affine.IDENTITY, velocity, Boundary.ZERO).exp();
    assertThat(flow.apply(7, -4, 3))
        .containsExactly(Rotations.about(0, 0, 0.3).apply(7, -4, 3), within(0.003));
  }

  @Test
  void aWarpGoesOnBeyondItsGridWithItsAffinePartAndItsInverseFollows() {
    Affine moved = Fields.AFFINE.plus(-1, Affine.IDENTITY);
    DisplacementField warp = DisplacementField.ofWarp(field(p -> moved.apply(p[0], p[1], p[2])));
    LongAdder misses = new LongAdder();
    for (double[] p : new double[][] {{1, 2, 3}, {80, 2, 3}, {-60, -70, 90}}) {
      double[] q = Fields.AFFINE.apply(p[0], p[1], p[2]);
      assertThat(warp.apply(p)).containsExactly(q, within(1e-4));
      assertThat(warp.inverse(misses).apply(q)).containsExactly(p, within(1e-3));
    }
    assertThat(misses.sum()).isZero();
    assertThat(warp.withinGrid().apply(80, 2, 3)).containsExactly(80, 2, 3);
  }
}
