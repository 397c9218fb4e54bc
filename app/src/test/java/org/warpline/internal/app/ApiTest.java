package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.app.SmallPair.call;
import static org.warpline.internal.app.SmallPair.timeless;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.api.Distance;
import org.warpline.api.Interpolation;
import org.warpline.api.Listener;
import org.warpline.api.Mapping;
import org.warpline.api.Point;
import org.warpline.api.Preset;
import org.warpline.api.Registration;
import org.warpline.api.Result;
import org.warpline.api.WarplineException;

@Tag("slow")
class ApiTest {
  @TempDir Path dir;
  private SmallPair pair;
  private Registration quick;

  @BeforeEach
  void writePair() {
    pair = SmallPair.in(dir);
    quick =
        Registration.of(pair.fixed(), pair.moving())
            .option("--no-affine", "true")
            .option("--levels", "1")
            .option("--iterations", "2");
  }

  @Test
  void itWritesWhatTheCommandWrites() {
    Path byCommand = dir.resolve("command");
    call("warpline", pair.register(byCommand), "--preset=fast", "--distance=lncc").expect(0);
    List<Double> fractions = new CopyOnWriteArrayList<>();
    Result result =
        quick
            .fixedLabels(pair.fixedLabels())
            .movingLabels(pair.movingLabels())
            .preset(Preset.ACCURATE)
            .preset(Preset.FAST)
            .distance(Distance.LNCC)
            .threads(1)
            .listener(
                new Listener() {
                  @Override
                  public void progress(double fraction, String activity) {
                    fractions.add(fraction);
                  }
                })
            .run(dir.resolve("api"));
    assertThat(timeless(result.folder())).isEqualTo(timeless(byCommand));
    assertThat(result.metric("dice_mean").orElseThrow()).isBetween(0.1, 1.0);
    assertThat(fractions).startsWith(0.0).endsWith(1.0);
  }

  @Test
  void callsAtOnceDoNotDisturbEachOther() {
    List<Result> results =
        List.of("a", "b", "c").parallelStream().map(name -> quick.run(dir.resolve(name))).toList();
    assertThat(results.stream().map(result -> timeless(result.folder())).distinct()).hasSize(1);
    assertThat(results.getFirst().metric("dice_mean")).isEmpty();
  }

  @Test
  void aMappingResamplesAsTheRegistrationDid() {
    Result result = quick.movingLabels(pair.movingLabels()).run(dir.resolve("out"));
    Path image = dir.resolve("image.nii.gz");
    Path labels = dir.resolve("labels.nii.gz");
    result.mapping().applyToImage(pair.moving(), image, Interpolation.LINEAR);
    result.mapping().applyToLabels(pair.movingLabels(), labels);
    assertThat(image).hasSameBinaryContentAs(result.folder().resolve("warped.nii.gz"));
    assertThat(labels).hasSameBinaryContentAs(result.folder().resolve("warped_labels.nii.gz"));
  }

  /** The file takes a fixed point 1, 2, 3 mm to the left, back and top, in ITK's LPS. */
  @Test
  void pointsGoFromMovingToFixedInRas() throws IOException {
    Path shift =
        Files.writeString(
            dir.resolve("shift.txt"),
            """
            #Insight Transform File V1.0
            Transform: AffineTransform_double_3_3
            Parameters: 1 0 0 0 1 0 0 0 1 1 2 3
            FixedParameters: 0 0 0
            """);
    List<Point> start = List.of(new Point(10, 10, 10));
    assertThat(Mapping.open(shift).applyToPoints(start)).containsExactly(new Point(11, 12, 7));
    assertThat(Mapping.open(shift, shift).inverse().applyToPoints(start).getFirst().z())
        .isCloseTo(16, within(1e-12));
    Mapping.open(shift).onto(pair.fixed()).applyToLabels(pair.movingLabels(), dir.resolve("l.nii"));
    assertThat(dir.resolve("l.nii")).isNotEmptyFile();
  }

  @Test
  void whatIsWrongIsNamed() {
    Path out = dir.resolve("out");
    Path missing = dir.resolve("missing.nii");
    assertBadInput(() -> Registration.of(pair.fixed(), missing).run(out), "missing.nii");
    assertBadInput(() -> quick.option("--bta", "1").run(out), "--bta");
    assertBadInput(() -> quick.threads(0).run(out), "--threads");
    assertBadInput(() -> Result.open(out), "metrics.json");
    assertBadInput(() -> Mapping.open(missing), "missing.nii");
  }

  private static void assertBadInput(Runnable call, String named) {
    assertThatExceptionOfType(WarplineException.class)
        .isThrownBy(call::run)
        .withMessageContaining(named)
        .extracting(WarplineException::reason)
        .isEqualTo(WarplineException.Reason.BAD_INPUT);
  }
}
