#!/usr/bin/env nextflow

// Registers every image of a samplesheet to one reference. docs/cohort.md is the manual.

include { checkLaunch ; helpText ; setting } from './pipeline/lib/parameters'
include { applyParameters } from './pipeline/lib/site'
include { LONGITUDINAL } from './pipeline/workflows/longitudinal'
include { PLANNING } from './pipeline/workflows/planning'
include { STUDY } from './pipeline/workflows/study'
include { TEMPLATE } from './pipeline/workflows/template'

workflow {
    if (setting('help')?.toLowerCase() == 'true') {
        println(helpText())
    }
    else {
        applyParameters()
        checkLaunch(args)
        plan = PLANNING()
        if (setting('longitudinal')?.toLowerCase() == 'true') {
            plan = LONGITUDINAL(plan)
        }
        samples = plan.flatMap { whole -> whole.references ? whole.samples : [] }
        references = plan.flatMap { whole -> whole.references }

        // Without --reference the sheet may still name references, which only the plan knows.
        if (setting('input') && !setting('reference')) {
            TEMPLATE(plan.filter { whole -> !whole.references })
            samples = samples.mix(TEMPLATE.out.samples)
            references = references.mix(TEMPLATE.out.references)
        }
        STUDY(plan, samples, references)
    }
}
