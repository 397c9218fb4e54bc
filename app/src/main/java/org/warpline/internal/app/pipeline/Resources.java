package org.warpline.internal.app.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.warpline.internal.app.pipeline.ResourceOptions.Machine;
import org.warpline.internal.ranks.RankOptions;

/** What each job asks for. Every further attempt doubles its memory and time, up to the limits. */
record Resources(Workload work, ResourceOptions options, Executor executor) {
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
  record Request(int cpus, long memoryMb, long minutes, int ranks, int nodes) {
    Map<String, Object> content() {
      Map<String, Object> content = new LinkedHashMap<>();
      content.put("cpus", cpus);
      content.put("memory", memoryMb + " MB");
      if (minutes > 0) {
        content.put("time", minutes + "m");
      }
      content.put("ranks", ranks);
      content.put("nodes", nodes);
      content.put("ranks_per_node", Math.ceilDiv(ranks, nodes));
      return content;
    }
  }

  /** The content of resources.json: by executor, then stage, then attempt. */
  static Map<String, Object> content(Workload work, ResourceOptions options) {
    Map<String, Object> byExecutor = new LinkedHashMap<>();
    for (Executor executor : Executor.values()) {
      Resources resources = new Resources(work, options, executor);
      Map<String, List<Object>> byStage = new LinkedHashMap<>();
      for (int attempt = 1; attempt <= options.maxRetries + 1; attempt++) {
        for (Stage stage : Stage.values()) {
          byStage
              .computeIfAbsent(key(stage), k -> new ArrayList<>())
              .add(resources.of(stage, attempt).content());
        }
        byStage
            .computeIfAbsent("solve", k -> new ArrayList<>())
            .add(resources.solve(attempt).content());
      }
      byExecutor.put(key(executor), byStage);
    }
    return byExecutor;
  }

  private static String key(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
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

  Request solve(int attempt) {
    int ranks =
        new RankOptions(options.ranks.values())
            .requestedRanks()
            .orElseGet(() -> neededRanks(attempt));
    long rankMb = rankMemoryMb(ranks, attempt);
    int nodes =
        executor != Executor.SLURM
            ? 1
            : Objects.requireNonNullElse(options.nodes, neededNodes(ranks, rankMb));
    int ranksPerNode = Math.ceilDiv(ranks, nodes);
    long memoryMb = Math.min(rankMb * ranksPerNode, machine().memoryMb());
    int threads = threads(work.samples(), memoryMb, ranksPerNode);
    int cpus = executor == Executor.SLURM ? threads : Math.min(threads * ranks, machine().cpus());
    long minutes =
        options.solveMinutes != null
            ? Math.min(options.solveMinutes * growth(attempt), machine().minutes())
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
    if (options.nodes != null) {
      return Math.clamp(Math.ceilDiv(forSpeed, options.nodes), 1, machine().cpus()) * options.nodes;
    }
    return Math.clamp(Math.max(forMemory, forSpeed), 1, Integer.MAX_VALUE);
  }

  private int neededNodes(int ranks, long rankMb) {
    int threads = Objects.requireNonNullElse(options.threads, 1);
    long fit = Math.min(machine().memoryMb() / rankMb, machine().cpus() / threads);
    return Math.ceilDiv(ranks, Math.clamp(fit, 1, ranks));
  }

  private long rankMemoryMb(int ranks, int attempt) {
    long usualMb = JVM_MB + Math.ceilDiv(solveHeapMb(), ranks);
    return Objects.requireNonNullElse(options.solveMemoryMb, usualMb) * growth(attempt);
  }

  private long solveHeapMb() {
    return (long) Math.ceil(SOLVE_MARGIN * work.solveBytes() / MB);
  }

  /** On one machine, samples side by side use the cores better than threads within each. */
  private int threads(int tasks, long memoryMb, int ranksPerNode) {
    long wanted;
    if (options.threads != null) {
      wanted = options.threads;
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
    return executor == Executor.LOCAL ? options.head() : options.node();
  }

  private static long growth(int attempt) {
    return 1L << (attempt - 1);
  }
}
