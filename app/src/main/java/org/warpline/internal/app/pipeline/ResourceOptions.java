package org.warpline.internal.app.pipeline;

import org.jspecify.annotations.Nullable;
import org.warpline.internal.cli.Flags;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.RankOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The parameters of the pipeline that bound or set what its jobs ask for. */
final class ResourceOptions {
  private static final Machine USUAL_NODE = new Machine(16, 64 * 1024, 24 * 60);

  @Mixin Flags ranks = new Flags(RankOptions.GROUP);

  @Option(names = "--nodes", description = "Nodes of each solve.")
  @Nullable Integer nodes;

  @Option(names = "--threads", description = "Threads of each rank and each other task.")
  @Nullable Integer threads;

  @Option(names = "--solve-memory", converter = Amounts.Megabytes.class, description = "Per rank.")
  @Nullable Long solveMemoryMb;

  @Option(names = "--solve-time", converter = Amounts.Minutes.class, description = "Per attempt.")
  @Nullable Long solveMinutes;

  @Option(names = "--max-cpus", description = "Per node.")
  private @Nullable Integer maxCpus;

  @Option(names = "--max-memory", converter = Amounts.Megabytes.class, description = "Per node.")
  private @Nullable Long maxMemoryMb;

  @Option(names = "--max-time", converter = Amounts.Minutes.class, description = "Per job.")
  private @Nullable Long maxMinutes;

  @Option(names = "--max-retries", description = "Further attempts of a task.")
  int maxRetries = 3;

  @Option(names = "--head-cpus", description = "Of the machine that Nextflow runs on.")
  private int headCpus = Runtime.getRuntime().availableProcessors();

  @Option(names = "--head-memory", converter = Amounts.Megabytes.class, description = "Likewise.")
  private Long headMemoryMb = USUAL_NODE.memoryMb();

  /** The most that one job can have of one machine. */
  record Machine(int cpus, long memoryMb, long minutes) {}

  Machine head() {
    return limited(new Machine(headCpus, headMemoryMb, USUAL_NODE.minutes()));
  }

  Machine node() {
    return limited(USUAL_NODE);
  }

  void check() {
    int ranks = new RankOptions(this.ranks.values()).requestedRanks().orElse(Integer.MAX_VALUE);
    if (nodes != null && nodes > ranks) {
      throw Failure.badCall(
          "--nodes " + nodes + " is more than --ranks " + ranks + ": each node needs a rank.");
    }
  }

  private Machine limited(Machine usual) {
    return new Machine(
        maxCpus == null ? usual.cpus() : maxCpus,
        maxMemoryMb == null ? usual.memoryMb() : maxMemoryMb,
        maxMinutes == null ? usual.minutes() : maxMinutes);
  }
}
