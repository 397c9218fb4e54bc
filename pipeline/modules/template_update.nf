include { quoted ; request ; retryOrFinish ; withinMemory } from '../lib/tasks'

process TEMPLATE_UPDATE {
    cpus { request('template', task).cpus }
    memory { request('template', task).memory }
    time { request('template', task).time }
    errorStrategy { retryOrFinish(task) }

    input:
    tuple path(manifest), path('before.nii.gz'), val(options), path(mounts, stageAs: 'mount_*')

    output:
    path 'template.nii.gz'

    script:
    """
    ${withinMemory(task)} warpline-postprocess template-update --template=before.nii.gz \\
        --manifest=${manifest} ${quoted(options)} --threads=${task.cpus} --out=template.nii.gz
    """

    stub:
    """
    touch template.nii.gz
    """
}
