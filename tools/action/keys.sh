#!/usr/bin/env bash
# Gives a step of the action the key of a cache, "build" or "schemas", as its output.
set -euo pipefail
# shellcheck source=tools/action/digest.sh
source "$GITHUB_ACTION_PATH/tools/action/digest.sh"

case $1 in
build)
  # The action's ref may be a branch, which moves, and hashFiles sees only the caller's workspace.
  cd "$GITHUB_ACTION_PATH"
  sources=$(digest_files go.mod go.sum checker cmd internal loader reporters rules tools/action)
  echo "key=steplint-build-$RUNNER_OS-$RUNNER_ARCH-$sources"
  ;;
schemas)
  # These are the folders of Go's os.UserCacheDir, which steplint uses.
  case $RUNNER_OS in
  macOS) caches=$HOME/Library/Caches ;;
  Windows) caches=$LOCALAPPDATA ;;
  *) caches=${XDG_CACHE_HOME:-$HOME/.cache} ;;
  esac
  folder=${STEPLINT_CACHE:-$caches/steplint/schemas}
  mkdir -p -- "$folder"
  cd -- "$folder" > /dev/null
  # actions/cache refuses a path with "..", and on Windows needs the drive letter.
  echo "folder=$(pwd -W 2> /dev/null || pwd)"
  if [ -n "$(ls)" ]; then echo "key=steplint-schemas-$(digest_files .)"; fi
  ;;
esac >> "$GITHUB_OUTPUT"
