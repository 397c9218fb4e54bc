package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.app.SmallPair.QUICK;
import static org.warpline.internal.app.SmallPair.call;
import static org.warpline.internal.app.SmallPair.contents;
import static org.warpline.internal.app.SmallPair.timeless;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.WrittenWarp;

@Tag("slow")
class RegisterTest {
  @TempDir Path dir;
  private SmallPair pair;
  private Path out;

  @BeforeEach
  void writePair() {
    pair = SmallPair.in(dir);
    out = dir.resolve("out");
  }

  @Test
  void theResultHasThePromisedFilesAndKeysAndBetterOverlap() {
    Outcome outcome = register(pair.images(), pair.labels(), "--preset=fast").expect(0);
    assertThat(outcome.out()).contains("mean Dice 0.", "0 folds", out + "/report.html");
    assertThat(contents(out))
        .containsOnlyKeys(
            "warped.nii.gz",
            "warped_labels.nii.gz",
            "warp.nii.gz",
            "inverse_warp.nii.gz",
            "affine.txt",
            "jacobian.nii.gz",
            "velocity.arrow",
            "report.html",
            "label_table.csv",
            "metrics.json");
    JsonObject metrics = metrics(out);
    assertThat(metrics.toMap())
        .containsKeys(
            "converged",
            "stop_reason",
            "newton_iterations",
            "hessian_matvecs",
            "mismatch_ratio",
            "det_min",
            "det_max",
            "folds",
            "ranks",
            "threads")
        .containsEntry("version", Provenance.version());
    assertThat(WrittenWarp.read(out.resolve("warp.nii.gz")).folds()).isZero();
    assertThat(WrittenWarp.read(out.resolve("warp.nii.gz")).jacobianMinimum())
        .isCloseTo(metrics.number("det_min"), within(1e-4));
    assertThat(metrics.object("seconds").toMap())
        .containsKeys("total", "solve", "fft_compute", "fft_comm", "interp_compute", "interp_comm");
    assertThat(metrics.object("settings").toMap()).containsEntry("preset", "fast");
    assertThat(metrics.object("inputs").object("moving_labels").toMap())
        .containsEntry("sha256", Provenance.sha256(pair.movingLabels()));

    register(pair.images(), pair.labels(), "--no-affine", "--iterations=0").expect(0);
    assertThat(metrics.number("dice_mean")).isGreaterThan(metrics(out).number("dice_mean") + 0.1);
  }

  @Test
  void theThreeCommandsGiveTheSameBytesOnAnyThreads() {
    List<String> fixedMask = List.of("--fixed-mask=" + pair.fixedLabels());
    List<String> solve = List.of("--iterations=2", "--distance=ncc");
    register(pair.images(), pair.labels(), fixedMask, solve, "--write=all", "--threads=3")
        .expect(0);
    Path prepared = dir.resolve("prepared");
    Path solved = dir.resolve("solved");
    Path staged = dir.resolve("staged");
    call("warpline-preprocess", pair.images(), fixedMask, "--out", prepared, "--threads=1")
        .expect(0);
    call("warpline-solve", "--prepared", prepared, solve, "--out", solved, "--threads=1").expect(0);
    call(
            "warpline-postprocess",
            pair.images(),
            pair.labels(),
            fixedMask,
            "--write=all",
            "--prepared",
            prepared,
            "--solved",
            solved,
            "--out",
            staged,
            "--threads=1")
        .expect(0);
    assertThat(timeless(out)).hasSizeGreaterThan(12).isEqualTo(timeless(staged));
    assertThat(metrics(out).keys()).isEqualTo(metrics(staged).keys());
    assertThat(metrics(out).object("settings")).isEqualTo(metrics(staged).object("settings"));
  }

  @Test
  void theStagesRecordEveryInputAsRegisterDoes() {
    Path earlier = dir.resolve("earlier");
    call("warpline", "register", pair.images(), QUICK, "--write=affine,velocity", "--out", earlier)
        .expect(0);
    List<Object> fixed = List.of("--fixed", pair.fixed(), "--fixed", pair.fixed());
    List<Object> moving =
        List.of(
            "--moving",
            pair.moving(),
            "--moving",
            pair.movingLabels(),
            "--moving-mask",
            pair.movingLabels(),
            "--no-affine",
            "--initial-affine",
            earlier.resolve("affine.txt"));
    List<Object> solve =
        List.of(
            "--levels=1",
            "--iterations=1",
            "--initial-velocity",
            earlier.resolve("velocity.arrow"));
    register(fixed, moving, solve, "--write=affine").expect(0);

    Path reference = dir.resolve("reference");
    Path prepared = dir.resolve("prepared");
    Path solved = dir.resolve("solved");
    Path staged = dir.resolve("staged");
    call("warpline-preprocess", "reference", fixed, "--out", reference).expect(0);
    call("warpline-preprocess", "--prepared-reference", reference, moving, "--out", prepared)
        .expect(0);
    call("warpline-solve", "--prepared", prepared, solve, "--out", solved).expect(0);
    List<Object> stages = List.of("--prepared", prepared, "--solved", solved, "--out", staged);
    call("warpline-postprocess", pair.images(), stages, "--write=affine").expect(0);

    assertThat(metrics(staged).object("inputs").keys())
        .containsExactlyInAnyOrder(
            "fixed",
            "fixed_2",
            "moving",
            "moving_2",
            "moving_mask",
            "initial_affine",
            "initial_velocity");
    assertThat(metrics(staged).object("inputs")).isEqualTo(metrics(out).object("inputs"));
  }

  @Test
  void aSecondChannelCountsAndIsRecorded() {
    register(pair.images(), QUICK, "--write=warp").expect(0);
    Map<String, String> single = timeless(out);
    register(
            pair.images(),
            "--fixed",
            pair.fixedLabels(),
            "--moving",
            pair.movingLabels(),
            "--channel-weights=1,2",
            QUICK,
            "--write=warp")
        .expect(0);
    assertThat(timeless(out)).isNotEqualTo(single);
    assertThat(metrics(out).object("inputs").toMap())
        .containsOnlyKeys("fixed", "moving", "fixed_2", "moving_2");
  }

  @Test
  void aRerunWithOtherOutputsLeavesNoneOfTheOld() throws IOException {
    register(pair.images(), pair.labels(), QUICK, "--write=all").expect(0);
    Files.writeString(out.resolve("notes.txt"), "mine");
    register(pair.images(), QUICK, "--write=warp").expect(0);
    assertThat(contents(out)).containsOnlyKeys("warp.nii.gz", "metrics.json", "notes.txt");
  }

  @Test
  void whatIsLeftOfAResultIsRefusedBeforeTheVoxelsAreRead() throws IOException {
    Files.createDirectory(out);
    Files.writeString(out.resolve("jacobian.nii.gz"), "old");
    byte[] whole = Files.readAllBytes(pair.moving());
    Path cutOff = Files.write(dir.resolve("cut.nii.gz"), Arrays.copyOf(whole, whole.length - 20));
    assertThat(
            register("--fixed", pair.fixed(), "--moving", cutOff, "--write=warp").expect(2).err())
        .contains("no metrics.json", "jacobian.nii.gz");
    register(pair.images(), QUICK, "--write=jacobian").expect(0);
  }

  @Test
  void carriedLabelsGoWithTheirResultButAnAtlasOfTheirNameStays() throws IOException {
    Path labels = Files.createDirectory(out).resolve("reference_labels.nii.gz");
    Files.writeString(labels, "carried");
    Json.write(out.resolve("metrics.json"), Map.of("inputs", Map.of("reference_labels", Map.of())));
    register(pair.images(), QUICK, "--write=affine").expect(0);
    assertThat(labels).doesNotExist();
    Files.writeString(labels, "mine");
    register(pair.images(), QUICK, "--write=affine").expect(0);
    assertThat(labels).hasContent("mine");
  }

  @Test
  void inputsMayLieInTheResultFolderButAreNeverReplaced() {
    Map<String, String> inputs = contents(dir);
    out = dir;
    register(pair.images(), pair.labels(), QUICK).expect(0);
    Map<String, String> result = contents(dir);
    assertThat(result).containsAllEntriesOf(inputs);
    for (Outcome refused :
        List.of(
            register(
                "--fixed", pair.fixed(), "--moving", dir.resolve("warped.nii.gz"), "--write=warp"),
            register(pair.images(), "--initial-affine", dir.resolve("affine.txt")),
            register(pair.images(), "--initial-velocity", dir.resolve("velocity.arrow")))) {
      assertThat(refused.expect(2).err()).contains("this input would be replaced");
    }
    assertThat(contents(dir)).isEqualTo(result);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--fixed-labels",
        "--moving-labels",
        "--fixed-mask",
        "--moving-mask",
        "--initial-affine",
        "--initial-velocity"
      })
  void aMissingOrCutOffInputIsNamedAndLeavesNoFolder(String option) throws IOException {
    byte[] whole = Files.readAllBytes(pair.moving());
    Path cutOff = Files.write(dir.resolve("cut.nii.gz"), Arrays.copyOf(whole, whole.length / 2));
    for (Path bad : List.of(dir.resolve("missing.nii.gz"), cutOff, dir)) {
      assertThat(register(pair.images(), option, bad).expect(2).err())
          .startsWith("error: " + bad + ": ");
      assertThat(out).doesNotExist();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--write=wrap, no output 'wrap'",
    "--write=warped_labels, needs --moving-labels",
    "--beta=-1, --beta must be",
    "'--channel-weights=1,2', --channel-weights",
    "--fixed=second.nii, equally often",
    "--ranks=0, --ranks must be",
    "--checkpoint=/dev/null/below, /dev/null/below"
  })
  void aWrongOptionIsRefusedBeforeAnImageIsOpened(String option, String cause) {
    assertThat(register("--fixed=none.nii", "--moving=none.nii", option).expect(2).err())
        .contains(cause);
  }

  @Test
  void anEmptyOutIsNotTheCurrentFolder() {
    assertThat(call("warpline", "register", pair.images(), "--out", "").expect(2).err())
        .contains("empty");
  }

  private Outcome register(Object... arguments) {
    return call("warpline", "register", "--out", out, List.of(arguments));
  }

  private static JsonObject metrics(Path folder) {
    return JsonObject.read(folder.resolve("metrics.json"));
  }
}
