include { inputOptions ; quoted ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process SOLVE {
    tag "${id}"
    label 'per_sample'
    cpus { request('solve', task).cpus }
    memory { request('solve', task).memory }
    time { request('solve', task).time }
    clusterOptions { task.executor == 'slurm' ? slurmOptions(request('solve', task)) : null }
    container { task.executor == 'slurm' ? null : containerImage() }
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), val(inputs), path(prepared), val(checkpoint), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple val(id), path('solved')

    script:
    def job = request('solve', task)
    // On SLURM the CPUs are those of one rank, and the memory is that of one node.
    def onSlurm = task.executor == 'slurm'
    def threads = onSlurm ? task.cpus : [1, task.cpus.intdiv(job.ranks)].max()
    def start = onSlurm ? "${withinMemory(task, job.ranks_per_node)} ${srun(task, inputs)}" : withinMemory(task)
    """
    ${start} warpline-solve --prepared=${prepared} \\
        ${inputOptions(inputs)} ${quoted(options)} --threads=${threads} \\
        ${quoted(job.options)} --checkpoint=${quoted([checkpoint])} --out=solved
    """

    stub:
    """
    mkdir solved
    touch solved/{velocity,map,inverse_map}.arrow solved/metrics.json
    """
}

// Without B:, SLURM signals the ranks and not the batch shell, so that they write a checkpoint.
def slurmOptions(job) {
    def layout = "--nodes=${job.nodes} --ntasks=${job.ranks} --ntasks-per-node=${job.ranks_per_node}"
    return "${layout} --signal=TERM@60 ${params.cluster_options ?: ''}".trim()
}

def containerImage() {
    def version = workflow.manifest.version
    def usual = [docker: "warpline:${version}", podman: "localhost/warpline:${version}"]
    return params.container ?: usual[workflow.containerEngine]?.toString()
}

// srun must start the container, not run inside it. SLURM 22.05 and later do not hand
// --cpus-per-task from the job to its steps.
def srun(task, inputs) {
    def engine = workflow.containerEngine
    def folders = ([workflow.workDir.toString()] + inputs.collectMany { input -> input.folders }).unique()
    def mounts = quoted(folders.collect { folder -> "${engine in ['docker', 'podman'] ? '--volume' : '--bind'}=${folder}:${folder}" })
    def extra = "${params.container_options ?: ''} ${quoted([containerImage()])}"
    def shared = "run --rm --network=host ${mounts} --workdir \"\$PWD\" --env WARPLINE_MEMORY_MB"
    // Docker has no pattern for --env, and only the rank's own shell knows the step's variables.
    def withSlurmEnv = 'bash -c \'exec docker "$1" $(compgen -e SLURM_ | sed "s/^/--env=/") "${@:2}"\' docker'
    def prefixes = [
        podman: "podman ${shared} --env 'SLURM_*' ${extra}",
        docker: "${withSlurmEnv} ${shared} --user \"\$(id -u):\$(id -g)\" ${extra}",
    ]
    def container = engine ? prefixes[engine] ?: "${engine} exec ${mounts} --pwd \"\$PWD\" ${extra}" : ''
    return "srun --export=ALL --kill-on-bad-exit=1 --cpus-per-task=${task.cpus} ${container}"
}
