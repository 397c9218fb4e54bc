package org.warpline.internal.postprocess.cohort;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.course.CourseWriter;
import org.warpline.internal.postprocess.cohort.summary.Summariser;
import org.warpline.internal.postprocess.cohort.summary.Summary;
import org.warpline.internal.postprocess.pair.Output;
import org.warpline.internal.postprocess.pair.PairResult;
import picocli.CommandLine.Option;

/** What a pair does for its cohort, in the same process, while its images and maps are at hand. */
public final class SummaryOptions {
  /** The atlas on the sample's own grid, in the pair's result folder. */
  public static final String CARRIED_LABELS = "reference_labels.nii.gz";

  /** The atlas among the inputs in metrics.json. */
  public static final String ATLAS_INPUT = "reference_labels";

  @Option(
      names = "--reference-labels",
      paramLabel = "LABELS",
      description = "An atlas in the fixed image's space, to carry onto the moving image.")
  private @Nullable Path atlas;

  @Option(
      names = "--summary",
      paramLabel = "DIR",
      description = "Also write what the subcommand 'cohort' needs of this pair.")
  private @Nullable Path summary;

  @Option(
      names = "--subject",
      paramLabel = "DIR",
      description =
          "What 'warpline pipeline subject' wrote, if the moving image is its average: also write the rates of change.")
  private @Nullable Path subject;

  /** The files that --subject adds to the result. */
  public List<String> courseFileNames() {
    return subject == null ? List.of() : CourseWriter.FILE_NAMES;
  }

  public @Nullable Path atlas() {
    return atlas;
  }

  /** Carries the atlas into the pair's staged result, and writes the summary. */
  public void write(
      ImageReading images,
      Originals originals,
      PairResult result,
      LabelNames names,
      Path staging,
      Scratch scratch,
      Workers workers,
      Progress progress) {
    try (LabelVolume labels = atlas == null ? null : images.loadLabels(atlas, scratch, progress)) {
      Summariser summariser = new Summariser(originals, result, scratch, workers);
      if (labels != null) {
        progress.update(0, "carrying the atlas");
        summariser.carry(labels, staging.resolve(CARRIED_LABELS));
      }
      Consumer<@Nullable Path> course =
          into -> {
            if (subject != null) {
              summariser.writeCourse(subject, labels, names, staging, into);
            }
          };
      if (summary == null) {
        course.accept(null);
      } else {
        progress.update(0.3, "summarising for the cohort");
        try (OutputFolder folder = OutputFolder.open(summary, Summary.FILE_NAMES, List.of())) {
          boolean hasReport = Files.exists(staging.resolve(Output.REPORT.fileName()));
          course.accept(folder.staging());
          summariser.write(labels, hasReport, folder.staging());
          folder.commit();
        }
      }
    }
  }
}
