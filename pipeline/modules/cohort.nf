include { inputOptions ; quoted ; request ; retryOrFinish ; withinMemory } from '../lib/tasks'

process COHORT {
    cpus { request('cohort', task).cpus }
    memory { request('cohort', task).memory }
    time { request('cohort', task).time }
    errorStrategy { retryOrFinish(task) }

    input:
    tuple path(samples), path(manifest), val(inputs), path(template), path(mounts, stageAs: 'mount_*')
    val options

    output:
    tuple path('cohort'), path('summary.txt')

    script:
    """
    ${withinMemory(task)} warpline-postprocess cohort --samples=${samples} --manifest=${manifest} \\
        ${inputOptions(inputs)} ${quoted(options)} --threads=${task.cpus} --out=cohort >summary.txt
    ${template ? "cp ${template} cohort/template.nii.gz" : ''}
    """

    stub:
    """
    mkdir cohort
    touch cohort/{qc.csv,report.html} summary.txt ${template ? 'cohort/template.nii.gz' : ''}
    """
}
