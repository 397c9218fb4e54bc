package org.warpline.internal.imaging.morphology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Shape;

class BinaryImageTest {
  private static final Shape SHAPE = new Shape(13, 9, 7);

  @ParameterizedTest
  @ValueSource(doubles = {0.003, 0.05, 0.6})
  void distancesAreThoseOfASearchOverAllVoxels(double density) {
    Random random = new Random(1);
    BinaryImage set = new BinaryImage(SHAPE, i -> i == 100 || random.nextDouble() < density);

    float[] distances = set.distances();

    for (int i = 0; i < distances.length; i++) {
      int from = i;
      double nearest =
          IntStream.range(0, distances.length)
              .filter(set::has)
              .mapToDouble(to -> between(from, to))
              .min()
              .orElseThrow();
      assertThat((double) distances[i]).isCloseTo(nearest, within(1e-5));
    }
  }

  @Test
  void aCavityIsNotConnectedToTheFaces() {
    int centre = (3 * 9 + 4) * 13 + 6;
    BinaryImage air =
        new BinaryImage(SHAPE, i -> between(i, centre) < 1.1 || between(i, centre) > 2.6);

    BinaryImage outside = air.connectedToFaces();

    assertThat(outside.has(centre)).isFalse();
    assertThat(outside.count()).isEqualTo(air.count() - 7);
  }

  @Test
  void anEmptySetStaysEmpty() {
    assertThat(new BinaryImage(SHAPE, _ -> false).dilated(12).count()).isZero();
  }

  private static double between(int a, int b) {
    int acrossRows = a / 13 % 9 - b / 13 % 9;
    int acrossPlanes = a / (13 * 9) - b / (13 * 9);
    return Math.hypot(a % 13 - b % 13, Math.hypot(acrossRows, acrossPlanes));
  }
}
