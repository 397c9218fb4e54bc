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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.warpline.internal.ranks.Drill.Scenario;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;
import org.warpline.internal.testing.Running;

/** Real ranks on MPICH and Open MPI, under their own launchers. */
@Tag("slow")
class MpiTest {
  @TempDir Path folder;
  @AutoClose final NetworkNamespace host = NetworkNamespace.ifPossible();

  private Program drill(Mpiexec mpiexec, Scenario scenario, int ranks) {
    return host.program(mpiexec.command(ranks), Drills.command(scenario, folder))
        .timeout(Duration.ofMinutes(3));
  }

  @ParameterizedTest
  @EnumSource
  @ResourceLock(Drills.CORES)
  void everyBitArrives(Mpiexec mpiexec) {
    Outcome outcome = drill(mpiexec, Scenario.TRAFFIC, 3).succeed();

    assertThat(outcome.out().lines().filter(line -> line.matches("checked \\d{7,} floats")))
        .hasSize(3);
    assertThat(outcome.out()).contains("over " + mpiexec.library());
    assertThat(outcome.err()).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @EnumSource
  void aFailureOfAllIsPrintedOnceAndKeepsItsCode(Mpiexec mpiexec) {
    assertThat(drill(mpiexec, Scenario.ALL_REFUSE, 2).run().expect(3).err())
        .containsOnlyOnce("error: no map, say all\n");
  }

  @ParameterizedTest
  @EnumSource
  void aFailureOfOneNamesItAndKeepsItsCode(Mpiexec mpiexec) {
    assertThat(drill(mpiexec, Scenario.ONE_REFUSES, 4).run().expect(2).err())
        .containsPattern("error: rank 1 .*: this rank's disk is full");
  }

  @ParameterizedTest
  @EnumSource
  void ranksListenOnNoPortAndEndWhenOneIsKilled(Mpiexec mpiexec) {
    try (Running job = drill(mpiexec, Scenario.RUN_UNTIL_STOPPED, 2).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 2);
      // Hydra's own port is open in its children too.
      assertThat(host.program(Require.tool("ss"), "-Hltnp").succeed().out().lines())
          .isNotEmpty()
          .allMatch(port -> port.contains("mpiexec") || !port.contains("java"));
      assertThat(Program.of("ls", "-l", "/proc/" + ranks.getFirst() + "/fd").run().out())
          .contains(".jar")
          .doesNotContain("mpj");
      Drills.signal("KILL", ranks.getLast());

      Drills.assertAllEnd(ranks);
      assertThat(job.await().exitCode()).isNotZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  @ResourceLock(value = Drills.CORES, mode = ResourceAccessMode.READ)
  void aStuckSolverIsAHang(Mpiexec mpiexec) {
    Outcome outcome = drill(mpiexec, Scenario.ONE_STICKS, 2).with("--rank-timeout", 6).run();

    assertThat(outcome.expect(1).err()).containsPattern("error: rank 1 .* hangs");
    Drills.assertAllEnd(Drills.pids(outcome.out()));
  }

  @ParameterizedTest
  @EnumSource
  @ResourceLock(value = Drills.CORES, mode = ResourceAccessMode.READ)
  void aStoppedProcessIsAHangAndDoesNotStay(Mpiexec mpiexec) {
    try (Running job =
        drill(mpiexec, Scenario.RUN_UNTIL_STOPPED, 2).with("--rank-timeout", 6).start()) {
      List<Long> ranks = Drills.awaitRanks(job, 2);
      Drills.signal("STOP", ranks.getLast());

      assertThat(job.await().expect(1).err()).containsPattern("error: rank 1 .* hangs");
      Drills.assertAllEnd(ranks);
    }
  }

  @ParameterizedTest
  @CsvSource({"MPICH, libmpi.so.40", "OPEN_MPI, libmpich.so.12"})
  void theOtherFamilysLibraryIsAnErrorAndNotTwoWorldsOfOne(Mpiexec mpiexec, String library) {
    Outcome outcome = drill(mpiexec, Scenario.GREET, 2).env("WARPLINE_MPI_LIBRARY", library).run();

    assertThat(outcome.expect(2).err())
        .contains("the launcher does not match the MPI library", library);
    assertThat(Drills.pids(outcome.out())).isEmpty();
  }

  @Test
  void theOptionChooses() {
    assertThat(drill(Mpiexec.MPICH, Scenario.GREET, 2).with("--transport=mpj").succeed().out())
        .contains("rank 1 of 2", "over MPJ Express");
    Program withoutLauncher =
        host.program(Drills.command(Scenario.GREET, folder), "--ranks=2", "--transport=mpi");
    assertThat(withoutLauncher.run().expect(2).err()).contains("needs ranks that mpiexec");
  }

  @Test
  void aLibraryThatIsNotThereIsNamed() {
    Program drill =
        drill(Mpiexec.MPICH, Scenario.GREET, 2)
            .env("WARPLINE_MPI_LIBRARY", folder.resolve("no.so"));

    assertThat(drill.run().expect(2).err()).contains("no.so is no library of MPI");
  }
}
