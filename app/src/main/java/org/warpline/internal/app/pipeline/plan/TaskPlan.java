package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.longitudinal.VisitRegistration;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.app.samplesheet.Sample;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.postprocess.cohort.StudyOptions;
import org.warpline.internal.postprocess.pair.PostprocessOptions;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.solver.SolverOptions;

/**
 * The content of plan.json, from which main.nf makes its tasks. A sample's entry holds nothing of
 * other samples, and each stage's part only the files that it reads, so -resume redoes no more than
 * it must.
 */
record TaskPlan(PlannedCohort study, OptionValues given, FileFacts files) {
  /** A task that reads every scan mounts their top folders, not thousands of their own. */
  private static final int COHORT_MOUNT_DEPTH = 3;

  record Content(
      List<String> warnings,
      String sheet,
      StageArguments options,
      StageArguments templateOptions,
      List<ReferenceTasks> references,
      List<SampleTasks> samples,
      List<String> files,
      List<String> folders,
      String stamp,
      String imagesStamp,
      TaskFiles names) {}

  /** What all tasks of a stage are given; the average is the template's. */
  record StageArguments(
      boolean deformable,
      List<String> preprocess,
      List<String> solve,
      List<String> postprocess,
      List<String> cohort,
      List<String> average) {}

  record SampleTasks(
      String id,
      String name,
      Path image,
      String reference,
      TaskFiles preprocess,
      TaskFiles solve,
      TaskFiles postprocess,
      @Nullable SubjectTask subject) {}

  /** The task that averages a subject. It stands in for the sample's image. */
  record SubjectTask(String manifest, TaskFiles inputs) {}

  record ReferenceTasks(
      String id, TaskFiles preprocess, TaskFiles postprocess, @Nullable TaskFiles cohort) {}

  /** The files that one task reads: the options that name them, and the folders to mount. */
  record TaskFiles(List<String> options, List<String> folders, String stamp) {}

  Content content(List<String> warnings) {
    Set<Path> all = study.files();
    Path input = given.get(PipelineOptions.INPUT);
    if (Files.isRegularFile(input)) {
      all.add(FileNames.absolute(input));
    }
    return new Content(
        warnings,
        checkedSheet(),
        arguments(given),
        arguments(PipelineOptions.forTemplate(given)),
        study.references().stream().map(this::tasks).toList(),
        study.samples().stream().map(this::tasks).toList(),
        files.withData(all).stream()
            .filter(file -> !Files.isDirectory(file))
            .map(Path::toString)
            .toList(),
        files.folders(all, COHORT_MOUNT_DEPTH),
        files.stamp(all),
        files.stamp(study.images()),
        new Inputs().with("--label-names", study.labelNames()).content(files));
  }

  /** The cohort's step gets the covariates as they are matched to the sheet. */
  private StageArguments arguments(OptionValues values) {
    List<String> covariates = study.covariates(values);
    OptionValues matched =
        values.has(StudyOptions.COVARIATES)
            ? values.with(
                StudyOptions.COVARIATES, covariates.isEmpty() ? List.of("none") : covariates)
            : values;
    return new StageArguments(
        PreprocessSettings.of(values).deformable(),
        values.arguments(SharedOptions.MAP, PreprocessOptions.GROUP, ImageReading.GROUP),
        values.arguments(SharedOptions.MAP, SolverOptions.GROUP),
        values.arguments(PostprocessOptions.GROUP, ImageReading.GROUP),
        withoutNames(matched.arguments(StudyOptions.GROUP, ImageReading.GROUP)),
        values.arguments(ImageReading.GROUP));
  }

  /** That file is an input of its own, with a stamp and a mount. */
  private static List<String> withoutNames(List<String> arguments) {
    return arguments.stream()
        .filter(word -> !word.startsWith(StudyOptions.LABEL_NAMES.flag() + "="))
        .toList();
  }

  private SubjectTask subjectTask(Sample subject) {
    List<FileRole> roles = List.of(FileRole.IMAGE, FileRole.MASK, FileRole.EXCLUDE);
    StringBuilder manifest = new StringBuilder("sample,time,image,mask,exclude\n");
    Inputs inputs = new Inputs();
    for (Sample.Visit visit : subject.visits()) {
      List<String> cells =
          new ArrayList<>(
              List.of(visit.scan().name(), String.format(Locale.ROOT, "%.6f", visit.years())));
      for (FileRole role : roles) {
        cells.add(visit.scan().file(role).map(Path::toString).orElse(""));
        visit.scan().file(role).ifPresent(inputs.paths::add);
      }
      manifest.append(line(cells));
    }
    inputs.options.addAll(PipelineOptions.forVisits(given).arguments(VisitRegistration.options()));
    return new SubjectTask(manifest.toString(), inputs.content(files));
  }

  private SampleTasks tasks(Sample sample) {
    Path image = sample.channels().getFirst();
    Map<FileRole, Path> own = sample.files();
    Inputs preprocess = new Inputs();
    sample.channels().forEach(channel -> preprocess.with("--moving", channel));
    preprocess.with("--moving-mask", own.get(FileRole.MASK));
    preprocess.with("--moving-exclude", own.get(FileRole.EXCLUDE));
    preprocess.with("--initial-affine", own.get(FileRole.INITIAL_AFFINE));
    Inputs solve = new Inputs().with("--initial-velocity", own.get(FileRole.INITIAL_VELOCITY));
    Inputs postprocess =
        new Inputs().with("--moving", image).with("--moving-labels", own.get(FileRole.LABELS));
    return new SampleTasks(
        idOf(sample),
        sample.name(),
        image,
        study.referenceOf(sample).id(),
        preprocess.content(files),
        solve.content(files),
        postprocess.content(files),
        sample.visits().isEmpty() ? null : subjectTask(sample));
  }

  private ReferenceTasks tasks(ReferenceFiles reference) {
    Path image = reference.channels().getFirst();
    Inputs preprocess = new Inputs();
    reference.channels().forEach(channel -> preprocess.with("--fixed", channel));
    preprocess.with("--fixed-mask", reference.mask());
    preprocess.with("--fixed-exclude", reference.excluded());
    Inputs postprocess =
        new Inputs()
            .with("--fixed", image)
            .with("--fixed-mask", reference.mask())
            .with("--fixed-labels", reference.labels())
            .with("--reference-labels", reference.labels());
    Inputs cohort =
        new Inputs()
            .with("--reference", image)
            .with("--reference-labels", reference.labels())
            .with("--reference-mask", reference.mask());
    return new ReferenceTasks(
        reference.id(),
        preprocess.content(files),
        postprocess.content(files),
        reference.equals(study.common()) ? cohort.content(files) : null);
  }

  private static String idOf(Sample sample) {
    return TaskIds.of(sample.name(), sample.name());
  }

  /**
   * The sheet for the cohort's tables: plain CSV, whatever the user's was, in the order of names.
   */
  private String checkedSheet() {
    Set<String> traits = SampleSource.traitNames(study.samples());
    List<String> header = new ArrayList<>(List.of("sample", "id"));
    header.addAll(traits);
    StringBuilder text = new StringBuilder(line(header));
    for (Sample sample :
        study.samples().stream().sorted(Comparator.comparing(Sample::name)).toList()) {
      List<String> cells = new ArrayList<>(List.of(sample.name(), idOf(sample)));
      traits.forEach(trait -> cells.add(sample.traits().getOrDefault(trait, "")));
      text.append(line(cells));
    }
    return text.toString();
  }

  private static String line(List<String> cells) {
    return CSVFormat.RFC4180.format(cells.toArray()) + "\n";
  }

  private static final class Inputs {
    private final List<String> options = new ArrayList<>();
    private final List<Path> paths = new ArrayList<>();

    Inputs with(String option, @Nullable Path file) {
      if (file != null) {
        options.add(option + "=" + file);
        paths.add(file);
      }
      return this;
    }

    TaskFiles content(FileFacts files) {
      return new TaskFiles(options, files.folders(paths, Integer.MAX_VALUE), files.stamp(paths));
    }
  }
}
