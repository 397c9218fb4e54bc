package org.warpline.internal.app.register;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.cli.PresetOption;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.output.OutputFolder;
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
import org.warpline.internal.solver.SolveCommand;
import org.warpline.internal.solver.SolverOptions;
import org.warpline.internal.solver.SolverSettings;
import org.warpline.internal.solver.checkpoint.Checkpointing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command warpline register. */
@Command(
    name = "register",
    description = "Register a moving image to a fixed one.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline register --fixed atlas.nii.gz --moving scan.nii.gz --out result",
      "  warpline register --fixed t1.nii.gz --moving t2.nii.gz --distance mi --out result",
      "  warpline register --fixed a.nii.gz --moving b.nii.gz --moving-labels b_labels.nii.gz \\",
      "      --preset fast --write warped_labels,warp --out result"
    })
public final class RegisterCommand implements Runnable {
  /** Where each stage ends on the progress bar. */
  private static final double READ = 0.05;

  private static final double PREPARED = 0.17;
  private static final double SOLVED = 0.72;
  private static final double WRITTEN = 0.99;

  @Mixin private PairFiles files = new PairFiles();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The result folder. An earlier result in it is replaced when the new is whole.")
  private Path out;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      order = 800,
      description = "Keep checkpoints here, so that the same command goes on after a stop.")
  private @Nullable Path checkpoint;

  @Mixin private PresetOption preset = new PresetOption();
  @Mixin private PostprocessOptions postprocess = new PostprocessOptions();
  @Mixin private PreprocessOptions preprocess = new PreprocessOptions();
  @Mixin private SolverOptions solver = new SolverOptions();
  @Mixin private RankOptions ranks = new RankOptions();
  @Mixin private CommonOptions common = new CommonOptions();
  @Spec private CommandSpec spec;

  private final Stopwatch stopwatch = new Stopwatch();

  /** What the options come to, once they are checked. */
  private record Settings(
      PreprocessSettings preprocess, SolverSettings solver, Set<Output> outputs) {}

  @Override
  public void run() {
    Map<String, Object> metrics = register(common.progress());
    if (!common.quiet()) {
      PrintWriter stdout = spec.commandLine().getOut();
      stdout.println(Verdict.of(metrics, out, outputs().contains(Output.REPORT)));
      stdout.flush();
    }
  }

  /** Checks all that can be checked, runs the stages, and returns the content of metrics.json. */
  public Map<String, Object> register(Progress progress) {
    Settings settings = checkedSettings();
    InputRecord inputs = new InputRecord();
    inputs.addImages(files.byRole());
    inputs.addAffine(preprocess.inputFiles());
    inputs.addVelocity(solver.inputFiles());
    try (OutputFolder folder = OutputFolder.open(out, Output.fileNames(), inputs.paths())) {
      if (holdsCarriedLabels(out)) {
        folder.alsoReplace(SummaryOptions.CARRIED_LABELS);
      }
      folder.requireNoLeftovers(Output.fileNames(settings.outputs()));
      CompletableFuture<Map<String, Object>> checksums = inputs.describeLater();
      Map<String, Object> metrics = runStages(settings, folder, progress);
      metrics.put("version", Provenance.version());
      metrics.put("settings", describe(settings));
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

  private Settings checkedSettings() {
    SolverSettings solving = solver.settings(preset.preset());
    solving.comparison().requireChannels(files.channels());
    if (ranks.ranks() > 1) {
      MpjJar.require();
    }
    if (checkpoint != null) {
      OutputFolder.requireWritable(checkpoint);
    }
    return new Settings(
        preprocess.settings(preset.preset(), solver.incompressible()), solving, outputs());
  }

  private Set<Output> outputs() {
    return postprocess.outputs(files.fixedLabels != null, files.movingLabels != null);
  }

  private Map<String, Object> runStages(Settings settings, OutputFolder folder, Progress progress) {
    try (Scratch scratch = new Scratch(folder.scratch());
        Workers workers = new Workers(common.threads())) {
      SolveStage stage =
          ranks.ranks() > 1
              ? new SolveOnRanks(folder.scratch(), ranks, optionsForRanks())
              : new SolveHere(new MemoryStore(scratch), settings.solver(), checkpoint);
      progress.update(0, "reading the images");
      LoadedPair pair = LoadedPair.read(files, scratch, workers, progress);
      LabelPlacement.check(pair.originals(), files.fixedLabels, files.movingLabels, progress);
      stopwatch.lap("read");

      PreprocessResult prepared =
          Preprocess.run(
              pair.inputs(),
              settings.preprocess(),
              stage.prepared(),
              workers,
              progress.part(READ, PREPARED));
      stopwatch.lap("preprocess");

      releaseMemory();
      Map<String, Object> summary = stage.solve(workers, progress.part(PREPARED, SOLVED));
      releaseMemory();
      stopwatch.lap("solve");

      Map<String, Object> metrics =
          Postprocess.run(
                  pair.originals(),
                  new Solution(stage.solved(), prepared.affine(), summary),
                  settings.outputs(),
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

  private Map<String, Object> describe(Settings settings) {
    Map<String, Object> described = new LinkedHashMap<>();
    described.put("preset", preset.preset());
    described.putAll(settings.solver().describe());
    settings.preprocess().describe().forEach(described::putIfAbsent);
    described.put("write", settings.outputs());
    return described;
  }

  /** The options of this call that mean the same to warpline-solve. */
  private List<String> optionsForRanks() {
    CommandSpec solve = CommandSpec.forAnnotatedObject(new SolveCommand());
    CommandSpec images = CommandSpec.forAnnotatedObjectLenient(new PairFiles());
    List<String> args = new ArrayList<>();
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
      String name = option.longestName();
      if (solve.findOption(name) != null
          && images.findOption(name) == null
          && !name.equals("--out")) {
        option.originalStringValues().forEach(value -> args.add(name + "=" + value));
      }
    }
    return args;
  }
}
