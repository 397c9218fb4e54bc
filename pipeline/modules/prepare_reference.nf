include { inputOptions ; quoted ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process PREPARE_REFERENCE {
    tag "${id}"
    cpus { request('reference', task).cpus }
    memory { request('reference', task).memory }
    time { request('reference', task).time }
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), val(inputs), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple val(id), path('box')

    script:
    """
    ${withinMemory(task)} warpline-preprocess reference ${inputOptions(inputs)} \\
        ${quoted(options)} --threads=${task.cpus} --out=box
    """

    stub:
    """
    mkdir box
    touch box/fixed.arrow
    """
}
