package org.warpline.internal.app.register;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.Metrics;
import org.warpline.internal.core.metrics.PreprocessSummary;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.option.OptionGroup;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowVolume;
import org.warpline.internal.formats.image.ImageReading;
import org.warpline.internal.formats.pair.Originals;
import org.warpline.internal.formats.pair.PairFiles;
import org.warpline.internal.formats.table.LabelNames;
import org.warpline.internal.imaging.MemoryStore;
import org.warpline.internal.imaging.Scratch;
import org.warpline.internal.postprocess.cohort.SummaryOptions;
import org.warpline.internal.postprocess.pair.LabelPlacement;
import org.warpline.internal.postprocess.pair.Output;
import org.warpline.internal.postprocess.pair.Postprocess;
import org.warpline.internal.postprocess.pair.PostprocessOptions;
import org.warpline.internal.postprocess.pair.Solution;
import org.warpline.internal.preprocess.Preprocess;
import org.warpline.internal.preprocess.PreprocessOptions;
import org.warpline.internal.preprocess.PreprocessSettings;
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
  private final LabelNames names;
  private final RankOptions ranks;
  private final @Nullable Path checkpoint;

  /** Checks all that can be checked before an image is read. */
  public PairRegistration(OptionValues given) {
    this.given = given;
    files = new PairFiles(given);
    new ImageReading(given).voxelSizes().requireUsed(given.files(PairFiles.GROUP).values());
    solver = SolverSettings.of(given);
    solver.comparison().requireChannels(files.channels());
    preprocess = PreprocessSettings.of(given);
    ranks = new RankOptions(given);
    if (ranks.ranks() > 1) {
      ranks.requireLaunchable();
    }
    checkpoint = given.find(SolverOptions.CHECKPOINT).orElse(null);
    if (checkpoint != null) {
      OutputFolder.requireWritable(checkpoint);
    }

    outputs = PostprocessOptions.outputs(given);
    names = PostprocessOptions.names(given);
  }

  /** The options that it takes, besides those of every command. */
  public static OptionGroup[] options() {
    return new OptionGroup[] {
      PairFiles.GROUP,
      ImageReading.GROUP,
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

  double seconds() {
    return stopwatch.totalSeconds();
  }

  boolean writes(Output output) {
    return outputs.contains(output);
  }

  /** Runs the stages, and returns the content of metrics.json. */
  public Metrics run(Path out, Progress progress) {
    List<String> ofSolver = given.arguments(SolverOptions.GROUP);
    if (!preprocess.deformable() && !ofSolver.isEmpty()) {
      progress.warn("this --model skips the solver, so it ignores " + String.join(" ", ofSolver));
    }
    Map<String, Path> inputs =
        new PairFiles(preprocess.values())
            .byRole(PreprocessOptions.GROUP, SolverOptions.GROUP, PostprocessOptions.GROUP);
    given.find(SolverOptions.INITIAL_VELOCITY).ifPresent(file -> ArrowVolume.open(file).close());
    try (OutputFolder folder =
        OutputFolder.open(out, Output.fileNames(), List.copyOf(inputs.values()))) {
      if (holdsCarriedLabels(out)) {
        folder.alsoReplace(SummaryOptions.CARRIED_LABELS);
      }
      folder.requireNoLeftovers(Output.fileNames(outputs));
      CompletableFuture<Provenance> provenance =
          CompletableFuture.supplyAsync(
              () -> Provenance.of(describe(), inputs),
              task -> Thread.ofPlatform().daemon().name("checksums").start(task));
      Metrics metrics = runStages(folder, progress);
      SolverSummary solved = metrics.solver();
      stopwatch
          .stamp(provenance.join(), solved == null ? Map.of() : solved.seconds())
          .write(folder.file(OutputFolder.METRICS), metrics);
      folder.commit();
      new Checkpointing(checkpoint, () -> false).discard();
      progress.update(1, "done");
      return metrics;
    }
  }

  /** By the earlier result's own record, since users give their atlas the same name. */
  private static boolean holdsCarriedLabels(Path folder) {
    try {
      return JsonObject.read(folder.resolve(OutputFolder.METRICS))
          .has("inputs", SummaryOptions.ATLAS_INPUT);
    } catch (Failure noRecord) {
      return false;
    }
  }

  private Metrics runStages(OutputFolder folder, Progress progress) {
    try (Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(SharedOptions.threads(given))) {
      SolveStage stage =
          ranks.ranks() > 1 && preprocess.deformable()
              ? new SolveOnRanks(folder.scratch(), ranks, optionsForRanks())
              : new SolveHere(new MemoryStore(scratch), solver, checkpoint);
      Originals pair = files.read(scratch, workers, progress);
      LabelPlacement.check(pair, progress);
      stopwatch.lap("read");

      PreprocessSummary prepared =
          Preprocess.run(
              pair, preprocess, stage.prepared(), scratch, workers, progress.part(READ, PREPARED));
      stopwatch.lap("preprocess");

      releaseMemory();
      Solution solution =
          preprocess.deformable()
              ? solve(stage, prepared, workers, progress.part(PREPARED, SOLVED))
              : Solution.linear(stage.prepared(), prepared.affineRas(), prepared, scratch);

      Metrics metrics =
          Postprocess.run(
                  pair,
                  solution,
                  outputs,
                  names,
                  folder.staging(),
                  scratch,
                  workers,
                  progress.part(SOLVED, WRITTEN))
              .metrics();
      stopwatch.lap("postprocess");

      return metrics;
    }
  }

  private Solution solve(
      SolveStage stage, PreprocessSummary prepared, Workers workers, Progress progress) {
    SolverSummary summary = stage.solve(workers, progress);
    releaseMemory();
    stopwatch.lap("solve");
    return new Solution(stage.prepared(), stage.solved(), prepared.affineRas(), prepared, summary);
  }

  /**
   * Lets the next stage's arrays take the place of the last one's, so that the heap need not grow.
   */
  private static void releaseMemory() {
    System.gc();
  }

  private JsonObject describe() {
    JsonObject preset = JsonObject.EMPTY.with("preset", given.get(SharedOptions.PRESET));
    return (preprocess.deformable() ? preset.with(solver.describe()) : JsonObject.EMPTY)
        .with(preprocess.describe())
        .with(given.describe(PostprocessOptions.GROUP, ImageReading.GROUP))
        .with("write", outputs);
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
