package org.warpline.internal.postprocess;

import java.nio.file.Path;
import java.util.ArrayList;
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
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.CohortCommand;
import org.warpline.internal.postprocess.cohort.SummaryOptions;
import org.warpline.internal.postprocess.cohort.TemplateStartCommand;
import org.warpline.internal.postprocess.cohort.TemplateUpdateCommand;
import org.warpline.internal.postprocess.pair.EarlierStages;
import org.warpline.internal.postprocess.pair.LabelPlacement;
import org.warpline.internal.postprocess.pair.Output;
import org.warpline.internal.postprocess.pair.PairResult;
import org.warpline.internal.postprocess.pair.Postprocess;
import org.warpline.internal.postprocess.pair.PostprocessOptions;
import org.warpline.internal.postprocess.pair.Solution;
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
  @Option(names = "--prepared", paramLabel = "DIR", description = "What warpline-preprocess wrote.")
  private @Nullable Path prepared;

  @Option(
      names = "--solved",
      paramLabel = "DIR",
      description = "What warpline-solve wrote, if the model is deformable.")
  private @Nullable Path solved;

  @Option(names = "--out", paramLabel = "DIR", description = "The result folder.")
  private @Nullable Path out;

  @Mixin private SummaryOptions forCohort = new SummaryOptions();

  @Mixin
  private CommonOptions common =
      new CommonOptions(PairFiles.MEASURED_GROUP, ImageReading.GROUP, PostprocessOptions.GROUP);

  public static void main(String[] args) {
    System.exit(Commands.run(new PostprocessCommand(), args));
  }

  @Override
  public Integer call() {
    long startNanos = System.nanoTime();
    PairFiles files = new PairFiles(common.values());
    files.channels();
    EarlierStages stages = new EarlierStages(required(prepared, "--prepared"), solved);
    Set<Output> outputs = PostprocessOptions.outputs(common.values());
    Map<String, Path> images = files.byRole(PostprocessOptions.GROUP);
    LabelNames labelNames = PostprocessOptions.names(common.values());
    images.computeIfAbsent(SummaryOptions.ATLAS_INPUT, _ -> forCohort.atlas());
    List<Path> inputs = new ArrayList<>(images.values());
    inputs.addAll(stages.files());
    List<String> names = new ArrayList<>(Output.fileNames());
    names.add(SummaryOptions.CARRIED_LABELS);
    names.addAll(forCohort.courseFileNames());
    List<String> written = new ArrayList<>(Output.fileNames(outputs));
    if (forCohort.atlas() != null) {
      written.add(SummaryOptions.CARRIED_LABELS);
    }
    written.addAll(forCohort.courseFileNames());
    Progress progress = common.progress();
    try (OutputFolder folder = OutputFolder.open(required(out, "--out"), names, inputs);
        Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(common.threads())) {
      folder.requireNoLeftovers(written);
      Solution solution = stages.solution(scratch);
      Originals originals = files.read(scratch, workers, progress);
      stages.warnIfUnseen(originals, solution.preprocess(), progress);
      LabelPlacement.check(originals, progress);
      PairResult result =
          Postprocess.run(
              originals,
              solution,
              outputs,
              labelNames,
              folder.staging(),
              scratch,
              workers,
              progress.part(0.1, 0.9));
      forCohort.write(
          new ImageReading(common.values()),
          originals,
          result,
          labelNames,
          folder.staging(),
          scratch,
          workers,
          progress.part(0.9, 0.99));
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
}
