package org.warpline.internal.ranks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementTest {
  private static final long PID = 500;
  private static final String JOB = "SLURM_JOB_ID=77 SLURM_NTASKS=8 ";

  private static Optional<Placement> place(String variables, int ranks) {
    Map<String, String> environment = new HashMap<>();
    for (String variable : variables.split(" ", -1)) {
      environment.put(variable.split("=", 2)[0], variable.split("=", 2)[1]);
    }
    return Placement.of(environment, ranks == 0 ? OptionalInt.empty() : OptionalInt.of(ranks), PID);
  }

  @Test
  void theStepCountsAndNotTheAllocation() {
    assertThat(place(JOB + "SLURM_STEP_ID=2 SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=1", 3))
        .contains(new Placement(1, 3, Starter.SRUN, false, "77.2", null));
  }

  @Test
  void batchScriptsAndInteractiveShellsAreNoRanks() {
    assertThat(place(JOB + "SLURM_PROCID=0", 4)).isEmpty();
    assertThat(place(JOB + "SLURM_PROCID=0 SLURM_STEP_ID=4294967290", 4)).isEmpty();
    assertThat(place(JOB + "SLURM_PROCID=0 SLURM_STEP_ID=0 SLURM_PTY_PORT=4000", 4)).isEmpty();
  }

  @Test
  void aSingleTaskIsTooSmallAWorldUnlessItIsAScript() {
    String task = JOB + "SLURM_PROCID=0 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=1 SLURM_TASK_PID=";

    assertThat(place(task + PID, 0)).isEmpty();
    assertThat(place(task + (PID - 1), 4)).isEmpty();
    assertThatThrownBy(() -> place(task + PID, 4)).hasMessageContaining("srun started 1 task;");
  }

  @Test
  void severalCopiesOfAOneRankJobAreRefused() {
    assertThatThrownBy(() -> place(JOB + "SLURM_PROCID=0 SLURM_STEP_ID=0", 1))
        .hasMessageContaining("--ranks is 1, but srun started 8 tasks");
    assertThatThrownBy(() -> place(JOB + "SLURM_PROCID=3", 0))
        .hasMessageContaining("SLURM_STEP_ID is not set");
  }

  @Test
  void mpiexecComesBeforeTheSrunThatStartedItsDaemon() {
    String daemon = JOB + "SLURM_STEP_ID=2 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1 ";

    assertThat(place(daemon + "PMI_RANK=5 PMI_SIZE=8 MPI_LOCALNRANKS=4", 0))
        .contains(new Placement(5, 8, Starter.HYDRA, false, null, null));
    assertThat(place(daemon + "OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8", 0))
        .contains(new Placement(5, 8, Starter.OPEN_MPI, false, null, null));
  }

  @ParameterizedTest
  @CsvSource({
    "PMI_SIZE=3 PMI_JOBID=77.2, SRUN_PMI",
    "PMI_SIZE=1 PMI_JOBID=77.0, SRUN",
    "PMIX_RANK=1 PMIX_NAMESPACE=slurm.pmix.77.2, SRUN_PMIX",
    "PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.177.2, SRUN"
  })
  void onlyThePmiOfThisStepCounts(String pmi, Starter starter) {
    String task = JOB + "SLURM_STEP_ID=2 SLURM_STEP_NUM_TASKS=3 SLURM_PROCID=1 ";

    assertThat(place(task + pmi, 0)).map(Placement::starter).contains(starter);
  }

  @Test
  void aLauncherThatNamesNoSizeIsRefused() {
    assertThatThrownBy(() -> place("PMIX_RANK=0", 0)).hasMessageContaining("not the size");
  }

  @Test
  void ourOwnVariablesComeFirstAndAreChecked() {
    String slurm = JOB + "SLURM_PROCID=0 SLURM_STEP_ID=0 ";

    assertThat(place(slurm + "WARPLINE_RANK=1 WARPLINE_WORLD_SIZE=2", 0))
        .contains(new Placement(1, 2, Starter.OWN, false, null, null));
    assertThatThrownBy(() -> place("WARPLINE_RANK=1", 0))
        .hasMessageContaining("WARPLINE_WORLD_SIZE, which is not set");
    assertThatThrownBy(() -> place("WARPLINE_RANK=2 WARPLINE_WORLD_SIZE=2", 0))
        .hasMessageContaining("no rank 2 in a world of 2");
  }
}
