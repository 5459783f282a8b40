#!/usr/bin/env bash
# Builds steplint into $RUNNER_TEMP/steplint for the action. actions/setup-go is of no use here: it
# changes PATH and GOTOOLCHAIN for the rest of the caller's job, and no step can take that back.
set -euo pipefail
# shellcheck source=tools/action/digest.sh
source "$GITHUB_ACTION_PATH/tools/action/digest.sh"
cd "$GITHUB_ACTION_PATH"
scratch=$RUNNER_TEMP/steplint-build
mkdir -p "$scratch" "$RUNNER_TEMP/steplint"

# The job may be set up for other Go work, such as cross-compiling.
unset GOROOT GOOS GOARCH GOEXPERIMENT
export CGO_ENABLED=0 GOWORK=off GOTOOLCHAIN=auto GOFLAGS=-modcacherw
export GOPATH=$scratch/path GOMODCACHE=$scratch/modules GOCACHE=$scratch/cache

download_go() {
  local version system processor format=tar.gz
  version=$(awk '$1 == "go" { print $2 }' go.mod | tr -d '\r')
  case $RUNNER_OS in
  macOS) system=darwin ;;
  Windows) system=windows format=zip ;;
  *) system=linux ;;
  esac
  case $RUNNER_ARCH in
  X86) processor=386 ;;
  ARM) processor=armv6l ;;
  ARM64) processor=arm64 ;;
  *) processor=amd64 ;;
  esac
  local address=${STEPLINT_GO_MIRROR:-https://dl.google.com/go}/go$version.$system-$processor.$format published
  curl -fsSL --retry 3 -o "$scratch/archive" "$address"
  published=$(curl -fsSL --retry 3 "$address.sha256")
  if [ "$(digest < "$scratch/archive")" != "${published:0:64}" ]; then
    echo "steplint: $address does not have its published checksum" >&2
    exit 1
  fi
  if [ "$format" = zip ]; then
    unzip -qo "$scratch/archive" -d "$scratch"
  else
    tar -xzf "$scratch/archive" -C "$scratch"
  fi
}

# From 1.21 on, Go gets the version that go.mod asks for by itself.
go=go
if ! [[ $(GOTOOLCHAIN=local go version 2> /dev/null) =~ go1\.([0-9]+) ]] || [ "${BASH_REMATCH[1]}" -lt 21 ]; then
  download_go
  go=$scratch/go/bin/go
fi
"$go" build -buildvcs=false -o "$RUNNER_TEMP/steplint/" ./cmd/steplint
