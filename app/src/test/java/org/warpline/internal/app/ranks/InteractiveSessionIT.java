package org.warpline.internal.app.ranks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.warpline.internal.core.Json;
import org.warpline.internal.core.metrics.SolverSummary;
import org.warpline.internal.testing.Checkout;
import org.warpline.internal.testing.LocalSlurm;
import org.warpline.internal.testing.Mpiexec;
import org.warpline.internal.testing.Program;
import org.warpline.internal.testing.Require;

/** Everything that a shell of srun --pty starts inherits the variables of its step. */
class InteractiveSessionIT {
  private static final String SESSION =
      """
      [ "$SLURM_PROCID" = 0 ] || exit 0
      solve="warpline-solve --prepared . --preset paper --iterations 1 --rank-timeout 60"
      warpline doctor >doctor.txt
      $solve --out shell </dev/null
      srun --overlap -n2 $solve --out step
      sbatch --wait --nodelist=n2 -n1 --wrap "$solve --out batch"
      """;

  @TempDir Path folder;

  @Test
  void onlyTasksOfSrunAreRanksAndTheShellHasTheWholeJob() throws IOException {
    Program.warpline("synthetic", "--size", 8, "--out", folder).succeed();
    Files.writeString(folder.resolve("session"), SESSION);
    try (LocalSlurm cluster = LocalSlurm.start(folder.resolve("slurm"))) {
      String srun = "srun --pty --mpi=pmi2 --nodelist=n1 -n2 sh -e session";
      cluster
          .program(Mpiexec.onLoopback(), Require.tool("script"), "-qec", srun, "/dev/null")
          .env("PATH", Checkout.root().resolve("bin") + ":" + System.getenv("PATH"))
          .env("SLURM_MEM_PER_NODE", 3000)
          .in(folder)
          .succeed();
    }

    assertThat(folder.resolve("doctor.txt")).content().containsPattern("heap of up to 2\\.[45] GB");
    assertThat(solved("shell").threads())
        .isEqualTo(Math.min(2, Runtime.getRuntime().availableProcessors()));
    assertThat(solved("shell").ranks()).isEqualTo(1);
    assertThat(solved("step").ranks()).isEqualTo(2);
    assertThat(solved("batch").ranks()).isEqualTo(1);
  }

  private SolverSummary solved(String name) {
    return Json.read(folder.resolve(name).resolve("metrics.json"), SolverSummary.class);
  }
}
