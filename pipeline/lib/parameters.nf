// Parameters: checked against nextflow_schema.json, and turned into the options of the commands.

def schemaGroups() {
    def schema = workflow.projectDir.resolve('nextflow_schema.json').getText('UTF-8')
    return new groovy.json.JsonSlurper().parseText(schema).get('$defs')
}

// The parameters of one group, in the order of the file.
def declaredIn(group) {
    return group.get('properties')
}

// The value as text, or null. Only some versions of Nextflow turn "3" and "false" into other types.
def setting(name) {
    def value = params.containsKey(name) ? params.get(name) : null
    return value == null || value == '' ? null : value.toString()
}

def isOn(name) {
    return setting(name)?.toLowerCase() == 'true'
}

// Not file(): that would expand a name that has [ ] or * in it.
def pathSetting(name) {
    return setting(name) ? workflow.launchDir.resolve(setting(name)) : null
}

// A parameter --grid_spacing is the option --grid-spacing of the command that its group names.
def optionsOf(groups) {
    def schema = schemaGroups()
    return groups
        .collectMany { group -> declaredIn(schema[group]).entrySet().toList() }
        .findAll { entry -> entry.value.type == 'boolean' ? isOn(entry.key) : setting(entry.key) }
        .collect { entry ->
            def flag = '--' + entry.key.replace('_', '-')
            entry.value.type == 'boolean' ? flag : flag + '=' + setting(entry.key)
        }
        .sort()
}

// The options of each stage. A template is built with another preset than the final registrations.
def stageOptions(presetName) {
    def preset = setting(presetName) ? ['--preset=' + setting(presetName)] : []
    def common = preset + optionsOf(['map_options'])
    return [
        preprocess: common + optionsOf(['preprocess_options']),
        solve: common + optionsOf(['solver_options']),
    ]
}

def stop(message) {
    // A refused run leaves no trace of its own: see conf/provenance.config.
    pathSetting('outdir')?.resolve('pipeline_info/.execution_trace.txt')?.toFile()?.delete()
    System.err.println(message.trim())
    System.exit(2)
}

def checkParameters(arguments) {
    def declared = schemaGroups().values().collectEntries { group -> declaredIn(group) }
    // Nextflow adds a camelCase twin to each name that has a hyphen.
    def names = params.keySet().unique(false) { name -> name in declared.keySet() ? name : name.replace('-', '').toLowerCase() + '?' }
    def problems = names.findResults { name ->
        declared.containsKey(name) ? valueProblem(name, declared[name]) : unknown(name, declared.keySet())
    }
    problems.addAll(respelled())
    // Nextflow itself puts a "true" after -stub.
    def stray = arguments.find { argument -> argument != 'true' }
    if (stray) {
        problems << "'${stray}' belongs to no parameter. Put a pattern such as 'scans/*.nii.gz' in quotes."
    }
    if (!setting('input') && !setting('phantoms')) {
        problems << '--input is missing: a samplesheet, a quoted pattern or a BIDS folder.'
    }
    if (!setting('outdir')) {
        problems << '--outdir is missing: the folder for the results.'
    }
    if (workflow.containerEngine == 'apptainer' && !workflow.container) {
        problems << '--container is missing: the .sif file to run.'
    }
    if (problems) {
        stop(problems.collect { problem -> "error: ${problem}\n" }.join() + '--help lists the parameters.')
    }
}

// Nextflow reads 2024.10 as 2024.1 and 0123 as 123, and its configuration has used them by now.
// The stages read their own options as numbers anyway.
def respelled() {
    return schemaGroups()
        .findAll { name, _group -> !(name in ['preprocess_options', 'solver_options']) }
        .collectMany { _name, group -> declaredIn(group).findAll { _key, rule -> rule.type == 'string' }.keySet() }
        .findAll { name -> setting(name) && params.get(name) instanceof Number && spelling(name) != setting(name) }
        .collect { name ->
            "--${name} is text, but Nextflow read it as the number ${setting(name)}. " + 'Put it in quotes in a -params-file, or set NXF_DISABLE_PARAMS_TYPE_DETECTION=true.'
        }
}

// A number as the command line has it, or null.
def spelling(name) {
    def given = workflow.commandLine.findAll(' --' + name + '[ =][\'"]?-?[0-9.]+')
    return given ? given.last().replaceFirst('.*[ =\'"]', '') : null
}

// The parameters that have a value, in the types of the schema.
def typedSettings() {
    def declared = schemaGroups().values().collectEntries { group -> declaredIn(group) }
    return declared.keySet().sort().findAll { name -> setting(name) }.collectEntries { name ->
        def type = declared[name].type
        [name, type == 'string' ? setting(name) : type == 'boolean' ? isOn(name) : setting(name).toBigDecimal()]
    }
}

def unknown(name, known) {
    def spelled = name.replaceAll(/([a-z])([A-Z])/, '$1_$2').replace('-', '_').toLowerCase()
    def near = known.toList().closest(spelled) ?: known.findAll { other -> other.contains(spelled) || spelled.contains(other) }
    def advice = near ? " Did you mean ${near.take(3).collect { other -> '--' + other }.join(' or ')}?" : ''
    return name in ['profile', 'resume', 'stub']
        ? "--${name} is an option of Nextflow: write -${name}."
        : "there is no parameter --${name}.${advice}"
}

def valueProblem(name, rule) {
    def value = setting(name)
    def expected = value == null ? null : unmet(value, rule)
    if (value == 'true' && rule.type != 'boolean') {
        return "--${name} needs a value. Write one that starts with a hyphen as --${name}=VALUE."
    }
    return expected ? "--${name} is '${value}', but must be ${expected}." : null
}

def unmet(value, rule) {
    def choices = rule.type == 'boolean' ? ['true', 'false'] : rule.get('enum')
    if (choices && !choices.contains(value.toLowerCase())) {
        return "one of ${choices.join(', ')}"
    }
    if (rule.type == 'integer' && !value.isLong()) {
        return 'a whole number'
    }
    if (rule.type == 'number' && !value.isBigDecimal()) {
        return 'a number'
    }
    if (rule.minimum != null && value.toBigDecimal() < rule.minimum) {
        return "at least ${rule.minimum}"
    }
    if (rule.maximum != null && value.toBigDecimal() > rule.maximum) {
        return "at most ${rule.maximum}"
    }
    return rule.pattern && !value.matches(rule.pattern) ? rule.errorMessage : null
}

def helpText() {
    def sections = schemaGroups().values().collect { group ->
        def lines = declaredIn(group).collect { name, rule ->
            def choices = rule.get('enum') ? " One of ${rule.get('enum').join(', ')}." : ''
            def usual = rule.get('default') != null ? " Default: ${rule.get('default')}." : ''
            "  --${name.padRight(22)} ${rule.description}${choices}${usual}"
        }
        "${group.title}:\n${lines.join('\n')}\n"
    }
    def usage = [
        'Usage: nextflow run . --input samples.csv [--reference IMAGE] --outdir DIR [-profile NAME,...] [-resume]',
        'Profiles: standard, test, slurm, docker, podman, apptainer\n',
    ]
    return (usage + sections).join('\n')
}
