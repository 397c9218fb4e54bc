package org.warpline.internal.app.pipeline;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.warpline.internal.app.samplesheet.FileRole;
import org.warpline.internal.app.samplesheet.Sample;

/**
 * The samples and what each is registered to.
 *
 * @param common the reference of the cohort's maps and atlas, and of every row that names no other
 */
record Study(List<Sample> samples, Reference common) {

  /** A reference that every row names is as good as one on the command line. */
  static Study of(List<Sample> samples, Reference given) {
    Set<Path> named = new LinkedHashSet<>();
    samples.forEach(sample -> sample.file(FileRole.REFERENCE).ifPresent(named::add));
    boolean shared = given.isTemplate() && named.size() == 1 && !someRowHasNoReference(samples);
    return new Study(
        samples, shared ? new Reference(List.copyOf(named), given.labels(), given.mask()) : given);
  }

  private static boolean someRowHasNoReference(List<Sample> samples) {
    return samples.stream().anyMatch(sample -> sample.file(FileRole.REFERENCE).isEmpty());
  }

  Reference referenceOf(Sample sample) {
    return sample
        .file(FileRole.REFERENCE)
        .filter(own -> common.isTemplate() || !own.equals(common.channels().getFirst()))
        .map(Reference::plain)
        .orElse(common);
  }

  /** The references that samples use; none if the template is to be built. */
  List<Reference> references() {
    return samples.stream().map(this::referenceOf).filter(r -> !r.isTemplate()).distinct().toList();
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
    samples.forEach(sample -> files.addAll(sample.files().values()));
    return files;
  }

  List<Path> images() {
    return samples.stream().flatMap(sample -> sample.file(FileRole.IMAGE).stream()).toList();
  }
}
