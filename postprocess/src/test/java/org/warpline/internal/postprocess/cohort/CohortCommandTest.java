package org.warpline.internal.postprocess.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.testing.Browser;
import org.warpline.internal.testing.Outcome;

/** Balls of known sizes: the patients' are a tenth smaller across, beyond their affine part. */
@Tag("slow")
class CohortCommandTest {
  private static final String AWKWARD = "<img src=x onerror=alert(1)> \"é\" #1?%41 & co";
  private static final String FORMULA = "=1+2";
  private static final List<String> NAMES =
      List.of("c1", "c2", "c3", "c4", AWKWARD, "p1", "p2", "p3", "p4", FORMULA);
  private static final double[] STRETCHES = {
    1, 1.01, 0.99, 1.005, 0.995, 0.9, 0.909, 0.891, 0.9045, 0.8955
  };
  private static final Affine HEAD = Affine.translation(30, 0, -5).after(Affine.scaling(1.1, 1, 1));
  private static final int CENTRE = (10 * 24 + 12) * 28 + 14;

  @TempDir private static Path study;
  private static final List<String> SHEET = new ArrayList<>();
  private static final List<String> MANIFEST = new ArrayList<>();

  @TempDir private Path own;

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }

  @BeforeAll
  static void analyse() throws IOException {
    for (int i = 0; i < NAMES.size(); i++) {
      Path summary =
          Known.summary(
              study, NAMES.get(i), i < 5 ? Affine.IDENTITY : HEAD, STRETCHES[i], Known::ball);
      SHEET.add(quoted(NAMES.get(i)) + (i < 5 ? ",control," : ",<b>ill</b>,") + (60 + 7 * i % 5));
      MANIFEST.add(quoted(NAMES.get(i)) + "," + quoted(summary.toString()));
    }
    SHEET.addAll(List.of("stripes,control,61", "corrupt,control,62", "lost,control,63"));
    MANIFEST.add(
        "stripes,"
            + Known.summary(study, "stripes", Affine.IDENTITY, 1, p -> 50 + 50 * Math.sin(p[1])));
    MANIFEST.add("corrupt,,<i>scan.nii</i>: is cut off");
    run(study, SHEET, MANIFEST, "--threads=1").expect(0);
  }

  private static Outcome run(
      Path folder, List<String> sheet, List<String> manifest, String... options)
      throws IOException {
    Path samples =
        Files.writeString(
            folder.resolve("samples.csv"), "sample,group,age\n" + String.join("\n", sheet));
    Path list =
        Files.writeString(
            folder.resolve("manifest.csv"),
            "sample,summary,reason\n" + String.join("\n", manifest));
    Stream<String> fixed =
        Stream.of(
            "cohort",
            "--quiet",
            "--samples=" + samples,
            "--manifest=" + list,
            "--reference=" + study.resolve("reference.nii"),
            "--reference-labels=" + study.resolve("atlas.nii"),
            "--out=" + folder.resolve("cohort"));
    return Known.postprocess(Stream.concat(fixed, Stream.of(options)).toArray());
  }

  private static List<CSVRecord> table(Path folder, String name) throws IOException {
    return Known.table(folder.resolve("cohort").resolve(name + ".csv"));
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void qcListsEverySampleWorstFirstAndNoNameIsAFormula() throws IOException {
    List<CSVRecord> qc = table(study, "qc");
    assertThat(qc).hasSize(13);
    assertThat(qc.subList(0, 3))
        .extracting(
            row ->
                tuple(row.get("sample"), row.get("status"), row.get("flagged"), row.get("pooled")))
        .containsExactly(
            tuple("corrupt", "failed", "false", "false"),
            tuple("lost", "failed", "false", "false"),
            tuple("stripes", "ok", "true", "false"));
    assertThat(qc.get(0).get("reason")).endsWith("is cut off");
    assertThat(qc.get(2).get("reason")).startsWith("poor match");
    assertThat(qc.subList(3, 13))
        .allMatch(row -> row.get("reason").isEmpty() && row.get("pooled").equals("true"));
    assertThat(qc).extracting(row -> row.get("sample")).contains(AWKWARD, "'" + FORMULA);
  }

  @Test
  void volumesAndTheirDifferenceMatchTheClosedForm() throws IOException {
    float[] atlas = Known.voxels(study.resolve("atlas.nii"));
    double referenceMm3 = 15 * IntStream.range(0, atlas.length).filter(i -> atlas[i] == 7).count();
    List<CSVRecord> volumes = table(study, "volumes");
    assertThat(volumes).hasSize(2 * 11);
    CSVRecord row =
        volumes.stream().filter(r -> r.get("sample").equals("p1")).findFirst().orElseThrow();
    assertThat(row.get("label")).isEqualTo("7");
    assertThat(number(row, "volume_mm3"))
        .isCloseTo(1.1 * 0.729 * referenceMm3, withinPercentage(0.2));
    assertThat(number(row, "normalised_volume_mm3"))
        .isCloseTo(0.729 * referenceMm3, withinPercentage(0.2));
    assertThat(table(study, "regions").subList(0, 2))
        .allMatch(region -> Math.abs(number(region, "percent_change") + 27.1) < 0.2)
        .allMatch(region -> number(region, "p_fwe") < 0.05)
        .extracting(region -> region.get("label"))
        .containsExactlyInAnyOrder("7", "614454277");
  }

  @Test
  void mapsMatchTheClosedForm() throws IOException {
    double[] logs = Arrays.stream(STRETCHES).map(stretch -> 3 * Math.log(stretch)).toArray();
    double mean = Arrays.stream(logs).sum() / 10;
    double sd = Math.sqrt(Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum() / 9);
    assertThat(atCentre(study, "log_jacobian_mean")).isCloseTo(mean, within(0.003));
    assertThat(atCentre(study, "log_jacobian_sd")).isCloseTo(sd, within(0.003));
    assertThat(atCentre(study, "effect_group")).isCloseTo(Math.log(0.729), within(0.003));
    assertThat(atCentre(study, "t_group")).isLessThan(-10);
    assertThat(atCentre(study, "p_fwe_group")).isLessThan(0.05);
    assertThat(Known.voxels(study.resolve("cohort/p_fwe_group.nii.gz"))[0]).isEqualTo(1);
    assertThat(number(table(study, "clusters").getFirst(), "percent_change"))
        .isCloseTo(-27.1, within(0.3));
    run(own, SHEET, MANIFEST, "--with-affine").expect(0);
    assertThat(atCentre(own, "effect_group")).isCloseTo(Math.log(1.1 * 0.729), within(0.003));
  }

  private static double atCentre(Path folder, String map) {
    return Known.voxels(folder.resolve("cohort").resolve(map + ".nii.gz"))[CENTRE];
  }

  @Test
  void theAtlasTravelsBothWays() {
    float[] atlas = Known.voxels(study.resolve("atlas.nii"));
    assertThat(Known.voxels(study.resolve("samples/p1/reference_labels.nii.gz"))).isEqualTo(atlas);
    assertThat(Known.voxels(study.resolve("cohort/fused_labels.nii.gz"))).isEqualTo(atlas);
  }

  @Test
  void arrowTablesHoldTheExactNamesAndTypes() throws IOException {
    try (RootAllocator allocator = new RootAllocator();
        ArrowFileReader reader =
            new ArrowFileReader(
                FileChannel.open(study.resolve("cohort/volumes.arrow")), allocator)) {
      assertThat(reader.loadNextBatch()).isTrue();
      VectorSchemaRoot batch = reader.getVectorSchemaRoot();
      assertThat(batch.getRowCount()).isEqualTo(22);
      assertThat(batch.getVector("sample").getObject(3)).hasToString(FORMULA);
      assertThat(batch.getVector("label").getObject(3)).isEqualTo(614_454_277L);
      assertThat(batch.getVector("volume_mm3").getObject(3))
          .isEqualTo(number(table(study, "volumes").get(3), "volume_mm3"));
    }
  }

  @Test
  void neitherRowOrderNorThreadsChangeAByte() throws IOException {
    run(own, SHEET.reversed(), MANIFEST.reversed(), "--threads=3").expect(0);
    List<String> names = Folders.names(study.resolve("cohort"));
    assertThat(Folders.names(own.resolve("cohort"))).isEqualTo(names);
    for (String name : names) {
      if (!name.equals("thumbnails")) {
        assertThat(own.resolve("cohort").resolve(name))
            .hasSameBinaryContentAs(study.resolve("cohort").resolve(name));
      }
    }
  }

  @Test
  void aDesignThatCannotBeFittedKeepsTheRestAndRemovesOnlyOurOldMaps() throws IOException {
    run(own, SHEET, MANIFEST).expect(0);
    Files.writeString(own.resolve("cohort/t_mine.nii.gz"), "a user's file");
    Outcome outcome = run(own, SHEET.subList(4, 6), MANIFEST.subList(4, 6)).expect(0);
    assertThat(outcome.out()).contains("'group' is not in the model: 2 samples are too few");
    assertThat(Folders.names(own.resolve("cohort")))
        .contains("log_jacobian_mean.nii.gz", "volumes.csv", "report.html", "t_mine.nii.gz")
        .doesNotContain("t_group.nii.gz", "p_fwe_age.nii.gz", "regions.csv");
  }

  @Test
  void aCohortWithoutResultsStillGetsItsTableAndPage() throws IOException {
    Outcome outcome = run(own, SHEET, List.of("c1,nowhere")).expect(0);
    assertThat(outcome.out()).contains("samples: 13, failed: 13", "c1 failed: ", "summary.json");
    assertThat(table(own, "qc")).hasSize(13);
    assertThat(own.resolve("cohort/report.html")).content().contains("No sample was registered");
  }

  @Test
  void samplesOfAnotherReferenceStayOutOfTheMaps() throws IOException {
    Path other = Files.createDirectory(own.resolve("other"));
    JsonObject index = JsonObject.read(study.resolve("summaries/c1/summary.json"));

    Json.write(other.resolve("summary.json"), index.with("reference", "another"));
    Files.copy(study.resolve("summaries/c1/thumbnail.png"), other.resolve("thumbnail.png"));
    Outcome outcome =
        run(own, SHEET.subList(0, 3), List.of("c1,other", MANIFEST.get(1), MANIFEST.get(2)))
            .expect(0);
    assertThat(outcome.out()).containsPattern("Registered to another reference, .*: c1\\.");
    assertThat(table(own, "volumes")).hasSize(6);
  }

  @Test
  void aSampleWithoutAReportIsLinkedByItsFolder() throws IOException {
    Path summary = Known.summary(own, "c1", Affine.IDENTITY, 1, Known::ball, "warp");
    run(own, SHEET.subList(0, 2), List.of("c1," + summary, MANIFEST.get(1))).expect(0);
    assertThat(own.resolve("cohort/report.html"))
        .content()
        .contains("href=\"../samples/c1/\"", "href=\"../samples/c2/report.html\"")
        .doesNotContain("c1/report.html");
  }

  @Test
  void wrongCallsNameTheCauseAndWriteNothing() throws IOException {
    assertThat(run(own, SHEET, MANIFEST, "--covariates=sex").expect(2).err())
        .contains("no covariate 'sex'. It has: age.");
    assertThat(run(own, SHEET, MANIFEST, "--permutations=0").expect(2).err())
        .contains("--permutations");
    assertThat(run(own, List.of("c1", "c1"), List.of()).expect(2).err())
        .contains("row 3: 'c1' is also in row 2");
    assertThat(run(own, List.of("c1"), List.of("c9")).expect(2).err()).contains("lists 'c9'");
    assertThat(own.resolve("cohort")).doesNotExist();
  }

  @Test
  void thePageWorksOfflineAndNamesStayText() {
    try (Browser browser = Browser.start(own)) {
      browser.open(study.resolve("cohort/report.html"));
      browser.click(".more button");
      assertThat(browser.count(".card")).isEqualTo(13);
      assertThat(browser.text(".card")).contains("corrupt", "<i>scan.nii</i>: is cut off");
      assertThat(browser.text("a.card")).contains("stripes", "Flagged: poor match");
      assertThat(browser.text("#term-group h2")).endsWith("<b>ill</b> vs control");
      assertThat(browser.text("#term-group .left") + browser.text("#term-group .right"))
          .isEqualTo("LR");
      assertThat(browser.count("[onerror], h1 b, h2 b, h3 b, .card p i")).isZero();
      String decodeAll =
          "Promise.all([...document.images].map(i => { i.loading = 'eager'; return i.decode(); }))"
              + ".then(all => all.length)";
      assertThat(browser.evaluate(decodeAll)).isEqualTo(Integer.toString(11 + 5 * 3));
      String awkward =
          "[...document.querySelectorAll('a.card')].find(a => a.textContent.includes('onerror'))";
      assertThat(browser.evaluate(awkward + ".querySelector('bdi').textContent"))
          .isEqualTo(AWKWARD);
      assertThat(browser.evaluate(awkward + ".search + " + awkward + ".hash")).isEmpty();
      Path target = Path.of(URI.create(browser.evaluate(awkward + ".href")));
      assertThat(target)
          .exists()
          .isEqualTo(study.resolve("samples").resolve(AWKWARD).resolve("report.html"));
      assertThat(browser.errors()).isEmpty();
      assertThat(browser.networkRequests()).isEmpty();
    }
  }

  @Test
  void thePageSortsAndFiltersByMouseAndKeyboard() {
    try (Browser browser = Browser.start(own)) {
      browser.open(study.resolve("cohort/report.html"));
      browser.click("[name=text]");
      browser.press("C", "u", "t", " ", "o", "Enter");
      assertThat(shownNames(browser)).containsExactly("corrupt");
      browser.press("x");
      assertThat(browser.text(".more output")).isEqualTo("No sample matches");

      browser.open(study.resolve("cohort/report.html"));
      browser.click("[name=text]");
      browser.press("Tab", "ArrowDown");
      assertThat(shownNames(browser)).containsExactly("corrupt", "lost", "stripes");
      browser.press("ArrowDown");
      assertThat(shownNames(browser)).containsExactly("stripes");
      browser.press("End", "Tab", "ArrowDown");
      assertThat(shownNames(browser)).containsExactlyInAnyOrderElementsOf(NAMES.subList(5, 10));
      browser.press("Home", "Tab", "ArrowDown");
      assertThat(shownNames(browser)).containsSubsequence("c1", "c2", "c3", "p1", "p2");

      browser.open(study.resolve("cohort/report.html"));
      browser.click("[name=text]");
      browser.press("Tab", "Tab", "Tab", "c");
      assertThat(shownNames(browser)).startsWith("stripes").endsWith("corrupt");
      browser.click("[name=reversed]");
      assertThat(shownNames(browser)).endsWith("stripes", "corrupt");
      assertThat(browser.count(".card .sorted")).isEqualTo(11);
      assertThat(browser.errors()).isEmpty();
      assertThat(browser.networkRequests()).isEmpty();

      browser.allowScripts(false);
      browser.open(study.resolve("cohort/report.html"));
      assertThat(browser.countVisible("#samples form")).isZero();
      browser.click("#samples summary");
      assertThat(browser.countVisible(".card")).isEqualTo(13);
    }
  }

  private static List<String> shownNames(Browser browser) {
    String names =
        "[...document.querySelectorAll('.card bdi')].map(e => e.textContent).join('\\n')";
    return browser.evaluate(names).lines().toList();
  }

  @Test
  void thePageOfTwoThousandSamplesIsSmallAndLoadsFewPictures() throws IOException {
    List<String> sheet =
        IntStream.range(0, 2000).mapToObj(i -> "s" + i + ",g" + i % 2 + "," + i % 37).toList();
    List<String> manifest =
        IntStream.range(0, 2000)
            .mapToObj(i -> "s" + i + "," + study.resolve("summaries/c" + (1 + i % 4)))
            .toList();
    run(own, sheet, manifest, "--permutations=20", "--smoothing-mm=0").expect(0);
    Path page = own.resolve("cohort/report.html");
    assertThat(Files.size(page)).isLessThan(2_500_000);
    try (Browser browser = Browser.start(own.resolve("profile"))) {
      browser.open(page);
      assertThat(browser.text(".more output")).isEqualTo("12 of 2000");
      browser.click("[name=text]");
      browser.press("s", "1", "9", "9");
      assertThat(shownNames(browser)).hasSize(11).contains("s199", "s1999");
      browser.open(page);
      browser.click(".more button");
      assertThat(browser.count("a.card")).isEqualTo(108);
      browser.awaitFrame();
      assertThat(browser.fileRequests()).hasSizeBetween(12, 400);
      assertThat(browser.errors()).isEmpty();
    }
  }
}
