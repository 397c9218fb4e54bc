// Registers all samples to the template, and makes a better one. A sample that fails drops out.

include { manifestOf ; mountsFor } from '../lib/tasks'
include { TEMPLATE_UPDATE } from '../modules/template_update'
include { REGISTRATION } from './registration'

// The template in the form of one of the plan's references. Its path changes with its content.
def asReference(template) {
    def folders = [template.parent.toString()]
    def asFixed = [options: ['--fixed=' + template], folders: folders]
    def forCohort = [options: ['--reference=' + template, '--built-template'], folders: folders]
    return [id: 'template', template: template.toString(), preprocess: asFixed, postprocess: asFixed, cohort: forCohort]
}

def updateTask(registered, template, plan) {
    def rows = registered.collect { sample, prepared, solved -> [sample.id, sample.image, prepared, solved] }
    return [manifestOf('id,image,prep,solve', rows), template, mountsFor([plan, [folders: [workflow.workDir.toString()]]])]
}

workflow TEMPLATE_ROUND {
    take:
    samples
    template
    plan
    options

    main:
    REGISTRATION(samples, template.map { image -> asReference(image) }, options)
    TEMPLATE_UPDATE(
        REGISTRATION.out
            .toList()
            .filter { registered -> !registered.isEmpty() }
            .map { registered -> [registered] }
            .combine(template)
            .combine(plan)
            .map { registered, image, whole -> updateTask(registered, image, whole) }
    )

    emit:
    samples = REGISTRATION.out.map { sample, _prepared, _solved -> sample }
    template = TEMPLATE_UPDATE.out
}
