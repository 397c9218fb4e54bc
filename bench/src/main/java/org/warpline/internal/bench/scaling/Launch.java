package org.warpline.internal.bench.scaling;

import java.util.ArrayList;
import java.util.List;

/**
 * How a benchmark starts its processes.
 *
 * @param mpiexec the launcher with its options; empty for one rank, or for MPJ Express
 */
record Launch(int ranks, int threads, List<String> mpiexec) {
  static Launch alone(int threads) {
    return new Launch(1, threads, List.of());
  }

  static Launch onMpj(int ranks) {
    return new Launch(ranks, 1, List.of());
  }

  static Launch onMpi(int ranks) {
    return new Launch(ranks, 1, List.of(launcher().split(" +", -1)));
  }

  static boolean hasMpi() {
    return !launcher().isEmpty();
  }

  private static String launcher() {
    return System.getenv().getOrDefault("MPIEXEC", "").strip();
  }

  String transport() {
    return ranks == 1 ? "None" : mpiexec.isEmpty() ? "MPJ Express" : "MPI";
  }

  List<String> command(List<String> program) {
    List<String> command = new ArrayList<>(mpiexec);
    if (!mpiexec.isEmpty()) {
      command.addAll(List.of("-n", Integer.toString(ranks)));
    }
    command.addAll(program);
    command.addAll(List.of("--ranks=" + ranks, "--threads=" + threads));
    return command;
  }
}
