package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.testing.Running;

/** Starts {@link Drill} and follows its processes. */
final class Drills {
  /** The promised time from a death to the end of all ranks. */
  static final Duration DEADLINE = Duration.ofSeconds(30);

  private static final Pattern GREETING = Pattern.compile("rank (\\d+) of \\d+, process (\\d+)");

  /** Drills that fill the cores take this lock, and those with a short time to join share it. */
  static final String CORES = "cores";

  private Drills() {}

  /** The direct memory holds the transport's fixed buffers and no more. */
  static List<String> command(Drill.Scenario scenario, Path folder) {
    Require.that(MpjJar.find().isPresent(), "MPJ Express");
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "--enable-native-access=ALL-UNNAMED",
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-XX:ActiveProcessorCount=6",
        "-XX:MaxDirectMemorySize=18m",
        "-Xmx900m",
        "-Dcolour=green",
        "-cp",
        System.getProperty("java.class.path"),
        Drill.class.getName(),
        scenario.name(),
        folder.toString());
  }

  static Program asRank(Program program, int rank, int size) {
    return program.env("WARPLINE_RANK", rank).env("WARPLINE_WORLD_SIZE", size);
  }

  /** Waits until so many ranks are at work, and returns their process ids in rank order. */
  static List<Long> awaitRanks(Running job, int count) {
    job.awaitUntil(count + " ranks", () -> pids(job.out()).size() == count);
    return pids(job.out());
  }

  static List<Long> pids(String out) {
    return GREETING
        .matcher(out)
        .results()
        .sorted((a, b) -> Integer.parseInt(a.group(1)) - Integer.parseInt(b.group(1)))
        .map(match -> Long.parseLong(match.group(2)))
        .toList();
  }

  static void signal(String name, long pid) {
    Program.of("sh", "-c", "kill -" + name + " " + pid).succeed();
  }

  static void assertAllEnd(List<Long> pids) {
    long deadline = System.nanoTime() + DEADLINE.toNanos();
    while (pids.stream().anyMatch(Drills::runs) && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    assertThat(pids).isNotEmpty().noneMatch(Drills::runs);
  }

  /** A zombie has ended, whether or not process 1 gets round to it. */
  static boolean runs(long pid) {
    try {
      return !Files.readString(Path.of("/proc/" + pid + "/stat")).contains(") Z ");
    } catch (IOException gone) {
      return false;
    }
  }
}
