package org.warpline.internal.ranks;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.warpline.internal.core.Failure;
import org.warpline.internal.ranks.control.CoordinatorAddress;
import org.warpline.internal.ranks.control.PeerTable;

/**
 * This process's place in a job of several ranks, as its environment tells it.
 *
 * @param slurmStep JOB.STEP under srun
 * @param coordinator the address of the launcher that started this process, if one did
 */
record Placement(
    int rank, int size, @Nullable String slurmStep, @Nullable CoordinatorAddress coordinator) {
  static final String RANK = "WARPLINE_RANK";
  static final String SIZE = "WARPLINE_WORLD_SIZE";
  static final String COORDINATOR = "WARPLINE_COORDINATOR";

  /** From here on SLURM's step numbers stand for a batch script, salloc's shell and the like. */
  private static final long FIRST_SPECIAL_STEP = 0xfffffff0L;

  /** Empty unless something has started this process as one of several ranks. */
  static Optional<Placement> of(Map<String, String> environment, OptionalInt requested, long pid) {
    boolean byHand = environment.containsKey(RANK) || environment.containsKey(SIZE);
    Placement place = byHand ? fromOwnVariables(environment) : fromSlurm(environment, pid);
    if (place == null) {
      return Optional.empty();
    }
    if (requested.isPresent() && requested.getAsInt() != place.size) {
      throw Failure.badCall(
          "--ranks is "
              + requested.getAsInt()
              + ", but "
              + (byHand
                  ? SIZE + " is " + place.size
                  : "srun started " + place.size + (place.size == 1 ? " task" : " tasks"))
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

  private static Placement fromOwnVariables(Map<String, String> environment) {
    String coordinator = environment.get(COORDINATOR);
    return new Placement(
        count(environment, RANK),
        count(environment, SIZE),
        null,
        coordinator == null ? null : CoordinatorAddress.parse(coordinator).orElse(null));
  }

  private static @Nullable Placement fromSlurm(Map<String, String> environment, long pid) {
    // A batch script has a task number too, but no step. Under --pty only task 0 gets the command.
    if (!environment.containsKey("SLURM_PROCID") || environment.containsKey("SLURM_PTY_PORT")) {
      return null;
    }
    int rank = count(environment, "SLURM_PROCID");
    String step = environment.getOrDefault("SLURM_STEP_ID", environment.get("SLURM_STEPID"));
    if (step == null || !step.matches("\\d{1,10}") || Long.parseLong(step) >= FIRST_SPECIAL_STEP) {
      if (rank > 0) {
        throw Failure.badCall(
            "this is task "
                + rank
                + " of srun, but SLURM_STEP_ID is not set; pass on all SLURM_*"
                + " variables");
      }
      return null;
    }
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
    return new Placement(rank, size, count(environment, "SLURM_JOB_ID") + "." + step, null);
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
    return slurmStep == null ? "manual" : slurmStep;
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
