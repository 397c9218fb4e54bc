package org.warpline.internal.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.warpline.internal.app.SmallPair.call;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.api.Point;
import org.warpline.api.Result;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Region;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.testing.Checkout;
import picocli.CommandLine;

/**
 * What users of release 1.0.0 type, call, read and have stored. That release wrote the lists and
 * the folders: never write them anew. Only the workflow calls "warpline pipeline", so its flags are
 * free to change.
 */
class ReleasedSurfaceTest {
  private static final Path RELEASE =
      Checkout.root().resolve("app/src/test/resources/release-1.0.0");
  private static final Path FIXED = RELEASE.resolve("fixed.nii.gz");
  private static final Path MOVING = RELEASE.resolve("moving.nii.gz");
  private static final List<String> PAIR =
      List.of(
          "--fixed=" + FIXED,
          "--moving=" + MOVING,
          "--fixed-labels=" + RELEASE.resolve("fixed_labels.nii.gz"),
          "--moving-labels=" + RELEASE.resolve("moving_labels.nii.gz"));
  private static final List<String> GRID = List.of("--preset=fast", "--grid-points=4096");
  private static final JsonObject METRICS = JsonObject.read(RELEASE.resolve("result/metrics.json"));

  @TempDir Path dir;

  @Test
  void everyFlagIsThere() throws IOException {
    for (var command : listed("flags.txt").entrySet()) {
      String[] words = command.getKey().split(" ", -1);
      CommandLine model = Launchers.model(words[0]);
      CommandLine found = words.length == 1 ? model : model.getSubcommands().get(words[1]);
      assertThat(found).as(command.getKey()).isNotNull();
      assertThat(found.getCommandSpec().optionsMap().keySet())
          .as(command.getKey())
          .containsAll(command.getValue());
    }
  }

  @Test
  void everyParameterOfThePipelineIsThereWithItsChoices() throws IOException {
    JsonObject groups =
        JsonObject.read(Checkout.root().resolve("nextflow_schema.json")).object("$defs");
    JsonObject rules =
        groups.keys().stream()
            .map(group -> groups.object(group, "properties"))
            .reduce(JsonObject.EMPTY, JsonObject::with);
    for (var parameter : listed("parameters.txt").entrySet()) {
      assertThat(rules.keys()).contains(parameter.getKey());
      if (!parameter.getValue().isEmpty()) {
        assertThat(rules.list(String.class, parameter.getKey(), "enum"))
            .containsAll(parameter.getValue());
      }
    }
  }

  @Test
  void everyMemberOfTheApiIsThere() throws IOException, ClassNotFoundException {
    for (String line : Files.readAllLines(RELEASE.resolve("api.txt"))) {
      String[] member = line.split(": ", 2);
      Class<?> type = Class.forName("org.warpline.api." + member[0]);
      Stream<String> code =
          Stream.<Executable[]>of(type.getDeclaredMethods(), type.getConstructors())
              .flatMap(Stream::of)
              .map(Executable::toGenericString);
      Stream<String> all =
          Stream.concat(code, Stream.of(type.getFields()).map(Field::toGenericString));
      assertThat(all.map(text -> text.replace("org.warpline.api.", "").replace(" final ", " ")))
          .contains(member[1]);
    }
  }

  @Test
  void everyOutputAndEveryKeyOfTheMetricsIsWritten() throws IOException {
    List<String> files = Files.readAllLines(RELEASE.resolve("outputs.txt"));
    String names =
        files.stream().map(file -> file.replaceFirst("\\..*", "")).collect(Collectors.joining(","));
    call("warpline", "register", PAIR, GRID, "--distance=ssd", "--write", names, "--out", dir)
        .expect(0);

    assertThat(Folders.names(dir)).containsExactlyInAnyOrderElementsOf(files);
    assertThat(keys("", JsonObject.read(dir.resolve("metrics.json")).toMap()))
        .containsAll(keys("", METRICS.toMap()).toList());
  }

  @Test
  void itsResultOpensAndApplies() {
    Path result = RELEASE.resolve("result");
    Path warped = dir.resolve("warped.nii.gz");
    call("warpline", "apply", "--transform", result, "--input", MOVING, "--out", warped).expect(0);
    assertThat(values(warped))
        .containsExactly(values(result.resolve("warped.nii.gz")), within(0.5f));

    Result opened = Result.open(result);
    assertThat(opened.metric("dice_mean")).hasValue(METRICS.number("dice_mean"));
    assertThat(opened.isDoubtful()).isFalse();
    Point there = opened.mapping().applyToPoints(List.of(new Point(6, 6, 6))).getFirst();
    assertThat(opened.mapping().inverse().applyToPoints(List.of(there)).getFirst().x())
        .isCloseTo(6, within(1.0));
  }

  @Test
  void itsSolvedFolderGivesItsResult() {
    JsonObject metrics = postprocess(RELEASE.resolve("prepared"), RELEASE.resolve("solved"));

    assertThat(metrics.number("dice_mean")).isCloseTo(METRICS.number("dice_mean"), within(1e-3));
    assertThat(metrics.list(Object.class, "history"))
        .isEqualTo(METRICS.list(Object.class, "history"));
    assertThat(values(dir.resolve("out/warped.nii.gz")))
        .containsExactly(values(RELEASE.resolve("result/warped.nii.gz")), within(0.5f));
  }

  @Test
  void itsPreparedFolderIsSolvedAlsoFromItsVelocity() {
    Path prepared = RELEASE.resolve("prepared");
    assertThat(solveAndPostprocess(prepared).number("mismatch_ratio"))
        .isCloseTo(METRICS.number("mismatch_ratio"), within(0.02));
    assertThat(
            solveAndPostprocess(
                    prepared,
                    "--iterations=0",
                    "--initial-velocity=" + RELEASE.resolve("result/velocity.arrow"))
                .number("mismatch_ratio"))
        .isCloseTo(METRICS.number("mismatch_ratio"), within(0.02));
  }

  @Test
  void itsPreparedReferenceTakesANewScan() {
    Path prepared = dir.resolve("prepared");
    call(
            "warpline-preprocess",
            "--prepared-reference",
            RELEASE.resolve("reference"),
            "--moving",
            MOVING,
            GRID,
            "--out",
            prepared)
        .expect(0);
    assertThat(solveAndPostprocess(prepared).number("correlation_after"))
        .isCloseTo(METRICS.number("correlation_after"), within(0.02));
  }

  @Test
  void itsSummaryJoinsACohortWithEveryFileAndColumn() throws IOException {
    Path sheet = RELEASE.resolve("samples.csv");
    call(
            "warpline-postprocess",
            "cohort",
            "--samples",
            sheet,
            "--manifest",
            sheet,
            "--reference",
            FIXED,
            "--out",
            dir)
        .expect(0);

    for (var file : listed("cohort.txt").entrySet()) {
      assertThat(dir.resolve(file.getKey())).exists();
      if (!file.getValue().isEmpty()) {
        assertThat(dir.resolve(file.getKey()))
            .content()
            .startsWith(String.join(",", file.getValue()));
      }
    }
    assertThat(JsonObject.read(dir.resolve("cohort.json")).number("pooled")).isEqualTo(1);
  }

  private JsonObject solveAndPostprocess(Path prepared, String... options) {
    Path solved = dir.resolve("solved");
    call(
            "warpline-solve",
            "--prepared",
            prepared,
            "--preset=fast",
            List.of(options),
            "--out",
            solved)
        .expect(0);
    return postprocess(prepared, solved);
  }

  private JsonObject postprocess(Path prepared, Path solved) {
    Path out = dir.resolve("out");
    call(
            "warpline-postprocess",
            PAIR,
            "--prepared",
            prepared,
            "--solved",
            solved,
            "--write=warped",
            "--out",
            out)
        .expect(0);
    return JsonObject.read(out.resolve("metrics.json"));
  }

  /** Every key with those that lead to it, and the kind of its value. */
  private static Stream<String> keys(String place, Object value) {
    return switch (value) {
      case Map<?, ?> members ->
          members.entrySet().stream()
              .flatMap(each -> keys(place + "/" + each.getKey(), each.getValue()));
      case List<?> elements ->
          Stream.concat(
              Stream.of(place + ": list"),
              elements.stream().flatMap(each -> keys(place, each)).distinct());
      default -> Stream.of(place + ": " + (value instanceof Number ? "number" : value.getClass()));
    };
  }

  /** Lines of the form "name: word word". */
  private static Map<String, List<String>> listed(String file) throws IOException {
    Map<String, List<String>> lists = new LinkedHashMap<>();
    for (String line : Files.readAllLines(RELEASE.resolve(file))) {
      List<String> words = List.of(line.substring(line.indexOf(':')).split(" ", -1));
      lists.put(line.substring(0, line.indexOf(':')), words.subList(1, words.size()));
    }
    assertThat(lists).isNotEmpty();
    return lists;
  }

  private static float[] values(Path image) {
    try (Scratch scratch = new Scratch()) {
      Volume volume = ImageFiles.loadScalar(image, scratch, Progress.SILENT);
      float[] values = new float[(int) volume.shape().voxels()];
      volume.read(0, Region.whole(volume.shape()), values);
      return values;
    }
  }
}
