// Stages 1 and 2 for each sample. The template's rounds and the final pass both use it.

include { mountsFor ; stateFolder } from '../lib/tasks'
include { PREPARE_REFERENCE } from '../modules/prepare_reference'
include { PREPROCESS } from '../modules/preprocess'
include { SOLVE } from '../modules/solve'

// A retry runs in a new work folder, so the checkpoint lives outside it.
def solveTask(sample, prepared, options) {
    def checkpoint = stateFolder().resolve("checkpoints/${sample.id}-${[prepared, sample.solve.stamp, options].toString().md5().take(8)}")
    return [sample.id, [sample.solve], prepared, checkpoint.toString(), mountsFor([sample.solve, [folders: [stateFolder().toString()]]])]
}

workflow REGISTRATION {
    take:
    samples // the plan's samples
    references // the plan's references, or the template as one
    options // of each stage; without those of the solver, the registration ends after the affine step

    main:
    PREPARE_REFERENCE(
        references.map { reference -> [reference.id, [reference.preprocess], mountsFor([reference.preprocess])] },
        channel.value(options.preprocess),
    )
    PREPROCESS(
        samples
            .map { sample -> [sample.reference, sample] }
            .combine(PREPARE_REFERENCE.out, by: 0)
            .map { _id, sample, reference -> [sample.id, [sample.preprocess], reference, mountsFor([sample.preprocess])] },
        channel.value(options.preprocess),
    )
    aligned = samples.map { sample -> [sample.id, sample] }.join(PREPROCESS.out)
    solved = options.solve == null
        ? PREPROCESS.out.map { id, _prepared -> [id, ''] }
        : SOLVE(aligned.map { _id, sample, prepared -> solveTask(sample, prepared, options.solve) }, channel.value(options.solve))

    emit:
    aligned.join(solved).map { _id, sample, prepared, solution -> [sample, prepared, solution] }
}
