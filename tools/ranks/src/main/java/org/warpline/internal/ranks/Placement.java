package org.warpline.internal.ranks;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.CoordinatorAddress;
import org.warpline.internal.ranks.control.PeerTable;

/**
 * This process's place in a job of several ranks, as its environment tells it.
 *
 * @param oneHost whether all ranks are known to be on this machine
 * @param slurmStep JOB.STEP under srun
 * @param coordinator the address of the launcher that started this process, if ours did
 */
record Placement(
    int rank,
    int size,
    Starter starter,
    boolean oneHost,
    @Nullable String slurmStep,
    @Nullable CoordinatorAddress coordinator) {
  static final String RANK = "WARPLINE_RANK";
  static final String SIZE = "WARPLINE_WORLD_SIZE";
  static final String COORDINATOR = "WARPLINE_COORDINATOR";

  /** From here on SLURM's step numbers stand for a batch script, salloc's shell and the like. */
  private static final long FIRST_SPECIAL_STEP = 0xfffffff0L;

  /** Of MPI launchers that number their processes and do not say how many there are. */
  private static final List<String> OTHER_RANKS =
      List.of("PMIX_RANK", "PMI_ID", "PALS_RANKID", "MV2_COMM_WORLD_RANK");

  /** Empty unless something has started this process as one of several ranks. */
  static Optional<Placement> of(Map<String, String> environment, OptionalInt requested, long pid) {
    Placement place = find(environment, pid);
    if (place == null) {
      return Optional.empty();
    }
    if (requested.isPresent() && requested.getAsInt() != place.size) {
      throw Failure.badCall(
          "--ranks is "
              + requested.getAsInt()
              + ", but "
              + (place.starter == Starter.OWN
                  ? SIZE + " is " + place.size
                  : place.starter.title()
                      + " started "
                      + place.size
                      + (place.size == 1 ? " task" : " tasks"))
              + "; make the world that size, or leave --ranks out");
    }
    if (place.size > PeerTable.MAX_RANKS) {
      throw Failure.badCall(
          "a job has at most " + PeerTable.MAX_RANKS + " ranks, not " + place.size);
    }
    if (place.rank >= place.size) {
      throw Failure.badCall("there is no rank " + place.rank + " in a world of " + place.size);
    }
    return place.size == 1 ? Optional.empty() : Optional.of(place);
  }

  /** mpiexec comes before SLURM: it starts its daemons with srun, one task on each node. */
  private static @Nullable Placement find(Map<String, String> environment, long pid) {
    if (environment.containsKey(RANK) || environment.containsKey(SIZE)) {
      return fromOwnVariables(environment);
    }
    if (environment.containsKey("OMPI_COMM_WORLD_SIZE")) {
      return fromMpiexec(
          environment, Starter.OPEN_MPI, "OMPI_COMM_WORLD", "OMPI_COMM_WORLD_LOCAL_SIZE");
    }
    String step = slurmStep(environment);
    if (environment.containsKey("PMI_SIZE")
        && (step == null || environment.containsKey("MPI_LOCALNRANKS"))) {
      return fromMpiexec(environment, Starter.HYDRA, "PMI", "MPI_LOCALNRANKS");
    }
    if (step != null) {
      return fromSrun(environment, step, pid);
    }
    for (String variable : OTHER_RANKS) {
      if (environment.containsKey(variable)) {
        throw Failure.badCall(
            variable
                + " is set, but not the size of the world. Start the ranks with srun, or the mpiexec"
                + " of Open MPI or of MPICH's family; or set "
                + RANK
                + " and "
                + SIZE);
      }
    }
    return null;
  }

  private static Placement fromOwnVariables(Map<String, String> environment) {
    String coordinator = environment.get(COORDINATOR);
    return new Placement(
        count(environment, RANK),
        count(environment, SIZE),
        Starter.OWN,
        false,
        null,
        coordinator == null ? null : CoordinatorAddress.parse(coordinator).orElse(null));
  }

  private static Placement fromMpiexec(
      Map<String, String> environment, Starter starter, String prefix, String localSize) {
    int size = count(environment, prefix + "_SIZE");
    boolean oneHost = Integer.toString(size).equals(environment.get(localSize));
    return new Placement(count(environment, prefix + "_RANK"), size, starter, oneHost, null, null);
  }

  /**
   * A batch script has a task number too, but no step. The shell of srun --pty is no rank either;
   * libexec/slurm.sh takes SLURM_PTY_PORT from the tasks that only inherited it.
   */
  private static @Nullable String slurmStep(Map<String, String> environment) {
    if (!environment.containsKey("SLURM_PROCID")) {
      return null;
    }
    int rank = count(environment, "SLURM_PROCID");
    String step = environment.getOrDefault("SLURM_STEP_ID", environment.get("SLURM_STEPID"));
    if (step == null || !step.matches("\\d{1,10}") || Long.parseLong(step) >= FIRST_SPECIAL_STEP) {
      if (rank > 0) {
        throw Failure.badCall(
            "this is task "
                + rank
                + " of srun, but SLURM_STEP_ID is not set; pass on all SLURM_* variables");
      }
      return null;
    }
    boolean shell = rank == 0 && environment.containsKey("SLURM_PTY_PORT");
    return shell ? null : count(environment, "SLURM_JOB_ID") + "." + step;
  }

  private static @Nullable Placement fromSrun(
      Map<String, String> environment, String step, long pid) {
    int size =
        count(
            environment,
            environment.containsKey("SLURM_STEP_NUM_TASKS")
                ? "SLURM_STEP_NUM_TASKS"
                : "SLURM_NTASKS");
    String taskPid = environment.get("SLURM_TASK_PID");
    if (size == 1 && taskPid != null && !taskPid.equals(Long.toString(pid))) {
      return null; // The only task is a script or workflow, which may start ranks of its own.
    }
    // Both name their step, and those of an outer step are of no use. Cray's PMI names the job.
    Starter starter = Starter.SRUN;
    if (environment.getOrDefault("PMIX_NAMESPACE", "").endsWith("." + step)) {
      starter = Starter.SRUN_PMIX;
    } else if (Stream.of(step, environment.get("SLURM_JOB_ID"))
        .anyMatch(environment.getOrDefault("PMI_JOBID", "")::equals)) {
      starter = Starter.SRUN_PMI;
    }
    return new Placement(count(environment, "SLURM_PROCID"), size, starter, false, step, null);
  }

  private static int count(Map<String, String> environment, String name) {
    String value = environment.get(name);
    if (value == null || !value.matches("\\d{1,9}")) {
      throw Failure.badCall(
          "a rank needs a whole number in the variable "
              + name
              + (value == null ? ", which is not set" : ", not '" + value + "'"));
    }
    return Integer.parseInt(value);
  }

  /** Tells this job from others that use the same folder. */
  String job() {
    return slurmStep != null ? slurmStep : starter == Starter.OWN ? "manual" : "mpiexec";
  }

  /**
   * srun waits for ever for a stopped task. Woken, the task reads that the job is over and exits.
   */
  void wakeStoppedTasks() {
    if (slurmStep == null) {
      return;
    }
    try {
      new ProcessBuilder("scancel", "--signal=CONT", slurmStep)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor(5, TimeUnit.SECONDS);
    } catch (IOException noScancel) {
      // As in a container, which srun --kill-on-bad-exit covers.
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
