// Stages 1 and 2 for each sample, alone and as a round of the template.

include { manifestOf ; mountsFor ; stateFolder } from '../lib/tasks'
include { PREPARE_REFERENCE } from '../modules/prepare_reference'
include { PREPROCESS } from '../modules/preprocess'
include { SOLVE } from '../modules/solve'
include { TEMPLATE_UPDATE } from '../modules/template_update'

// A retry runs in a new work folder, so the checkpoint lives outside it.
def solveTask(sample, prepared, options) {
    def checkpoint = stateFolder().resolve("checkpoints/${sample.id}-${[prepared, sample.solve.stamp, options].toString().md5().take(8)}")
    return [sample.id, [sample.solve], prepared, checkpoint.toString(), mountsFor([sample.solve, [folders: [stateFolder().toString()]]])]
}

workflow REGISTRATION {
    take:
    samples // the plan's samples
    references // the plan's references, or the template as one
    options // the plan's, of each stage
    deformable // if not, the registration ends after the affine step whatever the model

    main:
    PREPARE_REFERENCE(
        references.map { reference -> [reference.id, [reference.preprocess], mountsFor([reference.preprocess])] },
        options.map { stages -> stages.preprocess },
    )
    PREPROCESS(
        samples
            .map { sample -> [sample.reference, sample] }
            .combine(PREPARE_REFERENCE.out, by: 0)
            .map { _id, sample, reference -> [sample.id, [sample.preprocess], reference, mountsFor([sample.preprocess])] },
        options.map { stages -> stages.preprocess },
    )
    aligned = samples.map { sample -> [sample.id, sample] }.join(PREPROCESS.out)
    toSolve = aligned.combine(options).filter { _id, _sample, _prepared, stages -> stages.deformable }
    linear = aligned.combine(options).filter { _id, _sample, _prepared, stages -> !(deformable && stages.deformable) }
    unsolved = linear.map { id, _sample, _prepared, _stages -> [id, ''] }
    solved = deformable
        ? SOLVE(toSolve.map { _id, sample, prepared, stages -> solveTask(sample, prepared, stages.solve) }, options.map { stages -> stages.solve }).mix(unsolved)
        : unsolved

    emit:
    aligned.join(solved).map { _id, sample, prepared, solution -> [sample, prepared, solution] }
}

// The template in the form of one of the plan's references. Its path changes with its content.
def asReference(template) {
    def folders = [template.parent.toString()]
    def asFixed = [options: ['--fixed=' + template], folders: folders]
    def forCohort = [options: ['--reference=' + template, '--built-template'], folders: folders]
    return [id: 'template', template: template.toString(), preprocess: asFixed, postprocess: asFixed, cohort: forCohort]
}

def updateTask(registered, template, plan) {
    def rows = registered.collect { sample, prepared, solved -> [sample.id, sample.image, prepared, solved] }
    return [manifestOf('id,image,prep,solve', rows), template, plan.options.average, mountsFor([plan, [folders: [workflow.workDir.toString()]]])]
}

// Registers all samples to the template, and makes a better one. A sample that fails drops out.
workflow TEMPLATE_ROUND {
    take:
    samples
    template
    plan
    deformable

    main:
    REGISTRATION(samples, template.map { image -> asReference(image) }, plan.map { whole -> whole.template_options }, deformable)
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
