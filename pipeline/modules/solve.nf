include { asksPerRank ; jobContainer ; jobOptions ; srun } from '../lib/srun'
include { inputOptions ; quoted ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process SOLVE {
    tag "${id}"
    label 'per_sample'
    cpus { request('solve', task).cpus }
    memory { asksPerRank(task) ? request('solve', task).rank_memory : request('solve', task).memory }
    time { request('solve', task).time }
    clusterOptions { jobOptions(task, request('solve', task)) }
    container { jobContainer(task) }
    // The ranks meet, and write their result, in the shared work folder.
    scratch false
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), val(inputs), path(prepared), val(checkpoint), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple val(id), path('solved')

    script:
    def job = request('solve', task)
    // On SLURM the CPUs are those of one rank.
    def threads = task.executor == 'slurm' ? task.cpus : [1, task.cpus.intdiv(job.ranks)].max()
    """
    ${launcher(task, inputs)} warpline-solve --prepared=${prepared} \\
        ${inputOptions(inputs)} ${quoted(options)} --threads=${threads} \\
        ${quoted(job.options)} --checkpoint=${quoted([checkpoint])} --out=solved
    """

    // It tries srun and the container too.
    stub:
    """
    ${launcher(task, inputs)} true
    mkdir solved
    touch solved/{velocity,map,inverse_map}.arrow solved/metrics.json
    """
}

def launcher(task, inputs) {
    def sharers = asksPerRank(task) ? 1 : request('solve', task).ranks_per_node
    return task.executor == 'slurm' ? "${withinMemory(task, sharers)} ${srun(task, inputs)}" : withinMemory(task)
}
