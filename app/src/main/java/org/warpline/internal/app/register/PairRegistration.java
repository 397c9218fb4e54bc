package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.LabelPlacement;
import org.warpline.internal.postprocess.Output;
import org.warpline.internal.postprocess.Postprocess;
import org.warpline.internal.postprocess.PostprocessOptions;
import org.warpline.internal.postprocess.Solution;
import org.warpline.internal.postprocess.cohort.SummaryOptions;
import org.warpline.internal.preprocess.Preprocess;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.preprocess.PreprocessResult;
import org.warpline.internal.preprocess.PreprocessSettings;
import org.warpline.internal.ranks.MpjJar;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.solver.SolverOptions;
import org.warpline.internal.solver.SolverSettings;
import org.warpline.internal.solver.checkpoint.Checkpointing;

/** The three stages for one pair, as the command warpline register and the Java API run them. */
public final class PairRegistration {
  /** Where each stage ends on the progress bar. */
  private static final double READ = 0.05;

  private static final double PREPARED = 0.17;
  private static final double SOLVED = 0.72;
  private static final double WRITTEN = 0.99;

  private final Stopwatch stopwatch = new Stopwatch();
  private final OptionValues given;
  private final PairFiles files;
  private final PreprocessSettings preprocess;
  private final SolverSettings solver;
  private final Set<Output> outputs;
  private final RankOptions ranks;
  private final @Nullable Path checkpoint;

  /** Checks all that can be checked before an image is read. */
  public PairRegistration(OptionValues given) {
    this.given = given;
    files = PairFiles.of(given);
    solver = SolverSettings.of(given);
    solver.comparison().requireChannels(files.fixed().size());
    ranks = new RankOptions(given);
    if (ranks.ranks() > 1) {
      MpjJar.require();
    }
    checkpoint = given.find(SolverOptions.CHECKPOINT).orElse(null);
    if (checkpoint != null) {
      OutputFolder.requireWritable(checkpoint);
    }
    preprocess = PreprocessSettings.of(given);
    outputs =
        PostprocessOptions.outputs(
            given, files.fixedLabels() != null, files.movingLabels() != null);
  }

  /** The options that it takes, besides those of every command. */
  public static OptionGroup[] options() {
    return new OptionGroup[] {
      PairFiles.GROUP,
      SharedOptions.MAP,
      PostprocessOptions.GROUP,
      PreprocessOptions.GROUP,
      SolverOptions.GROUP,
      RankOptions.GROUP
    };
  }

  /** From arguments such as {@code --beta=0.1}. */
  public static PairRegistration parse(List<String> arguments) {
    Stream<OptionGroup> all =
        Stream.concat(
            Stream.of(options()), Stream.of(SharedOptions.RUNNING, SharedOptions.VERBOSITY));
    return new PairRegistration(OptionValues.parse(arguments, all.toArray(OptionGroup[]::new)));
  }

  boolean writes(Output output) {
    return outputs.contains(output);
  }

  /** Runs the stages, and returns the content of metrics.json. */
  public Map<String, Object> run(Path out, Progress progress) {
    InputRecord inputs = new InputRecord();
    inputs.addImages(given.files(PairFiles.GROUP));
    given.find(SolverOptions.INITIAL_VELOCITY).ifPresent(file -> ArrowVolume.open(file).close());
    inputs.add(given.files(PreprocessOptions.GROUP, SolverOptions.GROUP, PostprocessOptions.GROUP));
    try (OutputFolder folder = OutputFolder.open(out, Output.fileNames(), inputs.paths())) {
      if (holdsCarriedLabels(out)) {
        folder.alsoReplace(SummaryOptions.CARRIED_LABELS);
      }
      folder.requireNoLeftovers(Output.fileNames(outputs));
      CompletableFuture<Map<String, Object>> checksums = inputs.describeLater();
      Map<String, Object> metrics = runStages(folder, progress);
      metrics.put("version", Provenance.version());
      metrics.put("settings", describe());
      metrics.put("inputs", checksums.join());
      metrics.put("seconds", stopwatch.seconds(Json.object(metrics, "seconds")));
      Json.write(folder.file(OutputFolder.METRICS), metrics);
      folder.commit();
      new Checkpointing(checkpoint, () -> false).discard();
      progress.update(1, "done");
      return metrics;
    }
  }

  /** By the earlier result's own record, since users give their atlas the same name. */
  private static boolean holdsCarriedLabels(Path folder) {
    try {
      Map<String, Object> earlier = Json.read(folder.resolve(OutputFolder.METRICS));
      return Json.object(earlier, "inputs").containsKey(SummaryOptions.ATLAS_INPUT);
    } catch (Failure noRecord) {
      return false;
    }
  }

  private Map<String, Object> runStages(OutputFolder folder, Progress progress) {
    try (Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(SharedOptions.threads(given))) {
      SolveStage stage =
          ranks.ranks() > 1
              ? new SolveOnRanks(folder.scratch(), ranks, optionsForRanks())
              : new SolveHere(new MemoryStore(scratch), solver, checkpoint);
      progress.update(0, "reading the images");
      LoadedPair pair = LoadedPair.read(files, scratch, workers, progress);
      LabelPlacement.check(pair.originals(), files.fixedLabels(), files.movingLabels(), progress);
      stopwatch.lap("read");

      PreprocessResult prepared =
          Preprocess.run(
              pair.inputs(), preprocess, stage.prepared(), workers, progress.part(READ, PREPARED));
      stopwatch.lap("preprocess");

      releaseMemory();
      Map<String, Object> summary = stage.solve(workers, progress.part(PREPARED, SOLVED));
      releaseMemory();
      stopwatch.lap("solve");

      Map<String, Object> metrics =
          Postprocess.run(
                  pair.originals(),
                  new Solution(stage.solved(), prepared.affine(), summary),
                  outputs,
                  folder.staging(),
                  scratch,
                  workers,
                  progress.part(SOLVED, WRITTEN))
              .metrics();
      stopwatch.lap("postprocess");
      metrics.put("preprocess", prepared.summary());
      return metrics;
    }
  }

  /**
   * Lets the next stage's arrays take the place of the last one's, so that the heap need not grow.
   */
  private static void releaseMemory() {
    System.gc();
  }

  private Map<String, Object> describe() {
    Map<String, Object> described = new LinkedHashMap<>();
    described.put("preset", given.get(SharedOptions.PRESET));
    described.putAll(solver.describe().toMap());
    preprocess.describe().forEach(described::putIfAbsent);
    described.putAll(given.describe(PostprocessOptions.GROUP).toMap());
    described.put("write", outputs);
    return described;
  }

  /** The options that mean the same to warpline-solve. */
  private List<String> optionsForRanks() {
    return given.arguments(
        SharedOptions.MAP,
        SolverOptions.GROUP,
        RankOptions.GROUP,
        SharedOptions.RUNNING,
        SharedOptions.VERBOSITY);
  }
}
