package org.warpline.internal.imaging.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Shape;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Program;

class SamplerTest {
  private static final Volume ROUGH =
      Volumes.of(new Shape(7, 5, 6), (x, y, z) -> (x * 37 + y * y * 11 + z * x * 23) % 17);

  @ParameterizedTest
  @EnumSource
  void givesEachVoxelItsOwnValue(Interpolation method) {
    Sampler sampler = new Sampler(ROUGH, 0, method, -1);
    float[] row = new float[8];
    for (int z = 0; z < 6; z++) {
      for (int y = 0; y < 5; y++) {
        sampler.sampleRow(Affine.IDENTITY, y, z, 7, row, 1);
        for (int x = 0; x < 7; x++) {
          assertThat(row[1 + x]).isEqualTo(ROUGH.get(0, x, y, z));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void reachesHalfAVoxelBeyondTheOuterCentres(Interpolation method) {
    Sampler sampler = new Sampler(Volumes.of(new Shape(4, 1, 2), (x, y, z) -> 5), 0, method, -1000);
    float[] x = {-0.5f, Math.nextDown(3.5f), -0.51f, 3.5f, Float.NaN, 1, 1, 1e30f};
    float[] y = {0.4f, Math.nextDown(0.5f), 0, 0, 0, 0.5f, 0, 0};
    float[] z = {-0.5f, 1.49f, 0, 0, 0, 0, -0.6f, 0};
    float[] values = new float[8];
    sampler.sample(x, y, z, 8, values, 0);
    assertThat(values).containsExactly(5, 5, -1000, -1000, -1000, -1000, -1000, -1000);
  }

  @Test
  void cubicIsExactForQuadratics() {
    Volumes.Formula quadratic = (x, y, z) -> x * x - 2 * y * z + 0.5 * z * z + 3 * y - x * y;
    Volume volume = Volumes.of(new Shape(8, 8, 8), quadratic);
    Sampler sampler = new Sampler(volume, 0, Interpolation.CUBIC, 0);
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      float x = random.nextFloat(1, 6);
      float y = random.nextFloat(1, 6);
      float z = random.nextFloat(1, 6);
      assertThat(sampler.at(x, y, z)).isCloseTo((float) quadratic.at(x, y, z), within(1e-4f));
    }
  }

  @Test
  void nearestAndLinearAgreeWithScipy() {
    String script =
        """
        import numpy as np
        from scipy.ndimage import map_coordinates
        x, y, z = np.indices((7, 5, 6))
        volume = ((x * 37 + y * y * 11 + z * x * 23) % 17).astype(float)
        points = np.random.default_rng(1).uniform(-0.5, [6.5, 4.5, 5.5], (300, 3))
        values = [map_coordinates(volume, points.T, order=k, mode="nearest") for k in (0, 1)]
        for row in np.column_stack([points, *values]):
            print(*row)
        """;
    List<String> rows = Program.python(List.of("scipy"), script).succeed().out().lines().toList();
    assertThat(rows).hasSize(300);
    for (String row : rows) {
      float[] numbers = new float[5];
      for (int i = 0; i < 5; i++) {
        numbers[i] = Float.parseFloat(row.split(" ", -1)[i]);
      }
      for (Interpolation method : List.of(Interpolation.NEAREST, Interpolation.LINEAR)) {
        float expected = numbers[method == Interpolation.NEAREST ? 3 : 4];
        assertThat(new Sampler(ROUGH, 0, method, -1).at(numbers[0], numbers[1], numbers[2]))
            .isCloseTo(expected, within(1e-4f));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void continuesBeyondItsFacesAsAPaddedCopyDoes(Boundary boundary) {
    Volumes.Formula continued =
        (x, y, z) -> {
          int i = boundary.index((int) x - 9, 7);
          int j = boundary.index((int) y - 9, 5);
          int k = boundary.index((int) z - 9, 6);
          return (i | j | k) < 0 ? 0 : ROUGH.get(0, i, j, k);
        };
    Volume padded = Volumes.of(new Shape(25, 23, 24), continued);
    Random random = new Random(2);
    for (Interpolation method : List.of(Interpolation.LINEAR, Interpolation.CUBIC)) {
      for (int i = 0; i < 500; i++) {
        double[] p = random.doubles(3, -7, 11).toArray();
        double[] found = new double[1];
        new Sampler(ROUGH, method, boundary).at(p[0], p[1], p[2], found);
        float expected = new Sampler(padded, 0, method, -1).at(p[0] + 9, p[1] + 9, p[2] + 9);
        assertThat((float) found[0]).isCloseTo(expected, within(1e-4f));
      }
    }
  }

  @Test
  void boundariesRepeatVanishOrWrap() {
    assertThat(Boundary.values()).extracting(each -> each.index(-2, 5)).containsExactly(0, -1, 3);
    assertThat(Boundary.values()).extracting(each -> each.index(11, 5)).containsExactly(4, -1, 1);
  }
}
