# shellcheck shell=bash
# What all launchers in bin/ do. It works in a checkout and in the unpacked archive.

warpline_home=${BASH_SOURCE[0]%/libexec/launch.sh}
# shellcheck source=libexec/find-java.sh
source "$warpline_home/libexec/find-java.sh"
# shellcheck source=libexec/heap.sh
source "$warpline_home/libexec/heap.sh"
# shellcheck source=libexec/slurm.sh
source "$warpline_home/libexec/slurm.sh"

# The JVM decodes file names by the locale, and in the C locale it can open only ASCII names.
allow_any_file_name() {
  case $(locale charmap 2>/dev/null) in
    '' | ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;;
  esac
}

# Adds the width of stderr to options, if it is a terminal that can redraw a line.
describe_terminal() {
  local size
  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then
    size=$(stty size <&2 2>/dev/null)
    [[ $size =~ \ ([1-9][0-9]*)$ ]]
    options+=("-Dwarpline.columns=${BASH_REMATCH[1]:-80}")
  fi
}

# Sets lib to the folder of the jars.
find_lib() {
  lib=$warpline_home/lib
  [[ -d $lib ]] || lib=$warpline_home/app/target/lib
  if [[ ! -d $lib ]]; then
    echo "error: Warpline is not built in $warpline_home." >&2
    echo "Run 'make build' there, put an installed Warpline on the PATH, or use a container -profile." >&2
    exit 2
  fi
}

# Sets class_archive, and succeeds if it is there and up to date. Given one that does not fit, the
# JVM would do without its own as well. Above 32 GB of heap, objects have another layout.
find_class_archive() {
  local source layout=narrow
  ((heap_mb < 32700)) || layout=wide
  class_archive=$lib/classes${java_home//[^[:alnum:].]/-}-$layout.jsa
  for source in "$java_home/release" "$warpline_home/libexec/jvm.options" "$lib"/*.jar; do
    [[ $class_archive -nt $source ]] || return 1
  done
}

# Replaces this shell by a JVM that runs the class $1 with the other arguments.
launch() {
  local java_home heap_mb lib class_archive options user_options
  find_lib
  find_java java || exit 2
  allow_any_file_name
  forget_inherited_step

  options=("@$warpline_home/libexec/jvm.options" "-Dwarpline.home=$warpline_home" "-Dwarpline.lib=$lib")
  choose_heap
  if ((heap_mb > 0)); then
    options+=("-Xmx${heap_mb}m")
  fi
  if [[ ! ${WARPLINE_JAVA_OPTS:-} =~ AOT|Archive ]] && find_class_archive; then
    options+=("-XX:SharedArchiveFile=$class_archive")
  fi
  if [[ -d ${TMPDIR:-} ]]; then
    options+=("-Djava.io.tmpdir=$TMPDIR")
  fi
  describe_terminal
  read -ra user_options <<<"${WARPLINE_JAVA_OPTS:-}"
  exec "$java_home/bin/java" "${options[@]}" "${user_options[@]}" -cp "$lib/*" "$@"
}
