// Each subject's visits become one average, which the rest of the pipeline takes for its scan.

include { keptAsFile ; mountsFor } from '../lib/tasks'
include { SUBJECT } from '../modules/subject'

def subjectTask(sample) {
    return [sample.id, keptAsFile(sample.subject.manifest, 'csv'), [sample.subject.inputs], mountsFor([sample.subject.inputs])]
}

// The folder's path changes with its content, so it needs no stamp.
def withAverage(sample, folder) {
    def average = folder.resolve('average.nii.gz').toString()
    def asMoving = [options: ['--moving=' + average], folders: [folder.toString()]]
    return sample + [image: average, preprocess: asMoving, postprocess: asMoving + [options: asMoving.options + ('--subject=' + folder)]]
}

def ofAverages(plan, folders) {
    return plan + [
        samples: plan.samples.findAll { sample -> folders[sample.id] }.collect { sample -> withAverage(sample, folders[sample.id]) },
        failed: plan.samples.findAll { sample -> !folders[sample.id] },
        folders: plan.folders + workflow.workDir.toString(),
    ]
}

workflow LONGITUDINAL {
    take:
    plan

    main:
    SUBJECT(plan.flatMap { whole -> whole.samples.collect { sample -> subjectTask(sample) } })
    folders = SUBJECT.out.toList().map { pairs -> pairs.collectEntries() }

    emit:
    plan.combine(folders).toList().map { both -> ofAverages(both[0][0], both[0][1]) }
}
