package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.numerics.Pencils;
import org.warpline.internal.testing.LocalSlurm;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.NetworkNamespace;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Running;

/** However a solve is split and started, it writes the bytes of one rank with one thread. */
class SameBitsIT {
  /** In one time step the points of the paper's method jump over a whole pencil. */
  private static final Map<String, List<String>> SETTINGS =
      Map.of(
          "paper",
          List.of("--preset=paper", "--time-steps=1", "--iterations=7", "--krylov-iterations=2"),
          "default",
          List.of("--preset=default"),
          "symmetric",
          List.of("--same-subject", "--iterations=3"));

  @TempDir static Path shared;
  @TempDir Path folder;
  @AutoClose final NetworkNamespace host = NetworkNamespace.ifPossible();

  private static ShiftedPair pair;

  @BeforeAll
  static void solveOnOneRank() {
    pair = ShiftedPair.write(shared, 15.5);
    for (String preset : SETTINGS.keySet()) {
      Program.of(solve(preset, shared.resolve(preset)), "--threads", 1).succeed();
    }
  }

  private static List<Object> solve(String preset, Path out) {
    return pair.solve(out, Objects.requireNonNull(SETTINGS.get(preset)));
  }

  private void assertSolvedAlike(String preset, int ranks, int threads) {
    Path out = folder.resolve("out");
    ShiftedPair.assertSameResult(out, shared.resolve(preset));
    assertThat(ShiftedPair.metrics(out).number("ranks")).isEqualTo(ranks);
    assertThat(ShiftedPair.metrics(out).number("threads")).isEqualTo(threads);
    assertThat(out.toFile().list()).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "default"})
  void theDisplacementsAreWiderThanAPencil(String preset) {
    for (int ranks : new int[] {3, 6}) {
      assertThat(ShiftedPair.largestShiftAlongZ(shared.resolve(preset)))
          .isGreaterThan(Pencils.of(ShiftedPair.SHAPE, ranks).points(0).nz());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "paper, 4, 2",
    "paper, 6, 1",
    "symmetric, 4, 2",
    "default, 1, 5",
    "default, 2, 3",
    "default, 3, 2",
    "default, 4, 1",
    "default, 6, 1"
  })
  void onOneMachine(String preset, int ranks, int threads) {
    host.program(solve(preset, folder.resolve("out")), "--ranks", ranks, "--threads", threads)
        .succeed();

    assertSolvedAlike(preset, ranks, threads);
  }

  /** {@link SharedFilesIT} has MPICH on six ranks and Open MPI on four. */
  @ParameterizedTest
  @CsvSource({
    "MPICH, paper, 1",
    "MPICH, default, 2",
    "MPICH, paper, 3",
    "OPEN_MPI, paper, 1",
    "OPEN_MPI, paper, 2",
    "OPEN_MPI, paper, 3",
    "OPEN_MPI, paper, 6",
    "MPICH, paper, 4"
  })
  void underMpiexec(Mpiexec mpiexec, String preset, int ranks) {
    host.program(mpiexec.command(ranks), solve(preset, folder.resolve("out")), "--threads", 1)
        .succeed();

    assertSolvedAlike(preset, ranks, 1);
    assertThat(summary().transport()).isEqualTo(ranks == 1 ? "none" : "mpi");
    assertThat(summary().transportLibrary()).startsWith(ranks == 1 ? "none" : mpiexec.library());
  }

  private SolverSummary summary() {
    return Json.read(folder.resolve("out/metrics.json"), SolverSummary.class);
  }

  @ParameterizedTest
  @CsvSource({"none, MPJ Express", "pmi2, MPICH", "pmix, Open MPI"})
  void underSrunOnTwoNodes(String pmi, String library) {
    try (LocalSlurm cluster = LocalSlurm.start(folder.resolve("slurm"))) {
      cluster
          .program(
              Mpiexec.onLoopback(),
              "srun",
              "-N2",
              "-n3",
              "--mpi=" + pmi,
              solve("paper", folder.resolve("out")))
          .succeed();
    }

    assertThat(summary().transportLibrary()).startsWith(library);
    assertSolvedAlike("paper", 3, 1);
  }

  @Test
  void acrossTwoNetworkNamespaces() {
    try (NetworkNamespace far = NetworkNamespace.create()) {
      host.connect(far);
      try (Running other = rankOfTwo(far, 1).start()) {
        rankOfTwo(host, 0).succeed();
        other.await().expect(0);
      }
    }

    assertSolvedAlike("paper", 2, 1);
  }

  private Program rankOfTwo(NetworkNamespace where, int rank) {
    return where
        .program(solve("paper", folder.resolve("out")), "--threads", 1)
        .env("WARPLINE_RANK", rank)
        .env("WARPLINE_WORLD_SIZE", 2);
  }
}
