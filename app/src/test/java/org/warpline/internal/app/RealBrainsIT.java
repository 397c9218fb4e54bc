package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.warpline.internal.core.Json;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** The presets' promises, on NIREP na02 to na01 at full size. */
class RealBrainsIT {
  /** The Dice of Greedy's quick setting on this pair. */
  private static final double PEER_DICE = 0.6563;

  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({"fast, 0", "default, 0.035"})
  void beatsThePeerWithoutAFold(String preset, double margin) {
    Program.warpline("register", "--preset", preset, "--write", "inverse_error", "--out", out)
        .with("--fixed", brain("na01"), "--fixed-labels", brain("na01_seg"))
        .with("--moving", brain("na02"), "--moving-labels", brain("na02_seg"))
        .succeed();

    Map<String, Object> metrics = Json.read(out.resolve("metrics.json"));
    assertThat(Json.number(metrics, "dice_mean")).isGreaterThanOrEqualTo(PEER_DICE + margin);
    assertThat(metrics).containsEntry("folds", 0L).containsEntry("inverse_folds", 0L);
    assertThat(metrics).containsEntry("converged", true);
    assertThat(Json.number(metrics, "det_min_anatomy")).isGreaterThanOrEqualTo(0.05);
    assertThat(Json.number(metrics, "log_det_sd")).isLessThanOrEqualTo(0.45);
    assertThat(Json.number(metrics, "round_trip_mm_mean")).isLessThanOrEqualTo(0.1);
  }

  private static Path brain(String name) {
    return Require.shared("data/nirep/" + name + ".nii.gz");
  }
}
