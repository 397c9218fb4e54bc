package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.warpline.internal.app.longitudinal.VisitRegistration;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.pipeline.parameters.PipelineParameters;
import org.warpline.internal.app.pipeline.parameters.ResourceOptions;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Place;
import org.warpline.internal.app.samplesheet.Sample;
import org.warpline.internal.app.samplesheet.SampleChecks;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.postprocess.pair.PostprocessOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.SolverSettings;

/** The checks that need both the sheet and the parameters. */
public final class CohortChecks {
  private final OptionValues given;
  private final Findings findings;
  private final PlannedCohort study;

  private CohortChecks(OptionValues given, Findings findings) {
    this.given = given;
    this.findings = findings;
    study = PlannedCohort.read(given, findings);
  }

  /** What needs no image, and holds whatever a profile adds to the parameters. */
  public static void quickly(PipelineParameters parameters) {
    Findings findings = new Findings();
    OptionValues given = parameters.read(Path.of(""), findings);
    if (given.has(PipelineOptions.INPUT)) {
      new CohortChecks(given, findings).checkReference(false);
    }
    findings.refuseIfAny(given.find(PipelineOptions.INPUT).orElse(Path.of("parameters")));
  }

  /** The cohort, if no job will meet a bad option or reference. */
  static PlannedCohort fully(OptionValues given, boolean readReference, Findings findings) {
    CohortChecks checks = new CohortChecks(given, findings);
    checks.checkReference(readReference);
    checks.checkRows();
    checks.check(Place.NOWHERE, () -> StudyOptions.settings(given));
    checks.check(Place.NOWHERE, checks::checkVisits);
    checks.check(
        Place.NOWHERE,
        () -> new ImageReading(given).voxelSizes().requireUsed(checks.study.files()));
    checks.checkOutdir(given.get(PipelineOptions.OUTDIR), given.get(PipelineOptions.INPUT));
    checks.check(Place.NOWHERE, () -> PreprocessSettings.of(given));
    checks.check(Place.NOWHERE, checks::checkSolver);
    checks.check(Place.NOWHERE, () -> ResourceOptions.check(given));
    findings.refuseIfAny(given.get(PipelineOptions.INPUT));
    return checks.study;
  }

  /** A bad scan fails alone, but a bad reference would fail them all, so it is read now. */
  private void checkReference(boolean read) {
    ReferenceFiles common = study.common();
    if (common.isTemplate() && !common.files().isEmpty()) {
      findings.problem(
          Place.NOWHERE,
          "--reference_labels, --reference_mask and --reference_exclude need the --reference they lie on.");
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
        new ImageReading(given).loadLabels(file, scratch, Progress.SILENT).close();
      } else {
        new ImageReading(given).scalarHeader(file);
      }
      return Optional.empty();
    } catch (Failure failure) {
      return Optional.ofNullable(failure.getMessage());
    }
  }

  private void checkRows() {
    boolean buildsTemplate = study.buildsTemplate();
    for (Sample sample : study.samples()) {
      ReferenceFiles reference = study.referenceOf(sample);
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
      check(
          sample.place(),
          () ->
              PostprocessOptions.outputs(
                  given, reference.labels() != null, sample.file(FileRole.LABELS).isPresent()));
    }
  }

  private void checkVisits() {
    if (given.get(PipelineOptions.LONGITUDINAL)) {
      if (given.get(SharedOptions.SAME_SUBJECT)) {
        throw Failure.badCall(
            "leave out --same_subject: --longitudinal uses it for the visits anyway, and it does not suit the reference.");
      }
      VisitRegistration.deformable(PipelineOptions.forVisits(given));
    } else if (given.has(PipelineOptions.VISIT_OPTIONS)) {
      throw Failure.badCall("--visit_options needs --longitudinal.");
    }
  }

  private void checkSolver() {
    SolverSettings.of(given).comparison().requireChannels(study.channels());
    if (study.buildsTemplate()) {
      try {
        SolverSettings.of(PipelineOptions.forTemplate(given));
      } catch (Failure failure) {
        throw Failure.badCall(
            "the template's rounds take the solver's parameters too, but with --template_preset "
                + given.texts(PipelineOptions.TEMPLATE_PRESET).getFirst()
                + ": "
                + failure.getMessage()
                + ". Give values that suit both presets, or another --template_preset.");
      }
    }
  }

  private void check(Place place, Runnable check) {
    try {
      check.run();
    } catch (Failure failure) {
      findings.problem(place, String.valueOf(failure.getMessage()));
    }
  }

  /** The run replaces these folders, so they must hold no input. */
  private void checkOutdir(Path outdir, Path input) {
    Path cohort = FileFacts.real(outdir.resolve("cohort"));
    Path samples = FileFacts.real(outdir.resolve("samples"));
    Set<Path> files = study.files();
    files.add(input.toAbsolutePath());
    for (Path file : files) {
      Path real = FileFacts.real(file);
      if (real.startsWith(cohort) || real.startsWith(samples)) {
        findings.problem(
            Place.NOWHERE,
            file
                + " is in a folder that this run replaces. Copy it elsewhere, or choose another --outdir.");
      }
    }
  }
}
