package org.warpline.internal.bench.scaling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.warpline.internal.core.output.Folders;
import org.warpline.internal.ranks.MpjJar;

/** Prints the strong-scaling table of the paper for this machine. */
public final class ScalingTable {
  static final String HEADER =
      """
      | Grid | Ranks | Transport | Time to solution | FFT comm. | FFT comp. | Interp. comm. | Interp. comp. \
      | Efficiency | Peak RSS per rank | Of one rank's | Bytes per voxel |
      |---|--:|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\
      """;

  private static final List<Integer> DEFAULT_SIZES = List.of(64, 128, 256);

  private ScalingTable() {}

  /** Takes the checkout's folder, then any grid sizes. Ranks double up to the number of cores. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path home = Path.of(args[0]);
    List<Integer> sizes =
        args.length > 1
            ? Arrays.stream(args).skip(1).map(Integer::valueOf).toList()
            : DEFAULT_SIZES;
    List<Launch> launches = new ArrayList<>();
    for (int ranks = 2; ranks <= Runtime.getRuntime().availableProcessors(); ranks *= 2) {
      if (Launch.hasMpi()) {
        launches.add(Launch.onMpi(ranks));
      }
      if (MpjJar.find().isPresent()) {
        launches.add(Launch.onMpj(ranks));
      }
    }
    if (launches.isEmpty()) {
      System.out.println("One rank only; for more, set MPIEXEC, or " + MpjJar.HOW_TO_GET + ".");
    }
    System.out.println("The synthetic problem with --preset paper, one thread per rank:\n");
    System.out.println(HEADER);
    for (int size : sizes) {
      Path problem = Files.createTempDirectory("warpline-scaling");
      try {
        SyntheticRun.writeProblem(home, size, problem);
        SyntheticRun single = SyntheticRun.solve(home, problem, size, Launch.alone(1));
        System.out.println(row(single, single));
        for (Launch launch : launches) {
          System.out.println(row(SyntheticRun.solve(home, problem, size, launch), single));
        }
      } finally {
        Folders.delete(problem);
      }
    }
  }

  static String row(SyntheticRun run, SyntheticRun single) {
    return String.format(
        Locale.ROOT,
        "| %d³ | %d | %s | %.2f s | %.2f s | %.2f s | %.2f s | %.2f s | %.0f%% | %d MB | %.0f%% | %.0f |",
        run.size(),
        run.ranks(),
        run.launch().transport(),
        run.seconds("solve"),
        run.seconds("fft_comm"),
        run.seconds("fft_compute"),
        run.seconds("interp_comm"),
        run.seconds("interp_compute"),
        100 * single.seconds("solve") / (run.ranks() * run.seconds("solve")),
        run.peakBytes() >> 20,
        100.0 * (double) run.peakBytes() / (double) single.peakBytes(),
        (double) (run.peakBytes() * run.ranks()) / Math.pow(run.size(), 3));
  }
}
