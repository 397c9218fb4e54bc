package org.warpline.internal.app.pipeline.plan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.pipeline.parameters.PipelineOptions;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.core.option.OptionValues;

/** A fixed image that samples share. One with no channels stands for the template to be built. */
record ReferenceFiles(
    List<Path> channels, @Nullable Path labels, @Nullable Path mask, @Nullable Path excluded) {
  /** The reference as given. It has no channels if none was. */
  static ReferenceFiles of(OptionValues given) {
    List<Path> channels =
        PipelineOptions.REFERENCE.stream()
            .flatMap(channel -> given.find(channel).stream())
            .map(FileNames::absolute)
            .toList();
    return new ReferenceFiles(
        given.has(PipelineOptions.REFERENCE.getFirst()) ? channels : List.of(),
        given.find(PipelineOptions.REFERENCE_LABELS).map(FileNames::absolute).orElse(null),
        given.find(PipelineOptions.REFERENCE_MASK).map(FileNames::absolute).orElse(null),
        given.find(PipelineOptions.REFERENCE_EXCLUDE).map(FileNames::absolute).orElse(null));
  }

  static ReferenceFiles plain(Path image) {
    return new ReferenceFiles(List.of(image), null, null, null);
  }

  boolean isTemplate() {
    return channels.isEmpty();
  }

  String id() {
    return isTemplate() ? "template" : TaskIds.of("reference", channels.getFirst().toString());
  }

  List<Path> files() {
    List<Path> files = new ArrayList<>(channels);
    Stream.of(labels, mask, excluded).filter(Objects::nonNull).forEach(files::add);
    return files;
  }
}
