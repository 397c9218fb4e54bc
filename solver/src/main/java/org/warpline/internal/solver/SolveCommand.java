package org.warpline.internal.solver;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.Commands;
import org.warpline.internal.cli.CommonOptions;
import org.warpline.internal.core.Failure;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.Progress;
import org.warpline.internal.core.Provenance;
import org.warpline.internal.core.Workers;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.core.option.SharedOptions;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.core.output.OutputFolder;
import org.warpline.internal.formats.arrow.ArrowStore;
import org.warpline.internal.imaging.Handover;
import org.warpline.internal.numerics.Communicator;
import org.warpline.internal.numerics.kernel.WarmUp;
import org.warpline.internal.ranks.RankOptions;
import org.warpline.internal.ranks.Ranks;
import org.warpline.internal.solver.checkpoint.Checkpointing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** warpline-solve. */
@Command(
    name = "warpline-solve",
    description = "Stage 2: find the velocity, the map and its inverse, on any number of ranks.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  warpline-solve --prepared prep --out solved",
      "  srun -N 4 warpline-solve --fixed fixed.arrow --moving moving.arrow --out solved"
    })
public final class SolveCommand implements Callable<Integer> {
  private static final List<String> OUTPUTS =
      List.of("velocity.arrow", "map.arrow", "inverse_map.arrow", OutputFolder.METRICS);

  @Option(names = "--fixed", paramLabel = "FILE", description = "The fixed image, as Arrow.")
  private @Nullable Path fixed;

  @Option(names = "--moving", paramLabel = "FILE", description = "The moving image, on its grid.")
  private @Nullable Path moving;

  @Option(names = "--fixed-mask", paramLabel = "FILE", description = "Weights from 0 to 1.")
  private @Nullable Path fixedMask;

  @Option(names = "--moving-mask", paramLabel = "FILE", description = "Weights from 0 to 1.")
  private @Nullable Path movingMask;

  @Option(
      names = "--prepared",
      paramLabel = "DIR",
      description = "A folder from warpline-preprocess, in place of the four files.")
  private @Nullable Path prepared;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The result folder.")
  private Path out;

  @Mixin
  private CommonOptions common =
      new CommonOptions(SharedOptions.MAP, SolverOptions.GROUP, RankOptions.GROUP);

  @Spec private CommandSpec spec;

  private final long startNanos = System.nanoTime();

  public static void main(String[] args) {
    // Help needs no kernels, and nor does the process that only launches ranks.
    if (Stream.of(args).noneMatch(arg -> arg.matches("-h|-V|--help|--version|--ranks(=.*)?"))) {
      WarmUp.start();
    }
    System.exit(Commands.run(new SolveCommand(), args));
  }

  @Override
  public Integer call() {
    OptionValues given = common.values();
    SolverSettings settings = SolverSettings.of(given);
    ArrowInputs inputs = inputs();
    List<String> args = spec.commandLine().getParseResult().originalArgs();
    return Ranks.run(
        new RankOptions(given),
        SolveCommand.class,
        args,
        out,
        rank -> {
          Path folder = given.find(SolverOptions.CHECKPOINT).orElse(out.resolve("checkpoint"));
          solve(
              inputs,
              settings,
              rank.communicator(),
              new Checkpointing(folder, rank::stopRequested));
        });
  }

  private void solve(
      ArrowInputs inputs,
      SolverSettings settings,
      Communicator world,
      Checkpointing checkpointing) {
    WarmUp.start();
    boolean first = world.rank() == 0;
    Progress progress = first ? common.progress() : Progress.SILENT;
    Map<String, Path> read = new LinkedHashMap<>(inputs.files());
    read.putAll(settings.values().files(SolverOptions.GROUP));
    try (Workers workers = new Workers(common.threads());
        OutputFolder result =
            first ? OutputFolder.open(out, OUTPUTS, List.copyOf(read.values())) : null) {
      world.barrier();
      Folders.refresh(out); // The other ranks looked for it before rank 0 had made it.
      ArrowStore outputs = new ArrowStore(OutputFolder.stagingOf(out));
      SolverSummary summary =
          Solver.solve(inputs, outputs, settings, world, workers, progress, checkpointing);
      if (result != null) {
        Provenance.of(
                JsonObject.EMPTY
                    .with("preset", common.values().get(SharedOptions.PRESET))
                    .with(settings.describe()),
                read)
            .timed((System.nanoTime() - startNanos) * 1e-9, summary.seconds())
            .write(result.file(OutputFolder.METRICS), summary);
        result.commit();
        checkpointing.discard();
        progress.update(1, "solved");
      }
    }
  }

  private ArrowInputs inputs() {
    Map<String, Path> files = new LinkedHashMap<>();
    add(files, Handover.FIXED, fixed);
    add(files, Handover.MOVING, moving);
    if (files.size() < 2) {
      throw Failure.badCall("give --fixed and --moving, or --prepared");
    }
    add(files, Handover.FIXED_MASK, fixedMask);
    add(files, Handover.MOVING_MASK, movingMask);
    return new ArrowInputs(files);
  }

  private void add(Map<String, Path> files, String name, @Nullable Path given) {
    if (given != null) {
      files.put(name, given);
    } else if (prepared != null) {
      Path file = prepared.resolve(name + ".arrow");
      if (!name.endsWith("mask") || Files.exists(file)) {
        files.put(name, file);
      }
    }
  }
}
