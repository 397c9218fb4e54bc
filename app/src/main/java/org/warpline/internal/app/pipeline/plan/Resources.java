package org.warpline.internal.app.pipeline.plan;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.app.pipeline.parameters.ResourceOptions;
import org.warpline.internal.core.JsonObject;
import org.warpline.internal.core.option.OptionValues;
import org.warpline.internal.ranks.RankOptions;

/** What each job asks for. Every further attempt doubles its memory and time, up to the limits. */
record Resources(Workload work, OptionValues given, Executor executor, Machine usual) {
  static final Machine USUAL_NODE = new Machine(16, 64 * 1024, 24 * 60);

  private static final long MB = 1 << 20;

  /** A JVM with its code and buffers, before any image. */
  private static final long JVM_MB = 400;

  /** The launcher gives the heap nine tenths; the rest is margin on the solver's estimate. */
  private static final double SOLVE_MARGIN = 1.35;

  /** Beyond this, images stay in mapped files, which need no memory of their own. */
  private static final long MAX_IMAGES_MB = 6144;

  private static final long POINTS_PER_THREAD = 400_000;
  private static final long POINTS_PER_RANK = 32_000_000;
  private static final int USUAL_MAX_THREADS = 8;

  /** Jobs get some twenty times the CPU time that they need on an idle machine, plus this. */
  private static final long BASE_MINUTES = 15;

  /** The names are those of Nextflow's executors. Only on SLURM does a solve span nodes. */
  enum Executor {
    LOCAL,
    SLURM,
    OTHER
  }

  /** The most that one job can have of one machine. */
  record Machine(int cpus, long memoryMb, long minutes) {}

  /** The stages besides the solve, by what they need per voxel, box point and sample. */
  enum Stage {
    REFERENCE(12, 0, 40, 5, 0),
    PREPROCESS(0, 12, 60, 10, 0),
    POSTPROCESS(20, 20, 80, 15, 0),
    TEMPLATE(40, 12, 80, 10, 5),
    COHORT(80, 0, 200, 10, 5),
    CHECKSUMS(0, 0, 0, 0, 0.1);

    private final int bytesPerFixedVoxel;
    private final int bytesPerMovingVoxel;
    private final int bytesPerBoxPoint;
    private final double microsPerVoxel;
    private final double microsPerVoxelAndSample;

    Stage(int fixedBytes, int movingBytes, int boxBytes, double micros, double microsPerSample) {
      bytesPerFixedVoxel = fixedBytes;
      bytesPerMovingVoxel = movingBytes;
      bytesPerBoxPoint = boxBytes;
      microsPerVoxel = micros;
      microsPerVoxelAndSample = microsPerSample;
    }
  }

  /**
   * One attempt's request.
   *
   * @param cpus on SLURM of each rank, elsewhere of all together
   * @param memoryMb of each node
   * @param minutes 0 for no limit
   */
  record Request(int cpus, long memoryMb, long minutes, int ranks, int nodes) {}

  /** The content of resources.json: by executor, then stage, then attempt. */
  static Map<Executor, JsonObject> content(
      Workload work, OptionValues given, int headCpus, long headMemoryMb) {
    Map<Executor, JsonObject> byExecutor = new EnumMap<>(Executor.class);
    for (Executor executor : Executor.values()) {
      Machine usual =
          executor == Executor.LOCAL
              ? new Machine(headCpus, headMemoryMb, USUAL_NODE.minutes())
              : USUAL_NODE;
      Resources resources = new Resources(work, given, executor, usual);
      Map<Stage, List<Directives>> byStage = new EnumMap<>(Stage.class);
      for (Stage stage : Stage.values()) {
        byStage.put(
            stage, resources.attempts(attempt -> resources.of(stage, attempt), OptionValues.NONE));
      }
      byExecutor.put(
          executor,
          JsonObject.of(byStage)
              .with("solve", resources.attempts(resources::solve, given))
              .with("subject", resources.attempts(resources::subject, OptionValues.NONE)));
    }
    return byExecutor;
  }

  /**
   * A request as Nextflow writes it.
   *
   * @param options for the ranks. They change no result, so they are no input of the task
   */
  private record Directives(
      int cpus,
      String memory,
      String rankMemory,
      @Nullable String time,
      int ranks,
      int nodes,
      int ranksPerNode,
      List<String> options) {}

  private List<Directives> attempts(IntFunction<Request> request, OptionValues forRanks) {
    return IntStream.rangeClosed(1, given.get(ResourceOptions.MAX_RETRIES) + 1)
        .mapToObj(request)
        .map(
            job ->
                new Directives(
                    job.cpus,
                    job.memoryMb + " MB",
                    job.memoryMb / Math.ceilDiv(job.ranks, job.nodes) + " MB",
                    job.minutes > 0 ? job.minutes + "m" : null,
                    job.ranks,
                    job.nodes,
                    Math.ceilDiv(job.ranks, job.nodes),
                    forRanks.with(RankOptions.RANKS, job.ranks).arguments(RankOptions.GROUP)))
        .toList();
  }

  Request of(Stage stage, int attempt) {
    long imageBytes =
        stage.bytesPerFixedVoxel * work.fixedVoxels()
            + stage.bytesPerMovingVoxel * work.movingVoxels();
    long firstMb =
        JVM_MB
            + Math.min(imageBytes / MB, MAX_IMAGES_MB)
            + stage.bytesPerBoxPoint * work.boxPoints() / MB;
    long memoryMb = Math.min(firstMb * growth(attempt), machine().memoryMb());
    boolean perSample = stage == Stage.PREPROCESS || stage == Stage.POSTPROCESS;
    int cpus = stage == Stage.CHECKSUMS ? 1 : threads(perSample ? work.samples() : 1, memoryMb, 1);
    double micros =
        (stage.microsPerVoxel + stage.microsPerVoxelAndSample * work.samples())
            * Math.max(work.fixedVoxels(), work.movingVoxels());
    return new Request(cpus, memoryMb, minutes(micros / cpus, attempt), 1, 1);
  }

  /** All three stages for each visit in turn, on one rank. */
  Request subject(int attempt) {
    long imagesMb =
        of(Stage.POSTPROCESS, 1).memoryMb()
            + Math.min(32 * work.movingVoxels() / MB, MAX_IMAGES_MB);
    long memoryMb = Math.min((imagesMb + solveHeapMb()) * growth(attempt), machine().memoryMb());
    int cpus = threads(work.samples(), memoryMb, 1);
    double micros = work.visits() * (1200.0 * work.boxPoints() + 40.0 * work.movingVoxels());
    return new Request(cpus, memoryMb, minutes(micros / cpus, attempt), 1, 1);
  }

  Request solve(int attempt) {
    int ranks = given.find(RankOptions.RANKS).orElseGet(() -> neededRanks(attempt));
    long rankMb = rankMemoryMb(ranks, attempt);
    int nodes =
        executor != Executor.SLURM
            ? 1
            : given.find(ResourceOptions.NODES).orElse(neededNodes(ranks, rankMb));
    int ranksPerNode = Math.ceilDiv(ranks, nodes);
    long memoryMb = Math.min(rankMb * ranksPerNode, machine().memoryMb());
    int threads = threads(work.samples(), memoryMb, ranksPerNode);
    int cpus = executor == Executor.SLURM ? threads : Math.min(threads * ranks, machine().cpus());
    long minutes =
        given.has(ResourceOptions.SOLVE_MINUTES)
            ? Math.min(
                given.get(ResourceOptions.SOLVE_MINUTES) * growth(attempt), machine().minutes())
            : minutes(600.0 * work.boxPoints() / (threads * ranks), attempt);
    return new Request(cpus, memoryMb, minutes, ranks, nodes);
  }

  /** Threads beat ranks on one machine, so ranks only come with more nodes or a huge grid. */
  private int neededRanks(int attempt) {
    if (executor != Executor.SLURM) {
      return 1;
    }
    long roomMb =
        Math.max(machine().memoryMb() - JVM_MB * growth(attempt), machine().memoryMb() / 2);
    long forMemory = Math.ceilDiv(solveHeapMb() * growth(attempt), Math.max(roomMb, 1));
    long forSpeed = Math.ceilDiv(work.boxPoints(), POINTS_PER_RANK);
    if (given.has(ResourceOptions.NODES)) {
      int nodes = given.get(ResourceOptions.NODES);
      return Math.clamp(Math.ceilDiv(forSpeed, nodes), 1, machine().cpus()) * nodes;
    }
    return Math.clamp(Math.max(forMemory, forSpeed), 1, Integer.MAX_VALUE);
  }

  private int neededNodes(int ranks, long rankMb) {
    int threads = given.find(ResourceOptions.THREADS).orElse(1);
    long fit = Math.min(machine().memoryMb() / rankMb, machine().cpus() / threads);
    return Math.ceilDiv(ranks, Math.clamp(fit, 1, ranks));
  }

  private long rankMemoryMb(int ranks, int attempt) {
    long usualMb = JVM_MB + Math.ceilDiv(solveHeapMb(), ranks);
    return given.find(ResourceOptions.SOLVE_MEMORY_MB).orElse(usualMb) * growth(attempt);
  }

  private long solveHeapMb() {
    return (long) Math.ceil(SOLVE_MARGIN * work.solveBytes() / MB);
  }

  /** On one machine, samples side by side use the cores better than threads within each. */
  private int threads(int tasks, long memoryMb, int ranksPerNode) {
    long wanted;
    if (given.has(ResourceOptions.THREADS)) {
      wanted = given.get(ResourceOptions.THREADS);
    } else if (executor == Executor.LOCAL) {
      long sideBySide = Math.clamp(machine().memoryMb() / memoryMb, 1, tasks);
      wanted = machine().cpus() / sideBySide / ranksPerNode;
    } else {
      wanted = Math.min(Math.ceilDiv(work.boxPoints(), POINTS_PER_THREAD), USUAL_MAX_THREADS);
    }
    return Math.clamp(wanted, 1, Math.max(1, machine().cpus() / ranksPerNode));
  }

  /** Nothing waits in a queue behind a local task, so it may take as long as it needs. */
  private long minutes(double micros, int attempt) {
    long first = BASE_MINUTES + (long) (micros / 60e6);
    return executor == Executor.LOCAL ? 0 : Math.min(first * growth(attempt), machine().minutes());
  }

  private Machine machine() {
    return new Machine(
        given.find(ResourceOptions.MAX_CPUS).orElse(usual.cpus()),
        given.find(ResourceOptions.MAX_MEMORY_MB).orElse(usual.memoryMb()),
        given.find(ResourceOptions.MAX_MINUTES).orElse(usual.minutes()));
  }

  private static long growth(int attempt) {
    return 1L << (attempt - 1);
  }
}
