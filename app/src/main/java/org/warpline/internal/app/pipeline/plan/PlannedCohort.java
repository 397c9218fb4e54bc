package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.samplesheet.Covariates;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.app.samplesheet.Findings;
import org.warpline.internal.app.samplesheet.Sample;
import org.warpline.internal.app.samplesheet.SampleSource;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.formats.table.FileRole;
import org.warpline.internal.postprocess.cohort.StudyOptions;

/**
 * The samples and what each is registered to.
 *
 * @param common the reference of the cohort's maps and atlas, and of every row that names no other
 */
record PlannedCohort(List<Sample> samples, ReferenceFiles common, @Nullable Path labelNames) {

  /** If the input cannot be read at all, what has been found so far is reported with that. */
  static PlannedCohort read(OptionValues given, Findings findings) {
    try {
      return of(
          PipelineOptions.samples(given).read(findings),
          ReferenceFiles.of(given),
          given.find(StudyOptions.LABEL_NAMES).map(FileNames::absolute).orElse(null));
    } catch (Failure unreadable) {
      throw findings.besides(unreadable);
    }
  }

  /** A reference that every row names is as good as one on the command line. */
  private static PlannedCohort of(
      List<Sample> samples, ReferenceFiles given, @Nullable Path labelNames) {
    Set<Path> named = new LinkedHashSet<>();
    samples.forEach(sample -> sample.file(FileRole.REFERENCE).ifPresent(named::add));
    boolean shared = given.isTemplate() && named.size() == 1 && !someRowHasNoReference(samples);
    return new PlannedCohort(
        samples,
        shared
            ? new ReferenceFiles(List.copyOf(named), given.labels(), given.mask(), given.excluded())
            : given,
        labelNames);
  }

  private static boolean someRowHasNoReference(List<Sample> samples) {
    return samples.stream().anyMatch(sample -> sample.file(FileRole.REFERENCE).isEmpty());
  }

  ReferenceFiles referenceOf(Sample sample) {
    return sample
        .file(FileRole.REFERENCE)
        .filter(own -> common.isTemplate() || !own.equals(common.channels().getFirst()))
        .map(ReferenceFiles::plain)
        .orElse(common);
  }

  /** The references that samples use; none if the template is to be built. */
  List<ReferenceFiles> references() {
    return samples.stream().map(this::referenceOf).filter(r -> !r.isTemplate()).distinct().toList();
  }

  /** Those that the model adjusts for. */
  List<String> covariates(OptionValues given) {
    return new Covariates(given.find(StudyOptions.COVARIATES).orElse(List.of()))
        .among(SampleSource.traitNames(samples));
  }

  /** The samples, or in a longitudinal study their visits. */
  List<Sample> scans() {
    return samples.stream().flatMap(sample -> sample.scans().stream()).toList();
  }

  /** The most that any subject has; 0 unless the study is longitudinal. */
  int maxVisits() {
    return samples.stream().mapToInt(sample -> sample.visits().size()).max().orElse(0);
  }

  int channels() {
    return Math.max(1, common.channels().size());
  }

  boolean buildsTemplate() {
    return references().isEmpty();
  }

  /** Every file that the sheet or the parameters name. */
  Set<Path> files() {
    Set<Path> files = new LinkedHashSet<>(common.files());
    scans().forEach(scan -> files.addAll(scan.files().values()));
    Stream.ofNullable(labelNames).forEach(files::add);
    return files;
  }

  List<Path> images() {
    return scans().stream().flatMap(scan -> scan.file(FileRole.IMAGE).stream()).toList();
  }
}
