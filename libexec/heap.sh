# shellcheck shell=bash
# Chooses the largest heap from the memory that this process may use.

# Lowers limit_mb to $1, if that is a positive number.
lower_limit() {
  if [[ $1 =~ ^[1-9][0-9]*$ ]] && ((limit_mb == 0 || $1 < limit_mb)); then
    limit_mb=$1
  fi
}

# A limit may stand on any ancestor of our cgroup: SLURM sets it on the job, not on the task.
# $1 is the file that names our cgroups, $2 the folder where they are mounted.
follow_cgroups() {
  local controllers group mount file bytes
  [[ -r $1 ]] || return 0
  while IFS=: read -r _ controllers group; do
    case ,$controllers, in
      ,,) mount=$2 file=memory.max ;;
      *,memory,*) mount=$2/memory file=memory.limit_in_bytes ;;
      *) continue ;;
    esac
    group=${group%/}/
    while [[ $group == */* ]]; do
      group=${group%/*}
      if [[ -r $mount$group/$file ]] && read -r bytes <"$mount$group/$file" &&
        [[ $bytes =~ ^[0-9]{1,18}$ ]]; then
        lower_limit $((bytes >> 20))
      fi
    done
  done <"$1"
}

# Sets tasks_here to the number of ranks on this node: mpiexec's, or srun's from a list such as "3(x2),1".
count_tasks_here() {
  local runs run node=${SLURM_NODEID:-0}
  tasks_here=${OMPI_COMM_WORLD_LOCAL_SIZE:-${MPI_LOCALNRANKS:-}}
  [[ ! $tasks_here =~ ^[1-9][0-9]*$ ]] || return 0
  tasks_here=1
  IFS=, read -ra runs <<<"${SLURM_STEP_TASKS_PER_NODE:-1}"
  for run in "${runs[@]}"; do
    [[ $run =~ ^([1-9][0-9]*)(\(x([0-9]+)\))?$ ]] || return 0
    tasks_here=${BASH_REMATCH[1]}
    node=$((node - ${BASH_REMATCH[3]:-1}))
    ((node >= 0)) || return 0
  done
}

# Sets heap_mb, or leaves it 0 where no limit can be read.
choose_heap() {
  local limit_mb=0 tasks_here total_kb cpus=${SLURM_CPUS_ON_NODE:-1}
  if [[ -r /proc/meminfo ]] && read -r _ total_kb _ </proc/meminfo; then
    lower_limit $((total_kb >> 10))
  fi
  follow_cgroups /proc/self/cgroup /sys/fs/cgroup
  lower_limit "${SLURM_MEM_PER_NODE:-}"
  if [[ ${SLURM_MEM_PER_CPU:-}:$cpus =~ ^[0-9]+:[0-9]+$ ]]; then
    lower_limit $((SLURM_MEM_PER_CPU * cpus))
  fi
  count_tasks_here
  limit_mb=$((limit_mb / tasks_here))
  lower_limit "${WARPLINE_MEMORY_MB:-}"
  # A tenth and 150 MB are left for the JVM's own code and tables, and for buffers.
  heap_mb=$((limit_mb * 9 / 10 - 150))
  if ((heap_mb < limit_mb / 2)); then
    heap_mb=$((limit_mb / 2))
  fi
}
