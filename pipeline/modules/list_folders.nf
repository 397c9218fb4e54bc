include { keepErrors ; quoted } from '../lib/tasks'

// A container sees only what is mounted, and only the sheet says where the scans are.
process LIST_FOLDERS {
    executor 'local'
    cache false
    errorStrategy { keepErrors(task) }

    input:
    tuple val(options), path(mounts, stageAs: 'mount_*')

    output:
    path 'files.txt'

    script:
    """
    warpline pipeline files --out=files.txt ${quoted(options)}
    """

    stub:
    """
    warpline pipeline files --out=files.txt ${quoted(options)}
    """
}
