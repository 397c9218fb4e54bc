// What all processes share: quoting, mounts, resources, and what happens after a failure.
// It includes nothing: Nextflow 24.10 compiles a file anew for each route that leads to it.

// Words for a shell. Inside single quotes only the quote itself has a meaning.
def quoted(words) {
    return words.collect { word -> "'" + word.toString().replace("'", "'\\''") + "'" }.join(' ')
}

// The user's files reach a task as "inputs": maps of options, the folders behind them, and a stamp
// of sizes and times for -resume. They are not staged, because Nextflow does not quote every
// character of a file name, and because a detached header must stay beside its data.
def inputOptions(inputs) {
    return quoted(inputs.collectMany { input -> input.options })
}

// Nextflow mounts the folder of each path input into the container. A name that does not exist
// gets that mount without tying -resume to the folder's other files.
def mountsFor(inputs) {
    def folders = workflow.containerEngine ? inputs.collectMany { input -> input.folders }.unique() : []
    return folders.collect { folder -> workflow.launchDir.resolve(folder).resolve('warpline-mount') }
}

// What outlives a task. -resume keeps the session, and so this folder.
def stateFolder() {
    return workflow.workDir.resolve("warpline-${workflow.sessionId}")
}

// The same text gives the same file, so a task that reads it stays cached.
def keptAsFile(text, extension) {
    def kept = stateFolder().resolve("${text.md5()}.${extension}")
    if (!kept.exists() || kept.getText('UTF-8') != text) {
        kept.setText(text, 'UTF-8')
    }
    return kept
}

def manifestOf(header, rows) {
    def lines = rows.collect { row -> row.collect { cell -> '"' + cell.toString().replace('"', '""') + '"' }.join(',') }
    return keptAsFile(([header] + lines.sort()).join('\n') + '\n', 'csv')
}

// The planner's request for this attempt. It comes from a file and not from an input, since
// Nextflow sizes a job array without inputs, and since other resources must not undo -resume.
def request(stage, task) {
    def plans = new groovy.json.JsonSlurper().parseText(stateFolder().resolve('resources.json').text)
    def attempts = (plans[task.executor] ?: plans.other)[stage]
    return attempts[[task.attempt, attempts.size()].min() - 1]
}

// Tells the launcher how large a heap fits, also where nothing enforces the task's memory. Warpline
// knows a fault of the machine by the system's English words for it.
def withinMemory(task, processes = 1) {
    return "env ${withoutHeadsJob()} LANGUAGE=en WARPLINE_MEMORY_MB=${task.memory ? task.memory.toMega().intdiv(processes) : ''}"
}

// If Nextflow itself runs in a job or an interactive session, every task inherits its variables.
// srun would obey them, and a solve would take itself for a rank of that step.
def withoutHeadsJob() {
    def stale = /SLURM_(MEM_PER_.*|CPU_BIND.*|DISTRIBUTION|STEP.*|PTY_.*|PROCID|GTIDS)|PMI_(FD|JOBID|RANK|SIZE)|PMIX_(NAMESPACE|RANK|SERVER_.*)/
    return System.getenv().keySet().findAll { name -> name.matches(stale) }.sort().collect { name -> "-u ${name}" }.join(' ')
}

// Codes 2 and 3 are verdicts on the input, unless the message blames the machine, or a full disk
// has left no message. Any other end may be the machine's doing too: memory, time, pre-emption, or a
// lost node, which leaves no code at all.
def isVerdict(task) {
    def lines = errorLines(task)
    return task.exitStatus in [2, 3] && lines && !lines.any { line -> line.contains('(a fault of the machine, not of the input)') }
}

def deservesRetry(task) {
    return !isVerdict(task) && task.attempt <= params.max_retries.toString().toInteger()
}

def retryOrFinish(task) {
    return deservesRetry(task) ? 'retry' : 'finish'
}

// Nextflow emits nothing for a skipped task, so its reason is left in a file.
def retryOrSkip(task, id) {
    if (deservesRetry(task)) {
        return 'retry'
    }
    failureFile(id).setText(reasonFor(task), 'UTF-8')
    return 'ignore'
}

// The planner's list of problems is for the user as it stands, without Nextflow's account of the task.
def keepErrors(task) {
    def advice = task.exitStatus == 2 ? [] : ["error: planning failed in ${task.workDir}."]
    failureFile('plan').setText((errorLines(task) + advice).join('\n'), 'UTF-8')
    return 'ignore'
}

def forgetFailures() {
    failureFile('any').parent.deleteDir()
    failureFile('any').parent.mkdirs()
}

def failureFile(id) {
    return stateFolder().resolve("failures/${id}.txt")
}

def errorLines(task) {
    def stderr = task.workDir?.resolve('.command.err')
    return stderr?.exists() ? stderr.getText('UTF-8').readLines().findAll { line -> line.trim() } : []
}

def reasonFor(task) {
    def lines = errorLines(task)
    def message = lines.find { line -> line.startsWith('error: ') }?.substring('error: '.length())
    if (message && isVerdict(task)) {
        return message
    }
    def endings = [137: 'ran out of memory or was killed', 140: 'ran out of time', 143: 'was stopped or ran out of time']
    def hasCode = task.exitStatus != null && task.exitStatus != Integer.MAX_VALUE
    def ending = hasCode ? endings[task.exitStatus] ?: "ended with exit code ${task.exitStatus}" : 'was lost or never started'
    def detail = message ?: (lines ? lines.last() : task.previousException?.message?.readLines()?.join(' '))
    def stage = task.process.tokenize(':').last().toLowerCase()
    return "${stage} ${ending} on attempt ${task.attempt}" + (detail ? ": ${detail}" : '')
}
