package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.ranks.Drill.Scenario;
import org.warpline.internal.testing.LocalSlurm;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** Real ranks under srun on two nodes. Each test has a cluster, so several run at once. */
@Tag("slow")
class SrunTest {
  @TempDir Path folder;
  @AutoClose LocalSlurm cluster;

  @BeforeEach
  void startCluster() {
    cluster = LocalSlurm.start(folder.resolve("slurm"));
  }

  private Program srun(Scenario scenario) {
    return cluster
        .program("srun", "-N2", "-n2", Drills.command(scenario, folder))
        .timeout(Duration.ofMinutes(3));
  }

  @Test
  void twoJobsShareNodesAndAFolderWithoutMixing() {
    try (Running first = srun(Scenario.GREET).start();
        Running second = srun(Scenario.ALL_REFUSE).start()) {
      assertThat(first.await().expect(0).out()).contains("rank 0 of 2", "rank 1 of 2");
      assertThat(second.await().expect(3).err()).containsOnlyOnce("no map, say all");
    }
  }

  @Test
  void aWorldOfTheWrongSizeIsAnError() {
    Outcome outcome = srun(Scenario.GREET).with("--ranks", 3).run().expect(2);

    assertThat(outcome.err()).contains("--ranks is 3, but srun started 2 tasks");
    assertThat(outcome.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0, none, MPJ Express",
    "1, none, MPJ Express",
    "1, pmi2, MPICH",
    "0, pmix, Open MPI"
  })
  void aDeathEndsTheJob(int victim, String pmi, String library) {
    Program srun = cluster.program(Mpiexec.onLoopback(), "srun", "-N2", "-n2", "--mpi=" + pmi);
    try (Running job = srun.with(Drills.command(Scenario.RUN_UNTIL_STOPPED, folder)).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 2);
      assertThat(job.out()).contains("over " + library);
      Drills.signal("KILL", ranks.get(victim));

      Drills.assertAllEnd(ranks);
      Outcome outcome = job.await();
      assertThat(outcome.exitCode()).isNotZero();
      assertThat(outcome.err()).containsPattern("error: rank " + victim + " .*died");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  @ResourceLock(value = Drills.CORES, mode = ResourceAccessMode.READ)
  void aStoppedTaskEndsTheJobAndItself(int victim) {
    try (Running job = srun(Scenario.RUN_UNTIL_STOPPED).with("--rank-timeout", 10).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 2);
      Drills.signal("STOP", ranks.get(victim));

      assertThat(job.await().expect(1).err())
          .containsPattern("error: rank " + victim + " .*hangs")
          .doesNotContain("rank " + (1 - victim));
      Drills.assertAllEnd(ranks);
    }
  }

  @Test
  void scancelLeavesTimeForTheCheckpoint() {
    try (Running job = srun(Scenario.RUN_UNTIL_STOPPED).start()) {
      Drills.awaitRanks(job, 2);
      cluster.program("scancel", "--signal=TERM", "--partition=local").succeed();

      Outcome outcome = job.await().expect(143);
      assertThat(outcome.out()).contains("checkpoint saved");
      assertThat(outcome.err()).containsOnlyOnce("stopped on request");
    }
  }
}
