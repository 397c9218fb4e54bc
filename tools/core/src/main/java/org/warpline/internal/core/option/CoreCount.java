package org.warpline.internal.core.option;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The cores that are this process's to use. The JVM sees affinity and cgroup limits, but neither a
 * SLURM allocation that nothing enforces nor the other ranks on its machine.
 */
final class CoreCount {
  private static final String MASK = "Cpus_allowed:";

  private CoreCount() {}

  static int available() {
    int cores = Runtime.getRuntime().availableProcessors();
    int ranksHere = countIn("OMPI_COMM_WORLD_LOCAL_SIZE", countIn("MPI_LOCALNRANKS", 0));
    int onNode = cores;
    if (ranksHere == 0) {
      // SLURM_GTIDS lists the tasks of this step on this node.
      ranksHere = System.getenv().getOrDefault("SLURM_GTIDS", "0").split(",", -1).length;
      onNode = cores * ranksHere;
    } else {
      // If mpiexec has bound this rank, the ranks share what mpiexec itself may use.
      ProcessHandle self = ProcessHandle.current();
      int ofLauncher = self.parent().map(CoreCount::allowed).orElse(0);
      onNode = ofLauncher > allowed(self) ? ofLauncher : onNode;
    }
    int fraction = Math.max(1, countIn("SLURM_CPUS_ON_NODE", onNode) / ranksHere);
    return Math.min(cores, countIn("SLURM_CPUS_PER_TASK", fraction));
  }

  private static int allowed(ProcessHandle process) {
    try {
      return Files.readAllLines(
              Path.of("/proc/" + process.pid() + "/status"), StandardCharsets.ISO_8859_1)
          .stream()
          .filter(line -> line.startsWith(MASK))
          .mapToInt(
              line ->
                  new BigInteger(line.substring(MASK.length()).strip().replace(",", ""), 16)
                      .bitCount())
          .sum();
    } catch (IOException notLinux) {
      return 0;
    }
  }

  private static int countIn(String variable, int otherwise) {
    String text = System.getenv(variable);
    return text != null && text.matches("[1-9][0-9]{0,5}") ? Integer.parseInt(text) : otherwise;
  }
}
