package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Outcome;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** A solve that is cut short and run again gives the result of one that was left alone. */
class InterruptedSolveIT {
  /** Several stages, so that most of the solve comes after the first checkpoint. */
  private static final List<String> SETTINGS =
      List.of(
          "--preset=paper",
          "--continuation",
          "--beta=1e-4",
          "--iterations=2",
          "--krylov-iterations=2",
          "--threads=1");

  @TempDir static Path shared;
  @TempDir Path folder;
  @AutoClose final NetworkNamespace host = NetworkNamespace.ifPossible();

  private static ShiftedPair pair;

  @BeforeAll
  static void solveUndisturbed() {
    pair = ShiftedPair.write(shared, 5);
    Program.of(pair.solve(shared.resolve("undisturbed"), SETTINGS)).succeed();
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Program solveOn(int ranks) {
    return host.program(pair.solve(out(), SETTINGS), "--ranks", ranks);
  }

  private void assertResumesOn(int ranks) {
    assertThat(out().resolve("metrics.json")).doesNotExist();
    assertThat(out().resolve("velocity.arrow")).doesNotExist();

    solveOn(ranks).succeed();

    assertThat(ShiftedPair.metrics(out()).toMap()).containsEntry("resumed", true);
    ShiftedPair.assertSameResult(out(), shared.resolve("undisturbed"));
    assertThat(out().toFile().list()).hasSize(4);
  }

  @Test
  void afterARankIsKilled() {
    try (Running job = solveOn(2).start()) {
      awaitCheckpoint(job);
      List<ProcessHandle> ranks = job.process().children().toList();
      ProcessHandle victim = ranks.getLast();
      victim.destroyForcibly();

      assertThat(job.await().expect(137).err())
          .containsPattern("error: rank [01] \\(process " + victim.pid() + " .* died");
      assertThat(ranks).hasSize(2).noneMatch(ProcessHandle::isAlive);
    }

    assertResumesOn(2);
  }

  /** There is one level, so only the clock can have called for the checkpoint. */
  @Test
  void afterAKillInTheMiddleOfTheLastLevel() {
    List<String> oneLevel =
        List.of(
            "--preset=paper",
            "--beta=1e-4",
            "--iterations=6",
            "--krylov-iterations=4",
            "--threads=1");
    Path undisturbed = folder.resolve("undisturbed");
    Program.of(pair.solve(undisturbed, oneLevel)).succeed();
    Program solve =
        host.program(
            Mpiexec.MPICH.command(2), pair.solve(out(), oneLevel, "--checkpoint-interval=0"));
    try (Running job = solve.start()) {
      awaitCheckpoint(job);
      job.process()
          .descendants()
          .filter(process -> process.info().command().orElse("").endsWith("/java"))
          .forEach(ProcessHandle::destroyForcibly);
      assertThat(job.await().exitCode()).isNotZero();
    }
    assertThat(out().resolve("checkpoint/checkpoint.json")).content().contains("\"state\"");

    host.program(Mpiexec.OPEN_MPI.command(4), pair.solve(out(), oneLevel)).succeed();

    assertThat(Json.read(out().resolve("metrics.json"), SolverSummary.class).resumed()).isTrue();
    ShiftedPair.assertSameResult(out(), undisturbed);
  }

  @Test
  void afterSigtermOnAnotherNumberOfRanks() {
    terminate(2);

    assertResumesOn(3);
  }

  @Test
  void neverFromACheckpointOfOtherSettingsOrImages() throws IOException {
    terminate(1);
    Path copy = Files.createDirectory(folder.resolve("copy"));
    try (Stream<Path> files = Files.list(out().resolve("checkpoint"))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    ShiftedPair otherImages =
        ShiftedPair.write(Files.createDirectory(folder.resolve("other")), 5.01);

    assertStartsAfresh(solveOn(1).with("--time-steps=3"));
    assertStartsAfresh(Program.of(otherImages.solve(out(), SETTINGS), "--checkpoint", copy));
  }

  private void assertStartsAfresh(Program solve) {
    assertThat(solve.succeed().err()).containsOnlyOnce("of other images or settings");
    assertThat(ShiftedPair.metrics(out()).toMap()).containsEntry("resumed", false);
  }

  private void terminate(int ranks) {
    try (Running job = solveOn(ranks).start()) {
      awaitCheckpoint(job);
      // As SLURM does. A launcher alone would pass the signal on up to a second later.
      job.process().children().forEach(ProcessHandle::destroy);
      job.process().destroy();

      Outcome stopped = job.await().expect(143);
      assertThat(stopped.err()).containsOnlyOnce("stopped on request");
    }
  }

  /** From then on the velocity is not zero, so a rank that resumes from the wrong part shows. */
  private void awaitCheckpoint(Running job) {
    job.awaitUntil("a checkpoint", () -> Files.exists(out().resolve("checkpoint/checkpoint.json")));
  }
}
