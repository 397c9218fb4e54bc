// An unbiased template: a first average, an affine round, then the deformable rounds.

include { setting } from '../lib/parameters'
include { manifestOf ; mountsFor } from '../lib/tasks'
include { TEMPLATE_START } from '../modules/template_start'
// A workflow runs once under each name, and Nextflow's recursion is still a preview.
include {
    asReference ;
    TEMPLATE_ROUND as AFFINE ;
    TEMPLATE_ROUND as ROUND_1 ;
    TEMPLATE_ROUND as ROUND_2 ;
    TEMPLATE_ROUND as ROUND_3 ;
    TEMPLATE_ROUND as ROUND_4 ;
    TEMPLATE_ROUND as ROUND_5 ;
    TEMPLATE_ROUND as ROUND_6
} from './registration'

def startTask(plan) {
    return [manifestOf('id,image', plan.samples.collect { sample -> [sample.id, sample.image] }), plan.images_stamp, plan.options.average, mountsFor([plan])]
}

workflow TEMPLATE {
    take:
    plan // empty unless the plan has no reference

    main:
    // The planner refuses what is no number.
    rounds = setting('template_rounds')?.isInteger() ? setting('template_rounds').toInteger() : 0
    TEMPLATE_START(plan.map { whole -> startTask(whole) })

    last = AFFINE(plan.flatMap { whole -> whole.samples }, TEMPLATE_START.out, plan, false)
    last = rounds < 1 ? last : ROUND_1(last.samples, last.template, plan, true)
    last = rounds < 2 ? last : ROUND_2(last.samples, last.template, plan, true)
    last = rounds < 3 ? last : ROUND_3(last.samples, last.template, plan, true)
    last = rounds < 4 ? last : ROUND_4(last.samples, last.template, plan, true)
    last = rounds < 5 ? last : ROUND_5(last.samples, last.template, plan, true)
    last = rounds < 6 ? last : ROUND_6(last.samples, last.template, plan, true)

    emit:
    samples = last.samples
    references = last.template.map { template -> asReference(template) }
}
