package org.warpline.internal.app.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.app.longitudinal.SubjectCommand;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.formats.table.Sheet;
import org.warpline.internal.phantom.Phantoms;
import org.warpline.internal.postprocess.cohort.course.Visits;

/** Real registrations of generated visits: the patients' left thalamus loses 2% a year. */
@Tag("slow")
class LongitudinalStudyTest {
  private static final int SUBJECTS = 8;

  @TempDir private Path folder;

  /** Averages a subject's rows of the sheet, registers the average, and returns the summary. */
  private String summarise(Stages stages, String subject, List<String> sheet) throws IOException {
    List<String> rows = new ArrayList<>(List.of(sheet.getFirst()));
    sheet.stream().filter(row -> row.startsWith(subject)).forEach(rows::add);
    Files.write(folder.resolve("visits.csv"), rows);
    String[] words = {
      stages.file("--manifest", "visits.csv"),
      stages.file("--out", subject),
      "--threads=2",
      "--quiet"
    };
    assertThat(Commands.run(new SubjectCommand(), words)).isZero();
    Files.copy(
        folder.resolve(subject).resolve(Visits.AVERAGE), folder.resolve(subject + ".nii.gz"));
    String summary = "summaries/" + subject;
    stages.register(
        Phantoms.REFERENCE,
        subject,
        List.of(
            "--write=affine",
            stages.file("--subject", subject),
            stages.file("--summary", summary),
            stages.file("--reference-labels", Phantoms.REFERENCE_LABELS)));
    return summary;
  }

  @Test
  void thePlantedLossIsFoundAndMeasuredWithinAQuarter() throws IOException {
    try (Workers workers = new Workers(2)) {
      Phantoms.write(
          folder,
          new Phantoms.Specification(48, SUBJECTS, 1, false, 3, 2),
          workers,
          Progress.SILENT);
    }
    Stages stages = new Stages(folder, "fast");
    List<String> sheet = Files.readAllLines(folder.resolve(Phantoms.SAMPLESHEET));
    List<String> subjects = new ArrayList<>(List.of("sample,group,summary"));
    for (int i = 1; i <= SUBJECTS; i++) {
      subjects.add(
          "sub-0"
              + i
              + (i % 2 == 0 ? ",patient," : ",control,")
              + summarise(stages, "sub-0" + i, sheet));
    }
    Files.write(folder.resolve("subjects.csv"), subjects);
    stages.postprocess(
        "cohort",
        stages.file("--samples", "subjects.csv"),
        stages.file("--manifest", "subjects.csv"),
        "--covariates=none",
        stages.file("--reference", Phantoms.REFERENCE),
        stages.file("--reference-labels", Phantoms.REFERENCE_LABELS),
        stages.file("--label-names", Phantoms.LABEL_NAMES),
        stages.file("--out", "cohort"));

    Sheet regions = Sheet.read(folder.resolve("cohort/regions.csv"), List.of("name"), 100);
    Sheet.Row clearest = regions.rows().getFirst();
    assertThat(clearest.cell(regions.column("name"))).isEqualTo("left thalamus");
    assertThat(Double.parseDouble(clearest.cell(regions.column("p_fwe")))).isLessThan(0.05);
    assertThat(Double.parseDouble(clearest.cell(regions.column("percent_per_year"))))
        .isBetween(-2.5, -1.5);
  }
}
