// Parameters go to the planner as they are: it checks them, and turns them into each task's options.

def schemaGroups() {
    def schema = workflow.projectDir.resolve('nextflow_schema.json').getText('UTF-8')
    return new groovy.json.JsonSlurper().parseText(schema).get('$defs').values()
}

// The value as text, or null. Only some versions of Nextflow turn "3" and "false" into other types.
def setting(name) {
    def value = params.containsKey(name) ? params.get(name) : null
    return value == null || value == '' ? null : value.toString()
}

// Not file(): that would expand a name that has [ ] or * in it.
def pathSetting(name) {
    return setting(name) ? workflow.launchDir.resolve(setting(name)) : null
}

// The files that parameters name, by parameter.
def givenFiles() {
    return schemaGroups()
        .collectMany { group -> group.get('properties').findAll { name, rule -> rule.format in ['path', 'file-path'] && setting(name) }.keySet() }
        .collectEntries { name -> [name, pathSetting(name)] }
}

def plannerArguments(generatedFiles) {
    def system = java.lang.management.ManagementFactory.getOperatingSystemMXBean()
    def facts = [
        "--launch-dir=${workflow.launchDir}",
        "--command-line=${workflow.commandLine}",
        "--nextflow-version=${workflow.nextflow.version}",
        "--head-cpus=${system.availableProcessors}",
        "--head-memory-mb=${system.totalPhysicalMemorySize.intdiv(1048576)}",
    ]
    def given = params.keySet().findAll { name -> setting(name) }.collectEntries { name -> [name, setting(name)] }
    def numbers = given.keySet().findAll { name -> params.get(name) instanceof Number }.collect { name -> "--number=${name}" }
    return facts + numbers + ['--'] + (generatedFiles + given).collect { name, value -> "${name}=${value}" }
}

def stop(message) {
    // A refused run leaves no trace of its own: see conf/provenance.config.
    pathSetting('outdir')?.resolve('pipeline_info/.execution_trace.txt')?.toFile()?.delete()
    System.err.println(message.trim())
    System.exit(2)
}

// What the planner cannot see, or needs in order to start.
def checkLaunch(arguments) {
    // Nextflow itself puts a "true" after -stub.
    def stray = arguments.find { argument -> argument != 'true' }
    if (stray) {
        stop("error: '${stray}' belongs to no parameter. Put a pattern such as 'scans/*.nii.gz' in quotes.")
    }
    def settings = nextflow.Global.session.config.process
    if (workflow.containerEngine && !settings.get('container')) {
        stop('error: --container is missing: the .sif file or, for Charliecloud, the folder of the image.')
    }
    if (workflow.containerEngine in ['docker', 'podman'] && setting('mpi') && setting('mpi') != 'none') {
        stop("error: --mpi cannot reach ranks in ${workflow.containerEngine}. Leave it out, or use another runtime.")
    }
}

def helpText() {
    def sections = schemaGroups().collect { group ->
        def lines = group.get('properties').collect { name, rule ->
            def choices = rule.get('enum') ? " One of ${rule.get('enum').join(', ')}." : ''
            def usual = rule.get('default') != null ? " Default: ${rule.get('default')}." : ''
            "  --${name.padRight(22)} ${rule.description}${choices}${usual}"
        }
        "${group.title}:\n${lines.join('\n')}\n"
    }
    def usage = [
        'Usage: nextflow run . --input samples.csv [--reference IMAGE] --outdir DIR [-profile NAME,...] [-resume]',
        'Profiles: standard, test, slurm, docker, podman, apptainer, singularity, charliecloud\n',
    ]
    return (usage + sections).join('\n')
}
