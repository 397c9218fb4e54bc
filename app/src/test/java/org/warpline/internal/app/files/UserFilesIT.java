package org.warpline.internal.app.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.app.register.RegisterCommand;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.ImageStatistics;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.postprocess.PostprocessCommand;
import org.warpline.internal.postprocess.apply.ApplyCommand;
import org.warpline.internal.preprocess.PreprocessCommand;
import org.warpline.internal.solver.SolveCommand;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.testing.WrittenWarp;

/** The kinds of input that go wrong in other tools, through the commands that take them. */
class UserFilesIT {
  private static final int SIZE = 36;
  private static final String OUTPUTS = "warped,warped_labels,warp,jacobian";

  @TempDir static Path folder;

  @BeforeAll
  static void writeFilesAndRegisterThePlainPair() {
    try (Workers workers = new Workers(2)) {
      Phantom.reference(SIZE).write(file("fixed.nii"), file("fixed_labels.nii"), workers);
      Phantom.subject(SIZE, 1).write(file("moving.nii"), file("moving_labels.nii"), workers);
    }
    Path script = Checkout.root().resolve("app/src/test/python/write_user_files.py");
    Program.of(Require.python("nibabel", "scipy"), script, folder).succeed();
    register("plain", "fixed", "moving", "fixed_labels", "moving_labels");
    run(new PreprocessCommand(), "--fixed @fixed.nii --moving @moving.nii --out @prep").expect(0);
    run(new SolveCommand(), "--prepared @prep --preset fast --out @solved").expect(0);
  }

  @ParameterizedTest
  @CsvSource({"disagreeing, disagree", "skewed, skewed"})
  void aDoubtfulSformGivesWayToTheQformWithAWarning(String moving, String cause)
      throws IOException {
    Outcome registered = register(moving, "fixed", moving, "fixed_labels", "moving_labels");
    Outcome applied = apply("--input @" + moving + ".nii --out @applied.nii.gz").expect(0);

    for (Outcome outcome : List.of(registered, applied)) {
      assertThat(outcome.err()).contains(moving + ".nii", cause, "using the qform");
    }
    assertThat(meanDistanceFromPlainVoxels(moving)).isLessThan(0.001);
    assertThat(values("applied.nii.gz"))
        .containsExactly(values("plain/warped.nii.gz"), within(0.1f));
  }

  @ParameterizedTest
  @CsvSource({"uncoded, neither qform nor sform", "elsewhere, ''"})
  void imagesOnUnlikeGridsRegisterAsTheyAre(String kind, String warning) {
    Outcome outcome =
        register(kind, "fixed", kind + "_moving", "fixed_labels", kind + "_moving_labels");

    assertThat(outcome.err()).contains(warning);
    assertThat(metric(kind, "dice_mean")).isGreaterThan(metric("plain", "dice_mean") - 0.05);
  }

  @Test
  void originsThatDifferByRoundingAreOneGrid() {
    register("nudged", "fixed", "moving", "nudged_fixed_labels", "moving_labels");
    assertThat(metric("nudged", "dice_mean")).isEqualTo(metric("plain", "dice_mean"));

    register("nudged", "nudged_fixed", "moving", "fixed_labels", "moving_labels");
    assertThat(meanDistanceFromPlainVoxels("nudged")).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"oblique, 1.0", "stretched, 1.1"})
  void theJacobianOnAnObliqueFlippedGridIsInWorldSpace(String moving, double expected) {
    InProcess.register(file("oblique.nii"), file(moving + ".nii"), file("j"), "--write", "jacobian")
        .expect(0);
    ImageStatistics jacobian = statistics("j/jacobian.nii.gz");

    assertThat(jacobian.min()).isCloseTo(expected, within(0.05));
    assertThat(jacobian.max()).isCloseTo(expected, within(0.05));
    assertThat(jacobian.sum() / values("oblique.nii").length).isCloseTo(expected, within(0.005));
  }

  @ParameterizedTest
  @ValueSource(strings = {"thick", "cropped"})
  void thickSlicesOrAnatomyCutByTheEdgeLeaveTheMapAsItWas(String kind) {
    String labels = kind + "_fixed_labels";
    register(kind, kind + "_fixed", "moving", labels, "moving_labels");

    assertThat(WrittenWarp.read(file(kind).resolve("warp.nii.gz")).folds()).isZero();
    assertThat(meanDistanceVoxels(kind, "plain", labels + ".nii")).isLessThan(1 / 3.0);
  }

  @Test
  void holesAndAFewBrightVoxelsDoNotReachTheWarp() {
    Outcome outcome = register("spoilt", "fixed", "spoilt", "fixed_labels", "moving_labels");

    assertThat(outcome.err()).contains("spoilt.nii", "NaN or infinite");
    assertThat(statistics("spoilt/warp.nii.gz").nonFinite()).isZero();
    assertThat(statistics("spoilt/warped.nii.gz").nonFinite()).isZero();
    assertThat(meanDistanceFromPlainVoxels("spoilt")).isLessThan(0.1);
  }

  @Test
  void theAirOfACtFillsWhatTheMovingImageLacks() {
    register("ct", "ct_fixed", "ct_moving", "fixed_labels", "moving_labels");
    apply("--input @ct_moving.nii --out @ct_applied.nii").expect(0);

    assertThat(meanDistanceFromPlainVoxels("ct")).isLessThan(0.1);
    for (String warped : List.of("ct/warped.nii.gz", "ct_applied.nii")) {
      float[] values = values(warped);
      for (int rowStart = 0; rowStart < values.length; rowStart += SIZE) {
        assertThat(values[rowStart]).isLessThan(-900);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"large_ids, 614454276", "float_labels, 0", "reordered_labels, 0"})
  void labelsKeepTheirIdsWhateverTheirTypeOrGrid(String labels, long offset) {
    register(labels, "fixed", "moving", "fixed_labels", labels);
    apply("--labels --input @" + labels + ".nii --out @applied_labels.nii").expect(0);

    long[] expected =
        LongStream.of(ids("plain/warped_labels.nii.gz"))
            .map(id -> id == 0 ? 0 : id + offset)
            .toArray();
    assertThat(ids(labels + "/warped_labels.nii.gz")).isEqualTo(expected);
    assertThat(ids("applied_labels.nii")).isEqualTo(expected);
  }

  @Test
  void aMaskOnAnotherGridMeansTheSame() {
    for (String mask : List.of("mask", "reordered_mask")) {
      InProcess.register(
              file("fixed.nii"),
              file("moving.nii"),
              file(mask),
              "--fixed-mask",
              file(mask + ".nii"),
              "--write",
              "warp")
          .expect(0);
    }
    assertThat(meanDistanceVoxels("mask", "reordered_mask", "mask.nii")).isLessThan(0.001);
    assertThat(meanDistanceFromPlainVoxels("mask")).isGreaterThan(0.001);
  }

  @Test
  void applyWarpsEachVolumeOfASeries() {
    apply("--input @series.nii --out @warped_series.nii").expect(0);
    float[] first = values("plain/warped.nii.gz");

    assertThat(values("warped_series.nii")).containsExactly(first, within(0.1f));
    IntStream.range(0, first.length).forEach(i -> first[i] *= 2);
    assertThat(InProcess.values(file("warped_series.nii"), 1)).containsExactly(first, within(0.2f));
  }

  @Test
  void theSameCommandTwiceGivesTheSameBytes() throws IOException {
    register("again", "fixed", "moving", "fixed_labels", "moving_labels");
    for (String output : OUTPUTS.split(",", -1)) {
      String name = "/" + output + ".nii.gz";
      assertThat(Files.mismatch(file("plain" + name), file("again" + name))).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "flat.nii, 2D",
    "rgb.nii, RGB",
    "complex.nii, complex",
    "matrix.dconn.nii, CIFTI",
    "lonely.hdr, lonely.img is missing",
    "cut.nii.gz, cut off",
    "dicom, dcm2niix",
    "absent.nii, no such file",
    "series.nii, 4D",
    "constant.nii, constant"
  })
  void whatCannotBeUsedIsRefusedInEveryRole(String name, String cause) {
    String pair = "--fixed @fixed.nii --moving @moving.nii --out @refused ";
    String stages = "--prepared @prep --solved @solved ";
    List<Outcome> outcomes = new ArrayList<>();
    for (String image : List.of("fixed.nii", "moving.nii")) {
      outcomes.add(run(new RegisterCommand(), pair.replace(image, name)));
      outcomes.add(run(new PreprocessCommand(), pair.replace(image, name)));
    }
    if (!cause.equals("constant")) {
      for (String role : List.of("fixed-labels", "moving-labels", "fixed-mask", "moving-mask")) {
        outcomes.add(run(new RegisterCommand(), pair + "--" + role + " @" + name));
      }
      outcomes.add(run(new PostprocessCommand(), stages + pair.replace("moving.nii", name)));
    }
    if (!cause.equals("constant") && !cause.equals("4D")) {
      outcomes.add(apply("--out @refused.nii --input @" + name));
      outcomes.add(apply("--out @refused.nii --labels --input @" + name));
    }

    for (Outcome outcome : outcomes) {
      assertThat(outcome.expect(2).err())
          .as(outcome.command())
          .contains(name, cause)
          .hasLineCount(1);
    }
    assertThat(file("refused")).doesNotExist();
    assertThat(file("refused.nii")).doesNotExist();
  }

  private static Path file(String name) {
    return folder.resolve(name);
  }

  /** A word that starts with @ is a file of the folder. */
  private static Outcome run(Object command, String line) {
    return InProcess.run(
        command,
        Arrays.stream(("--quiet " + line).split(" "))
            .map(word -> word.startsWith("@") ? file(word.substring(1)).toString() : word)
            .toList());
  }

  private static Outcome apply(String line) {
    return run(new ApplyCommand(), "--transform @plain " + line);
  }

  private static Outcome register(
      String out, String fixed, String moving, String fixedLabels, String movingLabels) {
    String line =
        "--fixed @%s.nii --moving @%s.nii --fixed-labels @%s.nii --moving-labels @%s.nii --out @%s"
            .formatted(fixed, moving, fixedLabels, movingLabels, out);
    return run(new RegisterCommand(), line + " --preset fast --write " + OUTPUTS).expect(0);
  }

  private static double metric(String result, String key) {
    return JsonObject.read(file(result).resolve("metrics.json")).number(key);
  }

  private static float[] values(String name) {
    return InProcess.values(file(name), 0);
  }

  private static ImageStatistics statistics(String name) {
    return ImageStatistics.of(ImageFiles.header(file(name)));
  }

  private static long[] ids(String name) {
    LabelVolume labels = ImageFiles.loadLabels(file(name), new Scratch(), Progress.SILENT);
    return LongStream.range(0, labels.grid().shape().voxels())
        .map(i -> labels.id((int) labels.indices().at(0, i)))
        .toArray();
  }

  private static double meanDistanceFromPlainVoxels(String result) {
    return meanDistanceVoxels("plain", result, "fixed_labels.nii");
  }

  private static double meanDistanceVoxels(String result, String other, String mask) {
    double[] distancesMm = InProcess.distancesMm(file(result), file(other), values(mask));
    double spacingMm = ImageFiles.header(file("fixed.nii")).grid().spacingMm(0);
    return Arrays.stream(distancesMm).average().orElseThrow() / spacingMm;
  }
}
