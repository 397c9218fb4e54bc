// A site's own configuration. Nextflow reads a -c file after ours, so our configuration cannot see
// its parameters, and a directive in a process hides its settings. Both are joined here instead.

def configuration() {
    return nextflow.Global.session.config
}

def parameter(name) {
    return params.containsKey(name) && params.get(name) != '' ? params.get(name)?.toString() : null
}

// The planner refuses what is no number, before this value has any effect.
def wholeNumber(name) {
    return parameter(name)?.isInteger() ? [parameter(name).toInteger(), 0].max() : 1
}

// A setting may be text, a list or a closure.
def asText(value) {
    return value instanceof Collection ? value.join(' ') : value?.toString() ?: ''
}

// What the configuration gives every process, as this task would get it.
def configured(directive, task) {
    def value = configuration().process.get(directive)
    return asText(value instanceof Closure ? value.cloneWith([task: task, params: params, workflow: workflow]).call() : value)
}

def slurmSetting(name) {
    def executor = configuration().executor
    return executor.get('$slurm')?.containsKey(name) ? executor.get('$slurm').get(name) : executor.get(name)
}

def extend(directive, more) {
    def own = configuration().process.get(directive)
    def joined = { value -> ([value].flatten() + more).findAll().join(' ') }
    if (more) {
        configuration().process.put(directive, own instanceof Closure ? own >> joined : joined.call(own))
    }
}

// Call it before any process. Parameters win over the site's settings, and options add to them.
def applyParameters() {
    def settings = configuration().process
    settings.maxRetries = wholeNumber('max_retries')
    def usualImages = [docker: 'warpline', podman: 'localhost/warpline']
    def usual = usualImages[workflow.containerEngine] ? "${usualImages[workflow.containerEngine]}:${workflow.manifest.version}".toString() : null
    if (workflow.containerEngine) {
        settings.container = parameter('container') ?: settings.get('container') ?: usual
        extend('containerOptions', parameter('container_options'))
    }
    if ((settings.get('executor') ?: configuration().executor.get('name')) == 'slurm') {
        applySlurmParameters(settings)
    }
}

def applySlurmParameters(settings) {
    settings.queue = parameter('partition') ?: settings.get('queue')
    extend('clusterOptions', parameter('cluster_options'))

    // Nextflow submits a whole array as soon as its queue has one free place, and refuses an array
    // that is longer than the queue, or of one job.
    def limit = [[wholeNumber('max_jobs'), 1].max(), slurmSetting('queueSize') as Integer].findAll().min()
    def array = [[wholeNumber('array_size'), (limit + 1).intdiv(2)].min(), 1].max()
    settings.put('withLabel:per_sample', [array: array > 1 ? array : 0] + (settings.get('withLabel:per_sample') ?: [:]))
    def ours = [queueSize: limit - array + 1] + (parameter('account') ? [account: parameter('account')] : [:])
    configuration().executor.put('$slurm', (configuration().executor.get('$slurm') ?: [:]) + ours)
}
