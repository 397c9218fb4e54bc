package org.warpline.internal.app.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Grid;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Shape;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.VolumeHeader;
import org.warpline.internal.testing.Program;

class LinearPipelineIT {
  @TempDir Path folder;

  @Test
  void aRigidCohortHasNoSolveAndTheUsualResults() throws IOException {
    SmallCohort cohort = SmallCohort.in(folder);
    Path lesion = folder.resolve("lesion.nii.gz");
    Grid grid = new Grid(new Shape(4, 4, 4), Affine.scaling(6, 6, 6));
    NiftiWriter.write(
        lesion,
        new LazyVolume(VolumeHeader.image(grid, 1), () -> (_, _, _, row) -> Arrays.fill(row, 1)));
    Files.write(
        folder.resolve("samples.csv"),
        List.of(
            "sample,image,exclude,group",
            "a," + cohort.scan(1) + "," + lesion + ",x",
            "b," + cohort.scan(2) + ",,y"));

    cohort
        .run(
            Program.warpline("run"),
            "--reference",
            cohort.reference(),
            "--reference_exclude",
            lesion,
            "--model",
            "rigid",
            "--write",
            "default,overlap")
        .succeed();

    assertThat(cohort.tasks("SOLVE")).isEmpty();
    assertThat(cohort.qc()).extracting(row -> row.get("status")).containsExactly("ok", "ok");
    assertThat(cohort.out("samples/a"))
        .isDirectoryContaining("glob:**/overlap.nii.gz")
        .isDirectoryContaining("glob:**/report.html");
    JsonObject metrics = JsonObject.read(cohort.out("samples/a/metrics.json"));
    assertThat(metrics.number("affine_scale")).isCloseTo(1, within(1e-6));
    assertThat(metrics.object("inputs").keys()).contains("fixed_exclude", "moving_exclude");
    assertThat(cohort.out("pipeline_info/methods.md"))
        .content()
        .contains("rigid map", "exclusion")
        .doesNotContain("diffeomorphic map");
  }
}
