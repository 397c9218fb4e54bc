include { containerImage ; slurmOptions ; srun } from '../lib/ranks'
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
        ${inputOptions(inputs)} ${quoted(options)} --ranks=${job.ranks} --threads=${threads} \\
        --checkpoint=${quoted([checkpoint])} --out=solved
    """

    stub:
    """
    mkdir solved
    touch solved/{velocity,map,inverse_map}.arrow solved/metrics.json
    """
}
