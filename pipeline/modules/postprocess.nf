include { inputOptions ; quoted ; request ; retryOrSkip ; withinMemory } from '../lib/tasks'

process POSTPROCESS {
    tag "${id}"
    label 'per_sample'
    cpus { request('postprocess', task).cpus }
    memory { request('postprocess', task).memory }
    time { request('postprocess', task).time }
    errorStrategy { retryOrSkip(task, id) }

    input:
    tuple val(id), val(inputs), path(prepared), path(solved), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple val(id), path('result'), path('summary')

    script:
    """
    ${withinMemory(task)} warpline-postprocess ${inputOptions(inputs)} \\
        --prepared=${prepared} ${solved ? '--solved=' + solved.toString() : ''} ${quoted(options)} --threads=${task.cpus} \\
        --summary=summary --out=result
    """

    stub:
    """
    mkdir result summary
    touch result/{warp.nii.gz,metrics.json} summary/summary.json
    """
}
