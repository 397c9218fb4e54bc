package org.warpline.internal.postprocess;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.image.ImageFiles;
import org.warpline.internal.imaging.LabelVolume;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.imaging.Volume;
import org.warpline.internal.postprocess.cohort.CohortCommand;
import org.warpline.internal.postprocess.cohort.SummaryOptions;
import org.warpline.internal.postprocess.cohort.TemplateStartCommand;
import org.warpline.internal.postprocess.cohort.TemplateUpdateCommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point of bin/warpline-postprocess. */
@Command(
    name = "warpline-postprocess",
    description = "Stage 3: turn the solver's maps into warps, warped images, tables and a report.",
    sortOptions = false,
    subcommands = {CohortCommand.class, TemplateStartCommand.class, TemplateUpdateCommand.class},
    footerHeading = "%nExample:%n",
    footer = {
      "  warpline-postprocess --fixed atlas.nii.gz --moving scan.nii.gz \\",
      "      --prepared prepared --solved solved --out result"
    })
public final class PostprocessCommand implements Callable<Integer> {
  @Option(
      names = "--fixed",
      paramLabel = "IMAGE",
      description = "The fixed image; of several channels, the first.")
  private @Nullable Path fixed;

  @Option(
      names = "--moving",
      paramLabel = "IMAGE",
      description = "The moving image; of several channels, the first.")
  private @Nullable Path moving;

  @Option(
      names = "--fixed-labels",
      paramLabel = "LABELS",
      description = "Labels of the fixed image, to measure overlap; on any grid.")
  private @Nullable Path fixedLabels;

  @Option(
      names = "--moving-labels",
      paramLabel = "LABELS",
      description = "Labels of the moving image, to warp; on any grid.")
  private @Nullable Path movingLabels;

  @Option(
      names = "--fixed-mask",
      paramLabel = "MASK",
      description = "Where similarity and the Jacobian are summarised; on any grid.")
  private @Nullable Path fixedMask;

  @Option(names = "--prepared", paramLabel = "DIR", description = "What warpline-preprocess wrote.")
  private @Nullable Path prepared;

  @Option(names = "--solved", paramLabel = "DIR", description = "What warpline-solve wrote.")
  private @Nullable Path solved;

  @Option(names = "--out", paramLabel = "DIR", description = "The result folder.")
  private @Nullable Path out;

  @Mixin private SummaryOptions forCohort = new SummaryOptions();
  @Mixin private CommonOptions common = new CommonOptions(PostprocessOptions.GROUP);

  public static void main(String[] args) {
    System.exit(Commands.run(new PostprocessCommand(), args));
  }

  @Override
  public Integer call() {
    long startNanos = System.nanoTime();
    Map<String, Path> images = images();
    EarlierStages stages =
        new EarlierStages(required(prepared, "--prepared"), required(solved, "--solved"));
    Set<Output> outputs =
        PostprocessOptions.outputs(common.values(), fixedLabels != null, movingLabels != null);
    List<Path> inputs = new ArrayList<>(images.values());
    inputs.addAll(stages.files());
    List<String> names = new ArrayList<>(Output.fileNames());
    names.add(SummaryOptions.CARRIED_LABELS);
    List<String> written = new ArrayList<>(Output.fileNames(outputs));
    if (forCohort.atlas() != null) {
      written.add(SummaryOptions.CARRIED_LABELS);
    }
    Progress progress = common.progress();
    try (OutputFolder folder = OutputFolder.open(required(out, "--out"), names, inputs);
        Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(common.threads())) {
      folder.requireNoLeftovers(written);
      Solution solution = stages.solution();
      progress.update(0, "reading the images");
      Originals originals = load(scratch, workers, progress);
      stages.warnIfUnseen("fixed", required(fixed, "--fixed"), originals.fixed(), progress);
      stages.warnIfUnseen("moving", required(moving, "--moving"), originals.moving(), progress);
      LabelPlacement.check(originals, fixedLabels, movingLabels, progress);
      PairResult result =
          Postprocess.run(
              originals,
              solution,
              outputs,
              folder.staging(),
              scratch,
              workers,
              progress.part(0.1, 0.9));
      forCohort.write(
          originals, result, folder.staging(), scratch, workers, progress.part(0.9, 0.99));
      stages
          .provenance(images, outputs, (System.nanoTime() - startNanos) / 1e9)
          .write(folder.file(OutputFolder.METRICS), result.metrics());
      folder.commit();
      progress.update(1, "wrote " + folder.folder());
    }
    return 0;
  }

  /** Required here and not by picocli, since the subcommands need none of them. */
  private static Path required(@Nullable Path value, String option) {
    if (value == null) {
      throw Failure.badCall(option + " is missing. See 'warpline-postprocess --help'.");
    }
    return value;
  }

  /** By their names in metrics.json. */
  private Map<String, Path> images() {
    Map<String, Path> images = new LinkedHashMap<>();
    images.put("fixed", required(fixed, "--fixed"));
    images.put("moving", required(moving, "--moving"));
    images.computeIfAbsent("fixed_labels", _ -> fixedLabels);
    images.computeIfAbsent("moving_labels", _ -> movingLabels);
    images.computeIfAbsent("fixed_mask", _ -> fixedMask);
    images.computeIfAbsent(SummaryOptions.ATLAS_INPUT, _ -> forCohort.atlas());
    return images;
  }

  private Originals load(Scratch scratch, Workers workers, Progress progress) {
    Path[] imageFiles = {required(fixed, "--fixed"), required(moving, "--moving")};
    @Nullable Path[] labelFiles = {fixedLabels, movingLabels};
    Volume[] images = new Volume[2];
    @Nullable LabelVolume[] labels = new LabelVolume[2];
    workers.forEach(
        2,
        (_, side) -> {
          images[side] = ImageFiles.loadScalar(imageFiles[side], scratch, progress);
          Path file = labelFiles[side];
          if (file != null) {
            labels[side] = ImageFiles.loadLabels(file, scratch, progress);
          }
        });
    return new Originals(
        images[0],
        images[1],
        labels[0],
        labels[1],
        fixedMask == null ? null : ImageFiles.loadScalar(fixedMask, scratch, progress),
        String.valueOf(imageFiles[0].getFileName()),
        String.valueOf(imageFiles[1].getFileName()));
  }
}
