package org.warpline.internal.imaging.sample;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Bounds;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.intensity.Foreground;

class ForegroundTest {
  private static final Shape SHAPE = new Shape(30, 32, 34);

  @ParameterizedTest
  @CsvSource({"0, 250", "-1000, 40", "255, 30"})
  void boundsABlockOnAnyBackgroundAndNoHotVoxel(float background, float tissue) {
    Volumes.Formula block =
        (x, y, z) ->
            (x >= 5 && x < 20 && y >= 8 && y < 25 && z >= 10) || x + y + z == 0
                ? tissue
                : background;
    Foreground found = new Foreground(Volumes.of(SHAPE, block), null);
    Bounds bounds = found.boundsIn(Affine.IDENTITY);
    assertThat(bounds.low()).containsExactly(4.5, 7.5, 9.5);
    assertThat(bounds.high()).containsExactly(19.5, 24.5, 33.5);
    assertThat(found.cutFaces()).isEqualTo(1 << 5);
    assertThat(found.differs(tissue)).isTrue();
    assertThat(found.differs(background)).isFalse();
  }

  /** The last plane holds exactly the tenth of the fullest at which a face counts as cut. */
  @Test
  void roundingDoesNotDecideATie() {
    Volume image =
        Volumes.of(
            SHAPE,
            (x, y, z) -> x >= 5 && x < 15 && y >= 8 && y < (z < 33 ? 18 : 9) && z >= 10 ? 1 : 0);
    for (double error : new double[] {-1e-6, 0, 1e-6}) {
      Volume mask = Volumes.of(SHAPE, (x, y, z) -> z < 33 ? 0.5 : 0.5 + error);
      assertThat(new Foreground(image, mask).cutFaces()).isZero();
    }
  }

  @Test
  void aConstantImageHasNone() {
    assertThat(new Foreground(Volumes.of(SHAPE, (x, y, z) -> 3), null).isEmpty()).isTrue();
  }
}
