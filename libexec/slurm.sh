# shellcheck shell=bash
# SLURM hands a step's variables down to everything that is started from it, other jobs included.
# This keeps only those that describe this process, so that it is a rank only as a task of srun.

# Succeeds if SLURM's task is a shell on a terminal, from srun --pty or salloc, and not this program.
task_is_interactive() {
  local stat terminal task=/proc/${SLURM_TASK_PID:-$$}
  [[ -n ${SLURM_PTY_PORT:-} && ${SLURM_PROCID:-0} == 0 && ${SLURM_TASK_PID:-} != "$$" ]] || return 1
  [[ -d $task ]] || task=/proc/$$ # A container may not see it.
  stat=$(<"$task/stat")
  read -r _ _ _ _ terminal _ <<<"${stat##*) }"
  ((terminal != 0))
}

# Succeeds if SLURM's task is a batch script. Its parent is called "slurmstepd: [JOB.batch]"; where
# a site hides root's processes, the script's place in the spool must do.
task_is_batch_script() {
  local parent task=/proc/${SLURM_TASK_PID:-$$}
  [[ ${SLURM_PROCID:-0} == 0 && -r $task/status ]] || return 1
  parent=/proc/$(sed -n 's/^PPid:\s*//p' "$task/status")
  if [[ -r $parent/cmdline ]]; then
    grep -qaF '.batch]' "$parent/cmdline"
  else
    grep -qaF /slurm_script "$task/cmdline"
  fi
}

forget_inherited_step() {
  [[ -n ${SLURM_STEP_ID:-} ]] || return 0
  if task_is_interactive || task_is_batch_script; then
    # Those of an mpiexec in between stay.
    [[ -z ${PMI_JOBID:-} || -n ${MPI_LOCALNRANKS:-} ]] || unset "${!PMI_@}"
    [[ ${PMIX_NAMESPACE:-} != slurm.* ]] || unset "${!PMIX_@}"
    unset "${!SLURM_STEP@}" SLURM_GTIDS SLURM_PROCID
  fi
  unset SLURM_PTY_PORT
}
