package org.warpline.internal.postprocess.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.formats.itk.ItkWarp;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.Geometry;
import org.warpline.internal.postprocess.KnownPair;
import org.warpline.internal.postprocess.cohort.course.Visits;
import org.warpline.internal.testing.Browser;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.transform.DisplacementField;
import org.warpline.internal.transform.Transform;

/** Balls that shrink at known rates: the patients' lose 2% a year more than the controls'. */
@Tag("slow")
class LongitudinalCohortTest {
  private static final Affine HEAD = Affine.translation(30, 0, -5).after(Affine.scaling(1.1, 1, 1));
  private static final int CENTRE = (10 * 24 + 12) * 28 + 14;
  private static final String NAME = "<b>left</b> core";
  private static final List<String> SHEET = new ArrayList<>();
  private static final List<String> MANIFEST = new ArrayList<>();

  @TempDir private static Path study;
  @TempDir private Path own;

  /** From the average's points to those of a visit that lies elsewhere, with so much volume. */
  private static Affine toVisit(double volumeRatio) {
    double side = Math.cbrt(volumeRatio);
    return Affine.translation(2, -1, 0).after(Affine.scaling(side, side, side));
  }

  private static void subject(String name, String group, double yearlyRatio, double... years)
      throws IOException {
    Path folder = Files.createDirectories(study.resolve("subjects").resolve(name));
    Path average = Known.image(folder.resolve(Visits.AVERAGE), HEAD, Known::ball);
    List<Visits.Entry> visits = new ArrayList<>();
    try (Workers workers = new Workers(1)) {
      for (double time : years) {
        visits.add(new Visits.Entry("v" + visits.size(), time, 0.99, List.of()));
        Path visit =
            Files.createDirectories(folder.resolve("visits").resolve(visits.getLast().name()));
        Transform.of(toVisit(Math.pow(yearlyRatio, time)))
            .displacementOn(Known.moved(HEAD))
            .drainInto(ItkWarp.writer(visit.resolve("warp.nii.gz"), Known.moved(HEAD)), workers);
      }
    }
    Json.write(
        folder.resolve(Visits.INDEX),
        new Visits(
            visits, years.length > 1 ? List.of() : List.of(new Visits.LeftOut("lost", "cut off"))));
    try (Scratch scratch = new Scratch()) {
      KnownPair any = new KnownPair(Geometry.PLAIN);
      any.writeRecords(
          any.solution(new MemoryStore(scratch)),
          study.resolve("stages"),
          study.resolve("stages"),
          study.resolve("reference.nii"),
          average);
    }
    Path summary = study.resolve("summaries").resolve(name);
    Known.postprocess(
            "--quiet",
            "--write=warp,label_table",
            "--prepared=" + study.resolve("stages"),
            "--solved=" + study.resolve("stages"),
            "--fixed=" + study.resolve("reference.nii"),
            "--fixed-labels=" + study.resolve("atlas.nii"),
            "--reference-labels=" + study.resolve("atlas.nii"),
            "--label-names=" + study.resolve("names.txt"),
            "--moving=" + average,
            "--subject=" + folder,
            "--out=" + study.resolve("samples").resolve(name),
            "--summary=" + summary)
        .expect(0);
    SHEET.add(name + "," + group);
    MANIFEST.add(name + "," + summary);
  }

  @BeforeAll
  static void analyse() throws IOException {
    Known.stages(study.resolve("stages"), HEAD, 1);
    Known.image(study.resolve("reference.nii"), Affine.IDENTITY, Known::ball);
    Known.labels(study.resolve("atlas.nii"), Affine.IDENTITY);
    Files.writeString(study.resolve("names.txt"), "7 " + NAME);
    for (int i = 0; i < 5; i++) {
      double ratio = 0.99 + 0.001 * (i - 2);
      subject("c" + i, "control", ratio, 0, 1 + 0.3 * i);
      subject("p" + i, "patient", 0.98 * ratio, 0, 0.4, 2 - 0.2 * i);
    }
    subject("once", "control", 1, 0);
    subject("rescanned", "patient", 0.5, 0, 0.01);
    assertThat(run(study, SHEET, MANIFEST).out())
        .contains(
            "subjects: 12, failed: 0, flagged: 1",
            "rescanned is flagged: too short a follow-up",
            NAME + ": -2.0% a year, patient vs control")
        .containsPattern("Without visits at two times.*: once\\.")
        .containsPattern("left out.*: lost\\.");
  }

  private static Outcome run(Path folder, List<String> sheet, List<String> manifest)
      throws IOException {
    return Known.postprocess(
            "cohort",
            "--quiet",
            "--samples="
                + Files.writeString(
                    folder.resolve("samples.csv"), "sample,group\n" + String.join("\n", sheet)),
            "--manifest="
                + Files.writeString(
                    folder.resolve("manifest.csv"),
                    "sample,summary\n" + String.join("\n", manifest)),
            "--reference=" + study.resolve("reference.nii"),
            "--reference-labels=" + study.resolve("atlas.nii"),
            "--label-names=" + study.resolve("names.txt"),
            "--out=" + folder.resolve("cohort"))
        .expect(0);
  }

  private static CSVRecord first(String table) throws IOException {
    return Known.table(study.resolve(table)).stream()
        .filter(row -> row.get("label").equals("7"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void ratesMatchTheClosedFormAndCarryTheirNames() throws IOException {
    Map<String, Double> expected =
        Map.of(
            "samples/p2/change_per_year.csv",
            100 * (0.98 * 0.99 - 1),
            "cohort/rates.csv",
            -1.2,
            "cohort/regions.csv",
            -2.0);
    for (Map.Entry<String, Double> table : expected.entrySet()) {
      assertThat(Double.parseDouble(first(table.getKey()).get("percent_per_year")))
          .isCloseTo(table.getValue(), within(0.005));
      assertThat(first(table.getKey()).get("name")).isEqualTo(NAME);
    }
    for (String table :
        List.of("samples/c0/label_table.csv", "cohort/volumes.csv", "cohort/visit_volumes.csv")) {
      assertThat(first(table).get("name")).isEqualTo(NAME);
    }
    assertThat(Known.voxels(study.resolve("samples/c2/log_jacobian_per_year.nii.gz"))[CENTRE])
        .isCloseTo((float) Math.log(0.99), within(1e-4f));
    assertThat(Known.voxels(study.resolve("cohort/effect_group.nii.gz"))[CENTRE])
        .isCloseTo((float) Math.log(0.98), within(1e-4f));
    assertThat(Known.voxels(study.resolve("cohort/p_tfce_group.nii.gz"))[CENTRE]).isLessThan(0.05f);
    assertThat(JsonObject.read(study.resolve("cohort/cohort.json")).number("model_samples"))
        .isEqualTo(10);
    assertThat(study.resolve("cohort/visits.csv")).content().contains("once,lost,failed,cut off");
  }

  @Test
  void aComposedWarpLeadsFromTheReferenceToTheVisit() {
    try (Scratch scratch = new Scratch()) {
      Volume warp =
          ItkWarp.load(
              study.resolve("samples/c2/visits/v1/warp_from_reference.nii.gz"),
              scratch,
              Progress.SILENT);
      assertThat(DisplacementField.ofWarp(warp).apply(5, -7, 9))
          .containsExactly(toVisit(Math.pow(0.99, 1.6)).after(HEAD).apply(5, -7, 9), within(0.01));
    }
  }

  @Test
  void theOrderOfRowsChangesNoByte() throws IOException {
    run(own, SHEET.reversed(), MANIFEST.reversed());
    for (String name : Folders.names(study.resolve("cohort"))) {
      if (!name.equals("thumbnails")) {
        assertThat(own.resolve("cohort").resolve(name))
            .hasSameBinaryContentAs(study.resolve("cohort").resolve(name));
      }
    }
  }

  @Test
  void thePageShowsEachRegionsCourseByGroup() {
    try (Browser browser = Browser.start(own)) {
      browser.open(study.resolve("cohort/report.html"));
      assertThat(browser.count("#courses figure")).isEqualTo(2);
      assertThat(browser.text("#courses"))
          .contains(NAME, "label 614454277", "control -1.0% a year", "patient -3.0% a year");
      assertThat(browser.text("#term-group")).contains(NAME, "Clusters by TFCE");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
