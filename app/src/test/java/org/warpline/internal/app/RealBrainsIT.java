package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.testing.WrittenWarp;

/** The presets' promises, on NIREP na02 to na01 at full size. Greedy's quick setting has 0.656. */
class RealBrainsIT {
  private static final double TOLERATED_DICE_LOSS = 0.002;

  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({"fast, 0.6927", "default, 0.7159"})
  void keepsItsDiceWithoutAFold(String preset, double dice) {
    Program.warpline(
            "register",
            "--preset",
            preset,
            "--write",
            "warp,inverse_warp,inverse_error",
            "--out",
            out)
        .with("--fixed", brain("na01"), "--fixed-labels", brain("na01_seg"))
        .with("--moving", brain("na02"), "--moving-labels", brain("na02_seg"))
        .succeed();

    JsonObject metrics = JsonObject.read(out.resolve("metrics.json"));
    assertThat(metrics.number("dice_mean")).isGreaterThanOrEqualTo(dice - TOLERATED_DICE_LOSS);
    assertThat(WrittenWarp.read(out.resolve("warp.nii.gz")).folds()).isZero();
    assertThat(WrittenWarp.read(out.resolve("inverse_warp.nii.gz")).folds()).isZero();
    assertThat(metrics.toMap()).containsEntry("converged", true);
    assertThat(metrics.number("det_min_anatomy")).isGreaterThanOrEqualTo(0.05);
    assertThat(metrics.number("log_det_sd")).isLessThanOrEqualTo(0.45);
    assertThat(metrics.number("round_trip_mm_mean")).isLessThanOrEqualTo(0.1);
  }

  private static Path brain(String name) {
    return Require.shared("data/nirep/" + name + ".nii.gz");
  }
}
