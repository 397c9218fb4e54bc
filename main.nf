#!/usr/bin/env nextflow

// Registers every image of a samplesheet to one reference. docs/cohort.md is the manual.

include { checkParameters ; helpText ; isOn ; setting } from './pipeline/lib/parameters'
include { prepareOutdir } from './pipeline/lib/results'
include { PLANNING } from './pipeline/workflows/planning'
include { STUDY } from './pipeline/workflows/study'

workflow {
    if (isOn('help')) {
        println(helpText())
    }
    else {
        checkParameters(args)
        prepareOutdir()
        PLANNING()
        STUDY(PLANNING.out)
    }
}
