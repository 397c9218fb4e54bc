package org.warpline.internal.app.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.phantom.Phantom;
import org.warpline.internal.phantom.Phantoms;

/**
 * The study of {@code make demo}, with real registrations: the patients' left thalamus is smaller.
 */
@Tag("slow")
class PhantomStudyTest {
  private static final int BRAINS = 10;
  private static final String SHRUNKEN = Integer.toString(Phantom.SHRUNKEN_LABEL);

  @TempDir private static Path folder;

  private static Stages stages() {
    return new Stages(folder, "fast");
  }

  private static String name(int number) {
    return String.format(Locale.ROOT, "sub-%02d", number);
  }

  @BeforeAll
  static void registerAndAnalyse() throws IOException {
    try (Workers workers = new Workers(2)) {
      Phantoms.write(
          folder, new Phantoms.Specification(64, BRAINS, 1, true), workers, Progress.SILENT);
    }
    Stages stages = stages();
    List<String> manifest = new ArrayList<>(List.of("sample,summary"));
    for (int number = 1; number <= BRAINS + 1; number++) {
      String summary = "summaries/" + name(number);
      stages.register(
          Phantoms.REFERENCE,
          name(number),
          List.of(
              "--write=affine",
              stages.file("--summary", summary),
              stages.file("--reference-labels", Phantoms.REFERENCE_LABELS)));
      manifest.add(name(number) + "," + summary);
    }
    Files.write(folder.resolve("manifest.csv"), manifest);
    analyse(Phantoms.SAMPLESHEET, "cohort");
  }

  private static void analyse(String samplesheet, String out) {
    Stages stages = stages();
    stages.postprocess(
        "cohort",
        stages.file("--samples", samplesheet),
        stages.file("--manifest", "manifest.csv"),
        stages.file("--reference", Phantoms.REFERENCE),
        stages.file("--reference-labels", Phantoms.REFERENCE_LABELS),
        stages.file("--out", out));
  }

  private static List<Map<String, String>> table(String file) {
    Sheet sheet = Sheet.read(folder.resolve(file), List.of(), 1000);
    return sheet.rows().stream()
        .map(
            row ->
                sheet.columns().stream()
                    .collect(Collectors.toMap(name -> name, name -> row.cell(sheet.column(name)))))
        .toList();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.getOrDefault(column, ""));
  }

  @Test
  void theVoxelsOfTheSmallerStructureAreFoundAndNoOthers() {
    assertThat(table("cohort/clusters.csv"))
        .filteredOn(cluster -> "group".equals(cluster.get("term")))
        .isNotEmpty()
        .allMatch(cluster -> SHRUNKEN.equals(cluster.get("label")))
        .allMatch(cluster -> number(cluster, "percent_change") < 0);
  }

  @Test
  void itsVolumeIsMeasuredWithinThreePoints() {
    List<Map<String, String>> significant =
        table("cohort/regions.csv").stream()
            .filter(region -> number(region, "p_fwe") < 0.05)
            .toList();
    assertThat(significant).extracting(region -> region.get("label")).containsExactly(SHRUNKEN);
    assertThat(number(significant.getFirst(), "percent_change")).isCloseTo(-15, within(3.0));
  }

  @Test
  void nothingIsFoundWhenTheGroupsAreShuffled() throws IOException {
    // Patients have the even numbers, so each of these groups has two or three of the five.
    for (String groups : List.of("aaaaabbbbba", "aabbaabbaba", "abbabaabbaa")) {
      List<String> sheet = new ArrayList<>(List.of("sample,group"));
      IntStream.range(0, groups.length())
          .forEach(i -> sheet.add(name(i + 1) + "," + groups.charAt(i)));
      Files.write(folder.resolve("shuffled.csv"), sheet);
      analyse("shuffled.csv", "shuffled");
      assertThat(table("shuffled/clusters.csv")).isEmpty();
      assertThat(table("shuffled/regions.csv"))
          .isNotEmpty()
          .allMatch(region -> number(region, "p_fwe") >= 0.05);
    }
  }

  @Test
  void theKneeAloneIsFlaggedAndComesFirst() {
    List<Map<String, String>> qc = table("cohort/qc.csv");
    assertThat(qc.getFirst())
        .containsEntry("sample", name(BRAINS + 1))
        .containsEntry("flagged", "true");
    assertThat(qc.getFirst().get("reason")).contains("poor match");
    assertThat(qc.subList(1, qc.size()))
        .hasSize(BRAINS)
        .allMatch(row -> "false".equals(row.get("flagged")));
  }
}
