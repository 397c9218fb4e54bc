include { inputOptions ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process SUBJECT {
    tag "${id}"
    label 'per_sample'
    cpus { request('subject', task).cpus }
    memory { request('subject', task).memory }
    time { request('subject', task).time }
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), path(manifest), val(inputs), path(mounts, stageAs: 'mount_*')

    output:
    tuple val(id), path('subject')

    script:
    """
    ${withinMemory(task)} warpline pipeline subject --manifest=${manifest} ${inputOptions(inputs)} \\
        --threads=${task.cpus} --out=subject
    """

    stub:
    """
    mkdir subject
    touch subject/{average.nii.gz,visits.json}
    """
}
