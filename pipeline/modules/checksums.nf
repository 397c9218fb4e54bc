include { request ; retryOrFinish ; withinMemory } from '../lib/tasks'

process CHECKSUMS {
    cpus { request('checksums', task).cpus }
    memory { request('checksums', task).memory }
    time { request('checksums', task).time }
    errorStrategy { retryOrFinish(task) }

    input:
    tuple path(files), val(_stamp), path(mounts, stageAs: 'mount_*')

    output:
    path 'inputs.sha256'

    script:
    """
    ${withinMemory(task)} warpline pipeline checksums --files=${files} --out=inputs.sha256
    """

    stub:
    """
    touch inputs.sha256
    """
}
