package org.warpline.internal.app.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.warpline.internal.app.samplesheet.FileRole;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Place;
import org.warpline.internal.app.samplesheet.Sample;
import org.warpline.internal.app.samplesheet.SampleChecks;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.PostprocessOptions;

/** The checks that need both the sheet and the parameters. */
record StudyChecks(Study study, Findings findings) {

  /** A bad scan fails alone, but a bad reference would fail them all, so it is read now. */
  void checkReference(boolean read) {
    Reference common = study.common();
    if (common.isTemplate() && !common.files().isEmpty()) {
      findings.problem(
          Place.NOWHERE,
          "--reference_labels and --reference_mask need the --reference they lie on.");
    }
    for (Path file : common.files()) {
      SampleChecks.fileProblem(file)
          .or(() -> read ? contentProblem(file) : Optional.empty())
          .ifPresent(problem -> findings.problem(Place.NOWHERE, "reference " + problem));
    }
  }

  /** The atlas is read in full, since no task opens it until the solves are done. */
  private Optional<String> contentProblem(Path file) {
    try (Scratch scratch = new Scratch()) {
      if (file.equals(study.common().labels())) {
        ImageFiles.loadLabels(file, scratch, Progress.SILENT).close();
      } else {
        ImageFiles.scalarHeader(file);
      }
      return Optional.empty();
    } catch (Failure failure) {
      return Optional.ofNullable(failure.getMessage());
    }
  }

  void checkRows(OptionValues given) {
    boolean buildsTemplate = study.buildsTemplate();
    for (Sample sample : study.samples()) {
      Reference reference = study.referenceOf(sample);
      int channels = sample.channels().size();
      int expected = Math.max(1, reference.channels().size());
      if (reference.isTemplate() && !buildsTemplate) {
        findings.problem(
            sample.place(),
            "reference is empty, unlike other rows. Fill it in, or give --reference.");
      } else if (channels != expected && sample.file(FileRole.IMAGE).isPresent()) {
        findings.problem(
            sample.place(),
            "has "
                + channels
                + " channels but its reference has "
                + expected
                + ". The columns image_2 to image_4 go with --reference_2 to --reference_4.");
      }
      for (FileRole start : List.of(FileRole.INITIAL_AFFINE, FileRole.INITIAL_VELOCITY)) {
        if (buildsTemplate && sample.file(start).isPresent()) {
          findings.problem(
              sample.place(), start.column() + " needs the reference it was made for.");
        }
      }
      try {
        PostprocessOptions.outputs(
            given, reference.labels() != null, sample.file(FileRole.LABELS).isPresent());
      } catch (Failure failure) {
        findings.problem(sample.place(), String.valueOf(failure.getMessage()));
      }
    }
  }

  void checkOptions(List<Runnable> checks) {
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (Failure failure) {
        findings.problem(Place.NOWHERE, String.valueOf(failure.getMessage()));
      }
    }
  }

  /** The run replaces these folders, so they must hold no input. */
  void checkOutdir(Path outdir, Path input) {
    Path cohort = InputFiles.real(outdir.resolve("cohort"));
    Path samples = InputFiles.real(outdir.resolve("samples"));
    Set<Path> files = study.files();
    files.add(input.toAbsolutePath());
    for (Path file : files) {
      Path real = InputFiles.real(file);
      if (real.startsWith(cohort) || real.startsWith(samples)) {
        findings.problem(
            Place.NOWHERE,
            file
                + " is in a folder that this run replaces. Copy it elsewhere, or choose another --outdir.");
      }
    }
  }
}
