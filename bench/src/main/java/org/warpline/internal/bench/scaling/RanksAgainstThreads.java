package org.warpline.internal.bench.scaling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.core.output.Folders;

/** Prints what two MPI ranks cost over two threads, which send nothing. */
public final class RanksAgainstThreads {
  private static final int DEFAULT_SIZE = 256;

  private RanksAgainstThreads() {}

  /** Takes the checkout's folder, and perhaps a grid size. */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (!Launch.hasMpi()) {
      throw new IOException("install MPICH or Open MPI, or name a launcher with MPIEXEC");
    }
    Path home = Path.of(args[0]);
    int size = args.length > 1 ? Integer.parseInt(args[1]) : DEFAULT_SIZE;
    Path problem = Files.createTempDirectory("warpline-scaling");
    try {
      SyntheticRun.writeProblem(home, size, problem);
      // In this order, a steady drift of the machine's speed cancels.
      SyntheticRun threadsBefore = SyntheticRun.solve(home, problem, size, Launch.alone(2));
      SyntheticRun first = SyntheticRun.solve(home, problem, size, Launch.onMpi(2));
      SyntheticRun second = SyntheticRun.solve(home, problem, size, Launch.onMpi(2));
      SyntheticRun threadsAfter = SyntheticRun.solve(home, problem, size, Launch.alone(2));
      System.out.println(
          """
          | Grid | Two threads | Two MPI ranks | Ratio | Communicating | Library |
          |---|--:|--:|--:|--:|---|\
          """);
      System.out.println(row(List.of(threadsBefore, threadsAfter), List.of(first, second)));
    } finally {
      Folders.delete(problem);
    }
  }

  static String row(List<SyntheticRun> threads, List<SyntheticRun> ranks) {
    return String.format(
        Locale.ROOT,
        "| %d³ | %.1f s | %.1f s | %.2f | %.1f%% | %s |",
        ranks.getFirst().size(),
        mean(threads, "solve"),
        mean(ranks, "solve"),
        mean(ranks, "solve") / mean(threads, "solve"),
        100 * mean(ranks, "comm") / mean(ranks, "solve"),
        ranks.getFirst().metrics().text("transport_library"));
  }

  private static double mean(List<SyntheticRun> runs, String part) {
    return runs.stream().mapToDouble(run -> run.seconds(part)).average().orElseThrow();
  }
}
