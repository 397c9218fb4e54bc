// From the plan to the results.

include { outPath ; publishCohort ; publishFolder ; publishInfo ; setAsideAllBut } from '../lib/results'
include { failureFile ; keptAsFile ; manifestOf ; mountsFor } from '../lib/tasks'
include { CHECKSUMS } from '../modules/checksums'
include { COHORT } from '../modules/cohort'
include { POSTPROCESS } from '../modules/postprocess'
include { REGISTRATION } from './registration'

def postprocessTask(sample, prepared, solved, reference, plan) {
    def inputs = [reference.postprocess, sample.postprocess, plan.names]
    return [sample.id, inputs, prepared, solved == '' ? [] : solved, mountsFor(inputs)]
}

def whyFailed(sample) {
    def note = [sample.id, sample.reference].collect { id -> failureFile(id) }.find { path -> path.exists() }
    return note ? note.getText('UTF-8') : ''
}

def cohortTask(plan, summaries, references) {
    setAsideAllBut(plan.samples.findAll { sample -> summaries[sample.id] }.collect { sample -> sample.name })
    def rows = (plan.samples + (plan.failed ?: [])).collect { sample -> [sample.id, summaries[sample.id] ?: '', summaries[sample.id] ? '' : whyFailed(sample)] }
    def common = references.find { reference -> reference.cohort && !failureFile(reference.id).exists() }
    def inputs = (common ? [common.cohort] : []) + [plan.names]
    return [
        keptAsFile(plan.sheet, 'csv'),
        manifestOf('id,summary,reason', rows),
        inputs,
        common?.template ? workflow.launchDir.resolve(common.template) : [],
        mountsFor(inputs + [[folders: [workflow.workDir.toString()]]]),
    ]
}

workflow STUDY {
    take:
    plan
    samples
    references

    main:
    CHECKSUMS(plan.map { whole -> [keptAsFile(whole.files.join('\n') + '\n', 'txt'), whole.stamp, mountsFor([whole])] })

    REGISTRATION(samples, references, plan.map { whole -> whole.options }, true)
    POSTPROCESS(
        REGISTRATION.out
            .map { sample, prepared, solved -> [sample.reference, sample, prepared, solved] }
            .combine(references.map { reference -> [reference.id, reference] }, by: 0)
            .combine(plan)
            .map { _id, sample, prepared, solved, reference, whole -> postprocessTask(sample, prepared, solved, reference, whole) },
        plan.map { whole -> whole.options.postprocess },
    )
    summaries = POSTPROCESS.out
        .join(samples.map { sample -> [sample.id, sample.name] })
        .map { id, result, summary, name ->
            publishFolder(result, 'samples/' + name)
            [id, summary]
        }
        .toList()
        .map { pairs -> pairs.collectEntries() }

    COHORT(
        plan.combine(summaries).combine(references.toList().map { all -> [all] }).map { whole, done, all -> cohortTask(whole, done, all) },
        plan.map { whole -> whole.options.cohort },
    )
    COHORT.out
        .combine(CHECKSUMS.out)
        .subscribe { cohort, summary, checksums ->
            publishCohort(cohort)
            publishInfo('inputs.sha256', checksums.getText('UTF-8'))
            outPath('.partial').deleteDir()
            log.info("\n${summary.getText('UTF-8')}The report is ${outPath('cohort/report.html')}")
        }
}
