// From the parameters to a checked plan, on the head node.

include { givenFiles ; pathSetting ; plannerArguments ; setting ; stop } from '../lib/parameters'
include { openOutdir ; publishProvenance ; setAside } from '../lib/results'
include { failureFile ; forgetFailures ; mountsFor ; stateFolder } from '../lib/tasks'
include { LIST_FOLDERS } from '../modules/list_folders'
include { PHANTOMS } from '../modules/phantoms'
include { PLAN } from '../modules/plan'

def phantomFiles(folder) {
    def names = [input: 'samples.csv', reference: 'reference.nii.gz', reference_labels: 'reference_labels.nii.gz', label_names: 'labels.csv']
    return names.collectEntries { parameter, name -> [parameter, folder.resolve(name)] }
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
    publishProvenance(folder)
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
    if (setting('outdir') && !openOutdir()) {
        stop("error: ${pathSetting('outdir')}: cannot write here. Choose another --outdir.")
    }
    forgetFailures()

    generated = setting('phantoms') && !setting('input') ? PHANTOMS(setting('phantoms')).map { folder -> phantomFiles(folder) } : channel.value([:])
    paths = generated.map { named -> [(named + givenFiles()).values().toList()] }
    if (workflow.containerEngine) {
        LIST_FOLDERS(generated.combine(paths).map { named, all -> [plannerArguments(named), plannerMounts(all)] })
        paths = LIST_FOLDERS.out.map { list -> [list.getText('UTF-8').readLines().collect { line -> workflow.launchDir.resolve(line) }] }
    }
    PLAN(generated.combine(paths).map { named, all -> [plannerArguments(named), plannerMounts(all)] })

    emit:
    PLAN.out.toList().map { folders -> folders ? readPlan(folders[0]) : refuse() }
}
