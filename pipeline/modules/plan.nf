include { keepErrors ; quoted } from '../lib/tasks'

// Runs on the head, before any job, and on every run: a scan may have changed. Its stub
// checks the sheet too. Nextflow 24.10.0 fails on a process that has none.
process PLAN {
    executor 'local'
    cache false
    errorStrategy { keepErrors(task) }

    input:
    tuple val(options), path(mounts, stageAs: 'mount_*')

    output:
    path 'plan'

    script:
    """
    warpline pipeline plan --out=plan ${quoted(options)}
    """

    stub:
    """
    warpline pipeline plan --out=plan --stub ${quoted(options)}
    """
}
