// The output folder. publishDir copies into place file by file and leaves old folders behind;
// here a folder appears whole, and what it replaces is set aside.

def outPath(relative) {
    return workflow.launchDir.resolve(params.outdir.toString()).resolve(relative)
}

// Whether the folder can be written. It drops what a killed run left half published.
def openOutdir() {
    def info = outPath('pipeline_info')
    outPath('.partial').deleteDir()
    return (info.isDirectory() || info.mkdirs()) && info.canWrite() && info.parent.canWrite()
}

def filesIn(folder) {
    def paths = java.nio.file.Files.walk(folder).withCloseable { stream -> stream.toList() }
    return paths.findAll { path -> path.isFile() }.collect { path -> folder.relativize(path) }
}

// Whole seconds, since a copy may be on a file system that keeps no more.
def isCopyOf(target, source) {
    return target.isFile() && target.size() == source.size() && target.lastModified().intdiv(1000) == source.lastModified().intdiv(1000)
}

def linkOrCopy(source, target) {
    target.parent.mkdirs()
    if (params.publish_dir_mode.toLowerCase() == 'link') {
        try {
            return java.nio.file.Files.createLink(target, source)
        }
        catch (java.nio.file.FileSystemException _acrossFileSystems) {
            log.debug("No hard link to ${source}; copying it")
        }
    }
    return java.nio.file.Files.copy(source, target, java.nio.file.StandardCopyOption.COPY_ATTRIBUTES)
}

def asidePath(relative) {
    def started = workflow.start.format(java.time.format.DateTimeFormatter.ofPattern('yyyy-MM-dd_HH-mm-ss'))
    return outPath('previous').resolve(started).resolve(relative)
}

def setAside(relative) {
    if (outPath(relative).exists()) {
        asidePath(relative).parent.mkdirs()
        java.nio.file.Files.move(outPath(relative), asidePath(relative))
    }
}

def holdsCopyOf(target, source) {
    return filesIn(source).every { name -> isCopyOf(target.resolve(name), source.resolve(name)) }
}

def publishFolder(source, relative) {
    def target = outPath(relative)
    if (holdsCopyOf(target, source)) {
        return target
    }
    def partial = outPath('.partial').resolve(relative)
    filesIn(source).each { name -> linkOrCopy(source.resolve(name), partial.resolve(name)) }
    setAside(relative)
    target.parent.mkdirs()
    return java.nio.file.Files.move(partial, target)
}

// The earlier cohort was set aside with the plan. It comes back if this run has changed nothing.
def publishCohort(source) {
    def earlier = asidePath('cohort')
    if (!outPath('cohort').exists() && holdsCopyOf(earlier, source)) {
        java.nio.file.Files.move(earlier, outPath('cohort'))
        // These go only if they are empty.
        earlier.parent.toFile().delete()
        outPath('previous').toFile().delete()
    }
    return publishFolder(source, 'cohort')
}

// Results of samples that failed this time, or that left the sheet, must not pass for new ones.
def setAsideAllBut(names) {
    def current = names.toSet()
    def folders = outPath('samples').isDirectory() ? outPath('samples').listFiles() : []
    folders
        .findAll { folder -> !current.contains(folder.name) && folder.resolve('metrics.json').exists() }
        .each { folder -> setAside('samples/' + folder.name) }
}

def publishInfo(name, text) {
    def partial = outPath('.partial').resolve(name)
    partial.parent.mkdirs()
    partial.setText(text, 'UTF-8')
    java.nio.file.Files.move(partial, outPath('pipeline_info').resolve(name), java.nio.file.StandardCopyOption.ATOMIC_MOVE)
}

// Nextflow goes on writing to the open file under its new name.
def publishTrace() {
    def hidden = outPath('pipeline_info/.execution_trace.txt')
    if (hidden.exists()) {
        java.nio.file.Files.move(hidden, hidden.resolveSibling('execution_trace.txt'), java.nio.file.StandardCopyOption.ATOMIC_MOVE)
    }
}

def publishProvenance(planFolder) {
    def run = [
        command_line: workflow.commandLine,
        profile: workflow.profile,
        launch_dir: workflow.launchDir.toString(),
        work_dir: workflow.workDir.toString(),
        session_id: workflow.sessionId.toString(),
        commit_id: workflow.commitId,
        container_engine: workflow.containerEngine,
        container: workflow.containerEngine ? nextflow.Global.session.config.process.get('container').toString() : null,
    ]
    publishTrace()
    publishInfo('run.json', groovy.json.JsonOutput.prettyPrint(groovy.json.JsonOutput.toJson(run)) + '\n')
    ['params.json', 'software_versions.yml', 'methods.md'].each { name -> publishInfo(name, planFolder.resolve(name).getText('UTF-8')) }
}
