// From the parameters to a checked plan, on the head node.

include { optionsOf ; pathSetting ; setting ; stop ; typedSettings } from '../lib/parameters'
include { openOutdir ; publishProvenance ; setAside } from '../lib/results'
include { failureFile ; forgetFailures ; mountsFor ; stateFolder } from '../lib/tasks'
include { LIST_FOLDERS } from '../modules/list_folders'
include { PHANTOMS } from '../modules/phantoms'
include { PLAN } from '../modules/plan'

def fileParameters() {
    return ['input', 'reference', 'reference_labels', 'reference_mask', 'reference_2', 'reference_3', 'reference_4']
}

def phantomFiles(folder) {
    def names = [input: 'samples.csv', reference: 'reference.nii.gz', reference_labels: 'reference_labels.nii.gz']
    return names.collectEntries { parameter, name -> [parameter, folder.resolve(name)] }
}

def sourceOptions(files) {
    return files.collect { name, path -> "--${name.replace('_', '-')}=${path}".toString() } + optionsOf(['sheet_options'])
}

def planOptions() {
    def system = java.lang.management.ManagementFactory.getOperatingSystemMXBean()
    def values = [
        outdir: pathSetting('outdir'),
        preset: setting('preset'),
        'template-preset': setting('template_preset'),
        'template-rounds': setting('template_rounds'),
        'nextflow-version': workflow.nextflow.version,
        'head-cpus': system.availableProcessors,
        'head-memory': "${system.totalPhysicalMemorySize.intdiv(1048576)}MB",
    ]
    def stages = ['map_options', 'preprocess_options', 'solver_options', 'postprocess_options', 'cohort_options', 'resource_options']
    return values.findResults { name, value -> value == null ? null : "--${name}=${value}".toString() } + optionsOf(stages)
}

// The deepest folder above the path that exists and whose name Nextflow can mount.
def mountable(path) {
    def folder = path.isDirectory() ? path : path.parent
    return folder.isDirectory() && folder.toString() ==~ /(\/[\w. -]*)?[\w.\/-]*/ ? folder : mountable(folder.parent)
}

// Both where the files are named and where their links lead.
def plannerMounts(paths) {
    def places = paths.collectMany { path -> path.exists() ? [path, path.toRealPath()] : [path] }
    def folders = places.collect { path -> mountable(path).toString() }.toSet() - '/'
    return mountsFor([[folders: folders.collect { folder -> folder.split('/').take(4).join('/') }.toSet().sort()]])
}

def readPlan(folder) {
    stateFolder().resolve('resources.json').text = folder.resolve('resources.json').text
    // However this run ends, an earlier cohort must not pass for its result.
    setAside('cohort')
    publishProvenance(folder, typedSettings())
    def plan = new groovy.json.JsonSlurperClassic().parseText(folder.resolve('plan.json').getText('UTF-8'))
    plan.warnings.each { warning -> log.warn(warning) }
    return plan
}

def refuse() {
    def errors = failureFile('plan')
    return errors.exists() ? stop(errors.getText('UTF-8')) : error('There is no plan for this cohort.')
}

workflow PLANNING {
    main:
    if (!openOutdir()) {
        stop("error: ${pathSetting('outdir')}: cannot write here. Choose another --outdir.")
    }
    forgetFailures()

    given = fileParameters().findAll { name -> setting(name) }.collectEntries { name -> [name, pathSetting(name)] }
    files = given.input ? channel.value(given) : PHANTOMS(setting('phantoms')).map { folder -> phantomFiles(folder) + given }

    paths = files.map { named -> [named.values().toList()] }
    if (workflow.containerEngine) {
        LIST_FOLDERS(files.map { named -> [sourceOptions(named), plannerMounts(named.values())] })
        paths = LIST_FOLDERS.out.map { list -> [list.getText('UTF-8').readLines().collect { line -> workflow.launchDir.resolve(line) }] }
    }
    PLAN(files.combine(paths).map { named, all -> [sourceOptions(named) + planOptions(), plannerMounts(all)] })

    emit:
    PLAN.out.toList().map { folders -> folders ? readPlan(folders[0]) : refuse() }
}
