package org.warpline.internal.app.longitudinal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Rotations;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.formats.image.nifti.NiftiWriter;
import org.warpline.internal.formats.itk.ItkAffine;
import org.warpline.internal.imaging.LazyVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.phantom.Phantoms;
import org.warpline.internal.postprocess.cohort.course.Visits;

@Tag("slow")
class SubjectCommandTest {
  @TempDir static Path folder;

  @BeforeAll
  static void generate() {
    try (Workers workers = new Workers(2)) {
      Phantoms.write(
          folder, new Phantoms.Specification(32, 2, 1, false, 3, 0), workers, Progress.SILENT);
    }
  }

  private static Path subject(String name, String rows) throws IOException {
    Path manifest = Files.writeString(folder.resolve(name + ".csv"), "sample,image,time\n" + rows);
    String[] words = {
      "--manifest=" + manifest,
      "--out=" + folder.resolve(name),
      "--preset=fast",
      "--grid-points=8000",
      "--quiet"
    };
    assertThat(Commands.run(new SubjectCommand(), words)).isZero();
    return folder.resolve(name);
  }

  @Test
  void turningTimeAroundChangesNoWarp() throws IOException {
    Path forward = subject("forward", "a,sub-01_ses-1.nii.gz,2020\nb,sub-01_ses-2.nii.gz,2022");
    Path back = subject("back", "a,sub-01_ses-2.nii.gz,0\nb,sub-01_ses-1.nii.gz,2");
    assertThat(back.resolve(Visits.AVERAGE))
        .hasSameBinaryContentAs(forward.resolve(Visits.AVERAGE));
    assertThat(back.resolve("visits/a/warp.nii.gz"))
        .hasSameBinaryContentAs(forward.resolve("visits/b/warp.nii.gz"));
    assertThat(Visits.read(forward).visits())
        .extracting(Visits.Entry::years)
        .containsExactly(0.0, 2.0);

    // In the mean pose, the two visits are turned equally far in opposite directions.
    Affine toA = Rotations.nearest(ItkAffine.read(forward.resolve("visits/a/affine.txt")));
    Affine toB = Rotations.nearest(ItkAffine.read(forward.resolve("visits/b/affine.txt")));
    assertThat(Rotations.angleRadians(toA.after(toB)))
        .isLessThan(0.3 * Rotations.angleRadians(toA));
  }

  @Test
  void aRuinedScanIsLeftOut() throws IOException {
    try (Scratch scratch = new Scratch()) {
      Volume scan =
          ImageFiles.loadScalar(folder.resolve("sub-01_ses-1.nii.gz"), scratch, Progress.SILENT);
      // As if the head had moved: every second column has lost most of its signal.
      NiftiWriter.write(
          folder.resolve("ruined.nii"),
          LazyVolume.of(scan)
              .changed(
                  row -> {
                    for (int x = 0; x < row.length; x += 2) {
                      row[x] *= 0.3f;
                    }
                  }));
    }
    Visits found =
        Visits.read(
            subject(
                "mixed",
                "other,ruined.nii,0\na,sub-01_ses-1.nii.gz,1\nb,sub-01_ses-2.nii.gz,2\nc,sub-01_ses-3.nii.gz,4"));
    assertThat(found.leftOut()).extracting(Visits.LeftOut::name).containsExactly("other");
    assertThat(found.visits()).extracting(Visits.Entry::years).containsExactly(0.0, 1.0, 3.0);
  }
}
