package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;

/** A longitudinal study through real Nextflow, and what one more visit costs. */
class LongitudinalPipelineIT {
  @TempDir Path folder;

  private Outcome run(SmallCohort cohort, List<String> rows, Object... options) throws IOException {
    Files.writeString(
        folder.resolve("samples.csv"), "sample,image,subject,time\n" + String.join("\n", rows));
    return cohort
        .run(
            Program.warpline("run"),
            "--longitudinal",
            "--time_unit",
            "months",
            "--grid_points",
            8000,
            "--visit_options=--iterations=4",
            "--reference",
            cohort.reference(),
            "--reference_labels",
            "scans/reference_labels.nii.gz",
            "--label_names",
            "scans/labels.csv")
        .with(options)
        .run()
        .expect(1);
  }

  @Test
  void failuresStayAloneAndAnAddedVisitRedoesOnlyItsSubject() throws IOException {
    Program.warpline(
            "phantoms", "--out", folder.resolve("scans"), "--size", 32, "--count", 2, "--visits", 2)
        .succeed();
    SmallCohort cohort = new SmallCohort(folder);
    Files.writeString(folder.resolve("cut.nii"), "no image");
    List<String> rows =
        new ArrayList<>(
            List.of(
                "a1,scans/sub-01_ses-1.nii.gz,a,0",
                "a2,scans/sub-01_ses-2.nii.gz,a,18",
                "a3,cut.nii,a,24",
                "b1,scans/sub-02_ses-1.nii.gz,b,0",
                "c1,cut.nii,c,0"));

    assertThat(run(cohort, rows).out())
        .contains("subjects: 3, failed: 1", "c failed: no visit can be used")
        .containsPattern("Without visits at two times.*: b\\.");
    assertThat(cohort.out("cohort/visits.csv")).content().contains("a,a2,ok,,1.5,", "a,a3,failed,");
    assertThat(cohort.out("samples/a/change_per_year.csv")).content().contains("7,left thalamus,");
    assertThat(cohort.out("samples/a/visits/a2/warp_from_reference.nii.gz")).isNotEmptyFile();
    assertThat(cohort.out("samples/a/report.html")).content().contains("left thalamus");
    assertThat(cohort.out("samples/b/log_jacobian_per_year.nii.gz")).doesNotExist();
    assertThat(cohort.out("pipeline_info/methods.md"))
        .content()
        .contains("5 scans of 3 subjects", "Reuter");

    rows.add("b2,scans/sub-02_ses-2.nii.gz,b,12");
    run(cohort, rows.reversed(), "-resume");
    assertThat(cohort.statuses("SUBJECT"))
        .containsExactlyInAnyOrder("a CACHED", "b COMPLETED", "c FAILED");
    for (String stage : List.of("PREPROCESS", "SOLVE", "POSTPROCESS")) {
      assertThat(cohort.statuses(stage)).containsExactlyInAnyOrder("a CACHED", "b COMPLETED");
    }
    assertThat(cohort.out("cohort/rates.csv")).content().contains("\nb,,2,1,7,left thalamus,");
  }
}
