package org.warpline.internal.app.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** One brain, saved in 18 ways, registers to the same warp. */
class EighteenFormsIT {
  /** Every 10th voxel of 1 mm. */
  private static final int SPACING_MM = 10;

  /** Warps are rounded, so this must allow one step of theirs in each component. */
  private static final double SAME_WITHIN_MM = SPACING_MM / 64.0;

  @TempDir static Path folder;

  @BeforeAll
  static void resave() {
    for (String brain : List.of("na01", "na02")) {
      Program.writeEquivalentFiles(
          Require.shared("data/nirep/" + brain + ".nii.gz"), folder.resolve(brain), SPACING_MM);
    }
  }

  @ParameterizedTest(name = "as the fixed image: {0}")
  @ValueSource(booleans = {true, false})
  void everyFormGivesTheWarpOfThePlainOne(boolean asFixed) throws IOException {
    Path fixed = folder.resolve("na01/plain.nii.gz");
    Path moving = folder.resolve("na02/plain.nii.gz");
    Path plain = folder.resolve("plain");
    InProcess.register(fixed, moving, plain, "--write", "warp").expect(0);
    float[] everywhere = InProcess.values(fixed, 0);
    Arrays.fill(everywhere, 1);
    List<Path> forms;
    try (Stream<Path> files = Files.list(folder.resolve(asFixed ? "na01" : "na02"))) {
      forms = files.filter(file -> !file.toString().endsWith(".img")).sorted().toList();
    }

    assertThat(forms).hasSize(18);
    SoftAssertions all = new SoftAssertions();
    for (Path form : forms) {
      Path result = folder.resolve("result");
      InProcess.register(asFixed ? form : fixed, asFixed ? moving : form, result, "--write", "warp")
          .expect(0);
      double greatestMm =
          Arrays.stream(InProcess.distancesMm(plain, result, everywhere)).max().orElseThrow();
      all.assertThat(greatestMm).as("%s", form).isLessThan(SAME_WITHIN_MM);
    }
    all.assertAll();
  }
}
