package org.warpline.internal.imaging.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.intensity.Background;
import org.warpline.internal.imaging.intensity.Survey;

class BackgroundTest {
  private static final Shape SHAPE = new Shape(60, 60, 60);

  @ParameterizedTest
  @ValueSource(floats = {0, -1000, 255})
  void isTheValueAroundTheAnatomyEvenIfThatTouchesEveryFace(float around) {
    assertThat(of((x, y, z) -> radius(x, y, z) < 38 ? 40 + x : around)).isEqualTo(around);
  }

  @Test
  void isAirWhereAScannerHasFilledTheCorners() {
    Random random = new Random(1);
    Volumes.Formula ct =
        (x, y, z) ->
            radius(x, y, 30) > 29
                ? -3024
                : (radius(x, y, z) < 20 ? 40 : -1000) + 8 * random.nextGaussian();
    assertThat(of(ct)).isCloseTo(-1000, within(1f));
  }

  @Test
  void isTheDarkestValueIfAnatomyFillsTheView() {
    assertThat(of((x, y, z) -> 200 + 100 * Math.sin(0.3 * x + 0.5 * y + 0.4 * z)))
        .isCloseTo(100, within(1f));
  }

  @Test
  void oneVoxelBetweenTheSamplesMakesAnImageVary() {
    Volumes.Formula speck = (x, y, z) -> x == 31 && y == 17 && z == 5 ? 1 : 0;
    assertThat(new Survey(new RasView(Volumes.of(SHAPE, speck), 0)).isConstant()).isFalse();
    assertThat(new Survey(new RasView(Volumes.of(SHAPE, (x, y, z) -> 3), 0)).isConstant()).isTrue();
  }

  private static float of(Volumes.Formula formula) {
    return Background.of(Volumes.of(SHAPE, formula), 0);
  }

  private static double radius(double x, double y, double z) {
    return Math.hypot(x - 30, Math.hypot(y - 30, z - 30));
  }
}
