package org.warpline.internal.bench.scaling;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.warpline.internal.core.JsonObject;

/**
 * One solve of the published problem by the real commands.
 *
 * @param peakBytes the largest peak resident size of any rank
 */
record SyntheticRun(int size, Launch launch, JsonObject metrics, long peakBytes) {
  private static final Duration POLL = Duration.ofMillis(50);

  /** Writes the problem into a folder, with the commands of the checkout at {@code home}. */
  static void writeProblem(Path home, int size, Path folder)
      throws IOException, InterruptedException {
    run(
        List.of(
            home + "/bin/warpline", "synthetic", "--size=" + size, "--out=" + folder, "--quiet"));
  }

  static SyntheticRun solve(Path home, Path problem, int size, Launch launch)
      throws IOException, InterruptedException {
    Path out = problem.resolve("solved");
    List<String> solve =
        List.of(
            home + "/bin/warpline-solve",
            "--prepared=" + problem,
            "--out=" + out,
            "--preset=paper",
            "--quiet");
    long peakBytes = run(launch.command(solve));
    return new SyntheticRun(size, launch, JsonObject.read(out.resolve("metrics.json")), peakBytes);
  }

  int ranks() {
    return launch.ranks();
  }

  double seconds(String part) {
    return metrics.object("seconds").number(part);
  }

  /** Returns the peak resident size of the largest process. */
  private static long run(List<String> command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).inheritIO().start();
    Map<Long, Long> peaks = new HashMap<>(Map.of(process.pid(), 0L));
    for (int poll = 0; !process.waitFor(POLL); poll++) {
      // Listing descendants reads all of /proc, which would take a noticeable share of a core.
      if (poll % 20 == 0) {
        process.descendants().forEach(child -> peaks.putIfAbsent(child.pid(), 0L));
      }
      peaks.replaceAll((pid, peak) -> Math.max(peak, highWaterMark(pid)));
    }
    if (process.exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " ended with " + process.exitValue());
    }
    return Collections.max(peaks.values());
  }

  private static long highWaterMark(long pid) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) << 10)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
