#!/usr/bin/env bash
# install.sh install|uninstall FROM PREFIX, where FROM is the folder that the archive holds.
# Links are relative, so a staged (DESTDIR) or moved prefix works.
set -euo pipefail
umask 022
action=$1 from=$2 prefix=${3/#\~\//$HOME/}
home=$prefix/lib/warpline
completions=$prefix/share/bash-completion/completions

if [[ -e $home && ! -f $home/libexec/launch.sh ]]; then
  echo "error: $home is there, but is not a Warpline installation." >&2
  exit 2
fi

if [[ $action == install ]]; then
  mkdir -p "$prefix/bin" "$prefix/lib" "$completions"
  # The earlier installation stays until the new one is whole.
  rm -rf "$home.partial"
  cp -R "$from" "$home.partial"
  rm -rf "$home"
  mv "$home.partial" "$home"
  for launcher in "$from"/bin/*; do
    ln -sf "../lib/warpline/bin/${launcher##*/}" "$prefix/bin/"
  done
  ln -sf ../../../lib/warpline/share/warpline.bash "$completions/warpline"
  "$home/libexec/archive-classes"
  echo "Installed $prefix/bin/warpline"
else
  for launcher in "$from"/bin/*; do
    rm -f "$prefix/bin/${launcher##*/}"
  done
  rm -rf "$home" "$completions/warpline"
fi
