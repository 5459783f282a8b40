#!/usr/bin/env bash
# Takes docs/report.png, the README's picture of the HTML report. It needs Chromium and ../shared.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

go build -o "$scratch/steplint" ./cmd/steplint
cd ../shared/cases/explain
"$scratch/steplint" check --no-config --schema plant.exp --fail-on never --format html -o "$scratch/report.html" -- *.p21

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync)
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
chromium "${flags[@]}" --user-data-dir="$scratch/profile" --hide-scrollbars --window-size=960,1024 \
  --screenshot="$checkout/docs/report.png" "file://$scratch/report.html"
