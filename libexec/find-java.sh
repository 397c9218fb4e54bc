# shellcheck shell=bash
# Finds Java 25 for the launchers and the Makefile, without starting a JVM.

# Succeeds if the folder $1 holds Java 25 or later with the program $2.
is_usable_java() {
  local line
  [[ -x $1/bin/$2 && -r $1/release ]] || return 1
  while read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      ((BASH_REMATCH[1] >= 25))
      return
    fi
  done <"$1/release"
  return 1
}

# Sets java_home to the first Java with the program $1: java to run, javac to build.
find_java() {
  local on_path
  if [[ -n ${WARPLINE_JAVA_HOME:-} ]]; then
    java_home=$WARPLINE_JAVA_HOME
    is_usable_java "$java_home" "$1" && return
    echo "error: WARPLINE_JAVA_HOME=$java_home is not Java 25 or later with bin/$1." >&2
    return 1
  fi
  java_home=${JAVA_HOME:-/nonexistent}
  is_usable_java "$java_home" "$1" && return
  on_path=$(readlink -f -- "$(command -v "$1")")
  for java_home in "${on_path%/bin/*}" /usr/lib/jvm/*25* /usr/lib/jvm/* /usr/lib64/jvm/* \
    /usr/java/* /opt/java/* /opt/*jdk* "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home; do
    is_usable_java "$java_home" "$1" && return
  done
  echo "error: Warpline needs Java 25 or later, and found none with bin/$1." >&2
  echo "Install a JDK 25 (Temurin, or the package openjdk-25-jdk), or set JAVA_HOME to one." >&2
  return 1
}
