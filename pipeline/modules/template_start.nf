include { quoted ; request ; retryOrFinish ; withinMemory } from '../lib/tasks'

process TEMPLATE_START {
    cpus { request('template', task).cpus }
    memory { request('template', task).memory }
    time { request('template', task).time }
    errorStrategy { retryOrFinish(task) }

    input:
    tuple path(manifest), val(_stamp), val(options), path(mounts, stageAs: 'mount_*')

    output:
    path 'template.nii.gz'

    script:
    """
    ${withinMemory(task)} warpline-postprocess template-start --manifest=${manifest} \\
        ${quoted(options)} --threads=${task.cpus} --out=template.nii.gz
    """

    stub:
    """
    touch template.nii.gz
    """
}
