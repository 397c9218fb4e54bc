package org.warpline.internal.imaging.resample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Shape;
import org.warpline.internal.core.Workers;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.imaging.intensity.Normalisation;
import org.warpline.internal.imaging.sample.RasView;

class SmoothedTest {
  private static final Workers WORKERS = new Workers(2);

  /** 1 + sin(k . x + 1) on a grid of unit voxels. */
  private record Ripple(Grid grid, double kx, double ky, double kz) {
    Volume volume() {
      Volume volume = new Scratch().volume(VolumeHeader.image(grid, 1));
      int n = grid.shape().nx();
      float[] row = new float[n];
      for (int line = 0; line < n * n; line++) {
        int z = line / n;
        for (int x = 0; x < n; x++) {
          row[x] = (float) (1 + wave(x, line % n, z));
        }
        volume.writeRun(0, (long) line * n, row, 0, n);
      }
      return volume;
    }

    double wave(double x, double y, double z) {
      return Math.sin(kx * x + ky * y + kz * z + 1);
    }
  }

  /** A Gaussian of width s damps a wave by exp(-k^2 s^2 / 2), and does not shift it. */
  @ParameterizedTest
  @CsvSource({"0.6, 0.5, 53", "1, 1, 53", "2.1, 0.5, 33", "3, 1, 17", "7.3, 0.5, 7", "1.5, 0, 17"})
  void theWholeBlurIsTheSigmaAskedFor(double spacing, double sigmaVoxels, int length) {
    double k = 0.3 / Math.max(1, spacing);
    Ripple ripple = new Ripple(cube(160), k, -0.6 * k, 0.8 * k);
    double half = (1 - length) / 2.0;
    Affine toWorld =
        Affine.translation(80.3, 79.1, 80.6)
            .after(Rotations.about(0.3, 0.2, -0.4))
            .after(Affine.scaling(spacing, spacing, spacing))
            .after(Affine.translation(half, half, half));
    float[] values = resample(ripple, cube(length).shape(), toWorld, sigmaVoxels);
    double damping = Math.exp(-Math.pow(k * sigmaVoxels * spacing, 2));
    double largestError = 0;
    for (int i = 0; i < values.length; i++) {
      int row = i / length;
      int z = row / length;
      double[] point = toWorld.apply(i % length, row % length, z);
      double expected = 1 + damping * ripple.wave(point[0], point[1], point[2]);
      largestError = Math.max(largestError, Math.abs(values[i] - expected));
    }
    assertThat(largestError).isLessThan(1.5e-3);
  }

  /** Sampled without a filter, this wave would alias to a slow one of full height. */
  @ParameterizedTest
  @ValueSource(doubles = {2.3, 4, 7.5})
  void detailFinerThanTheTargetDoesNotAlias(double spacing) {
    Ripple ripple = new Ripple(cube(120), 1.02 * 2 * Math.PI / spacing, 0, 0);
    Affine toWorld = Affine.translation(20, 20, 20).after(Affine.scaling(spacing, 1, 1));
    for (float value : resample(ripple, new Shape(11, 1, 1), toWorld, 0.5)) {
      assertThat(value).isCloseTo(1, within(0.1f));
    }
  }

  @Test
  void beyondTheFacesTheOuterVoxelsRepeat() {
    Ripple ripple = new Ripple(cube(7), 0.4, 0.3, 0.2);
    float[] values = resample(ripple, new Shape(300, 1, 1), Affine.translation(-100, -5, 90), 0);
    for (int i = 0; i < values.length; i++) {
      assertThat(values[i]).isEqualTo((float) (1 + ripple.wave(Math.clamp(i - 100, 0, 6), 0, 6)));
    }
  }

  private static float[] resample(Ripple ripple, Shape shape, Affine toWorld, double sigmaVoxels) {
    Normalisation none = new Normalisation(0, 1, 3, Float.NaN, 0);
    Factor smoothed = new Smoothed(new RasView(ripple.volume(), 0), none, toWorld, sigmaVoxels);
    return Tiles.toArray(shape, List.of(smoothed), WORKERS);
  }

  private static Grid cube(int length) {
    return new Grid(new Shape(length, length, length), Affine.IDENTITY);
  }
}
