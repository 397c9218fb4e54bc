package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.warpline.internal.ranks.Drill.Scenario;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** Real ranks, started by --ranks. */
@Tag("slow")
class LauncherTest {
  @TempDir Path folder;
  @AutoClose final NetworkNamespace host = NetworkNamespace.ifPossible();

  private Program drill(Scenario scenario, int ranks) {
    return host.program(Drills.command(scenario, folder), "--ranks", ranks)
        .timeout(Duration.ofMinutes(3));
  }

  /** The job's one message, once no rank is left. */
  private static String lastWords(Outcome outcome, int exitCode) {
    outcome.expect(exitCode);
    assertThat(Drills.pids(outcome.out())).isNotEmpty().noneMatch(Drills::runs);
    assertThat(outcome.err()).startsWith("error: ").containsOnlyOnce("error: ");
    assertThat(outcome.err().lines()).hasSizeLessThanOrEqualTo(2);
    return outcome.err();
  }

  @Test
  @ResourceLock(Drills.CORES)
  void everyBitArrivesAmongFiveRanks() {
    Outcome outcome = drill(Scenario.TRAFFIC, 5).succeed();

    assertThat(outcome.out().lines().filter(line -> line.matches("checked \\d{7,} floats")))
        .hasSize(5);
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void ranksKeepTheFlagsAndShareHeapAndCores() {
    assertThat(drill(Scenario.GREET, 2).succeed().out().lines())
        .hasSize(2)
        .allMatch(line -> line.matches("rank . of 2, .* heap 4[0-4]\\d MB, 3 cores, colour green"));
  }

  @Test
  void aFailureOfAllIsPrintedOnceAsItIs() {
    assertThat(lastWords(drill(Scenario.ALL_REFUSE, 2).run(), 3))
        .isEqualTo("error: no map, say all\n");
  }

  @Test
  void aFailureOfOneNamesIt() {
    assertThat(lastWords(drill(Scenario.ONE_REFUSES, 2).run(), 2))
        .matches("error: rank 1 \\(process \\d+ on .+\\): this rank's disk is full\n");
  }

  @Test
  void verboseShowsWhereARankThrew() {
    assertThat(drill(Scenario.ONE_THROWS, 2).with("--verbose").run().expect(1).err())
        .contains("error: rank 1 ", "a bug", "Drill.misbehave");
  }

  @Test
  void aFullHeapEndsWith137() {
    assertThat(lastWords(drill(Scenario.ONE_FILLS_ITS_HEAP, 2).run(), 137))
        .contains("rank 1 ", "out of memory");
  }

  @Test
  @ResourceLock(value = Drills.CORES, mode = ResourceAccessMode.READ)
  void aStuckSolverIsAHang() {
    Outcome outcome = drill(Scenario.ONE_STICKS, 2).with("--rank-timeout", 10).run();

    assertThat(lastWords(outcome, 1)).contains("rank 1 ", "hangs", "10 s").doesNotContain("rank 0");
  }

  @Test
  @ResourceLock(value = Drills.CORES, mode = ResourceAccessMode.READ)
  void aStoppedProcessIsAHangAndIsKilled() {
    try (Running job = drill(Scenario.RUN_UNTIL_STOPPED, 2).with("--rank-timeout", 10).start()) {
      Drills.signal("STOP", Drills.awaitRanks(job, 2).getFirst());

      assertThat(lastWords(job.await(), 1)).contains("rank 0 ", "hangs").doesNotContain("rank 1");
    }
  }

  @Test
  void aKilledRankEndsTheOthers() {
    try (Running job = drill(Scenario.RUN_UNTIL_STOPPED, 3).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 3);
      Drills.signal("KILL", ranks.get(2));

      Drills.assertAllEnd(ranks);
      assertThat(lastWords(job.await(), 137)).contains("rank 2 (process " + ranks.get(2), "died");
    }
  }

  @Test
  void noRankOutlivesAKilledLauncher() {
    try (Running job = drill(Scenario.RUN_UNTIL_STOPPED, 2).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 2);
      job.process().destroyForcibly();

      Drills.assertAllEnd(ranks);
      assertThat(job.err()).isEqualTo("error: the process that started the ranks died\n");
    }
  }

  @Test
  void sigtermWaitsForTheCheckpointOfAllRanks() {
    assertStopsInGoodOrder(2);
  }

  @Test
  void sigtermWaitsForTheCheckpointOfASingleRank() {
    assertStopsInGoodOrder(1);
  }

  private void assertStopsInGoodOrder(int ranks) {
    try (Running job = drill(Scenario.RUN_UNTIL_STOPPED, ranks).start()) {
      Drills.awaitRanks(job, ranks);
      job.process().destroy();

      Outcome outcome = job.await();
      assertThat(lastWords(outcome, 143)).isEqualTo("error: stopped on request\n");
      assertThat(outcome.out()).contains("checkpoint saved");
    }
  }
}
