include { inputOptions ; quoted ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process PREPROCESS {
    tag "${id}"
    label 'per_sample'
    cpus { request('preprocess', task).cpus }
    memory { request('preprocess', task).memory }
    time { request('preprocess', task).time }
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), val(inputs), path(reference), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple val(id), path('prepared')

    script:
    """
    ${withinMemory(task)} warpline-preprocess --prepared-reference=${reference} ${inputOptions(inputs)} \\
        ${quoted(options)} --threads=${task.cpus} --out=prepared
    """

    stub:
    """
    mkdir prepared
    touch prepared/{fixed,moving}.arrow prepared/affine.txt
    """
}
