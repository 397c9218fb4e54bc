include { keepErrors } from '../lib/tasks'

process PHANTOMS {
    executor 'local'
    errorStrategy { keepErrors(task) }

    input:
    val count

    output:
    path 'phantoms'

    script:
    """
    warpline phantoms --out=phantoms --size=32 --count=${count} --threads=${task.cpus}
    """

    stub:
    """
    warpline phantoms --out=phantoms --size=32 --count=${count} --threads=${task.cpus}
    """
}
