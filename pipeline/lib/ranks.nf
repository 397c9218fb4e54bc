// How the ranks of one solve are asked for and started.

include { setting } from './parameters'
include { quoted } from './tasks'

// Without B:, SLURM signals the ranks and not the batch shell, so that they write a checkpoint.
def slurmOptions(request) {
    def layout = "--nodes=${request.nodes} --ntasks=${request.ranks} --ntasks-per-node=${request.ranks_per_node}"
    return "${layout} --signal=TERM@60 ${setting('cluster_options') ?: ''}".trim()
}

def containerImage() {
    def version = workflow.manifest.version
    def usual = [docker: "warpline:${version}", podman: "localhost/warpline:${version}"]
    return setting('container') ?: usual[workflow.containerEngine]?.toString()
}

// srun must start the container, not run inside it. SLURM 22.05 and later do not hand
// --cpus-per-task from the job to its steps.
def srun(task, inputs) {
    def engine = workflow.containerEngine
    def folders = ([workflow.workDir.toString()] + inputs.collectMany { input -> input.folders }).unique()
    def mounts = quoted(folders.collect { folder -> "${engine in ['docker', 'podman'] ? '--volume' : '--bind'}=${folder}:${folder}" })
    def extra = "${setting('container_options') ?: ''} ${quoted([containerImage()])}"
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
