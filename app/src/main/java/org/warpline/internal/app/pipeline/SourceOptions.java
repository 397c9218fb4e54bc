package org.warpline.internal.app.pipeline;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.samplesheet.FileNames;
import org.warpline.internal.app.samplesheet.SampleSource;
import picocli.CommandLine.Option;

/** The parameters of the pipeline that say which files to read. */
final class SourceOptions {
  @Option(names = "--input", required = true, description = "The samplesheet, pattern or folder.")
  private Path input;

  @Option(names = "--input-encoding", description = "The code page of the sheet.")
  private @Nullable Charset codePage;

  @Option(names = "--bids-suffix", description = "The kind of image in a BIDS folder.")
  private String bidsSuffix = SampleSource.USUAL_BIDS_SUFFIX;

  @Option(names = "--reference", description = "The fixed image.")
  private @Nullable Path reference;

  @Option(
      names = {"--reference-2", "--reference-3", "--reference-4"},
      description = "Its further channels, in order.")
  private List<Path> furtherChannels = new ArrayList<>();

  @Option(names = "--reference-labels", description = "An atlas on the reference.")
  private @Nullable Path labels;

  @Option(names = "--reference-mask", description = "A mask on the reference.")
  private @Nullable Path mask;

  SampleSource samples(List<String> covariates) {
    return new SampleSource(input, codePage, bidsSuffix, covariates);
  }

  /** The reference as given. It has no channels if none was. */
  Reference reference() {
    List<Path> channels =
        reference == null
            ? List.of()
            : Stream.concat(Stream.of(reference), furtherChannels.stream())
                .map(FileNames::absolute)
                .toList();
    return new Reference(
        channels,
        labels == null ? null : FileNames.absolute(labels),
        mask == null ? null : FileNames.absolute(mask));
  }
}
