// A solve on SLURM: one job with a task for each rank.
include { asText ; configured ; parameter ; slurmSetting } from './site'
include { quoted } from './tasks'

// Nextflow divides the memory by the CPUs of one rank if it is to ask for memory per CPU.
def asksPerRank(task) {
    return task.executor == 'slurm' && slurmSetting('perCpuMemAllocation')
}

// Without B:, SLURM signals the ranks and not the batch shell, so that they write a checkpoint.
// The layout comes last, since a site's --nodes=1 or --ntasks=1 is meant for ordinary tasks.
def jobOptions(task, job) {
    def layout = "--nodes=${job.nodes} --ntasks=${job.ranks} --ntasks-per-node=${job.ranks_per_node} --signal=TERM@60"
    return [configured('clusterOptions', task), task.executor == 'slurm' ? layout : ''].findAll().join(' ') ?: null
}

// srun must start the container, not run inside it.
def jobContainer(task) {
    return task.executor == 'slurm' ? null : configured('container', task) ?: null
}

// SLURM 22.05 and later do not hand --cpus-per-task from the job to its steps. The image has no
// MPI, so a site's default for --mpi must not reach it.
def srun(task, inputs) {
    def mpi = parameter('mpi') ?: (workflow.containerEngine ? 'none' : null)
    def container = workflow.containerEngine ? containerCommand(task, inputs) : ''
    return "srun --export=ALL --kill-on-bad-exit=1 --cpus-per-task=${task.cpus} ${mpi ? quoted(['--mpi=' + mpi]) : ''} ${container}"
}

// One rank's container. The ranks need the host's network.
def containerCommand(task, inputs) {
    def engine = workflow.containerEngine
    def site = nextflow.Global.session.containerConfig
    def scope = nextflow.Global.session.config.get(engine)
    def image = new nextflow.container.ContainerHandler(site, workflow.launchDir).normalizeImageName(configured('container', task))
    def options = "${asText(scope.get('runOptions')).replace('--network=none', '')} ${asText(task.containerOptions)}"
    def start = "${engine} ${asText(scope.get('engineOptions'))}".trim()
    def folders = ([workflow.workDir.toString()] + inputs.collectMany { input -> input.folders }).unique()
    def mounts = quoted(folders.collect { folder -> "${engine in ['docker', 'podman'] ? '--volume' : '--bind'}=${folder}:${folder}" })
    def variables = (['WARPLINE_MEMORY_MB', 'LANGUAGE'] + site.getEnvWhitelist()).collect { name -> "--env ${name}" }.join(' ')
    def shared = "--rm --network=host ${mounts} --workdir \"\$PWD\" ${variables} ${options} ${image}"
    // Docker has no pattern for --env, and only the rank's own shell knows the step's variables.
    def dockerRun = "exec ${start} run " + '$(compgen -e SLURM_ | sed "s/^/--env=/") "$@"'
    def commands = [
        podman: "${start} run --env 'SLURM_*' ${shared}",
        docker: "bash -c ${quoted([dockerRun])} docker ${shared}",
        charliecloud: "ch-run ${scope.get('writeFake') == false ? '--write' : '--write-fake'} --set-env ${mounts} --cd=\"\$PWD\" ${options} ${image} --",
    ]
    return commands[engine] ?: "${start} exec --no-home ${mounts} --pwd \"\$PWD\" ${options} ${image}"
}
