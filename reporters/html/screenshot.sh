#!/usr/bin/env bash
# Takes docs/report.png, the README's picture of the HTML report. It needs Chromium and ../shared.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

go build -o "$scratch/steplint" ./cmd/steplint
mkdir "$scratch/delivery"
cd ../shared/cases/unusable
cp dropped-face.stp "$scratch/delivery/housing.stp"
cp no-units.stp "$scratch/delivery/cover.stp"
cp leftover-point.stp "$scratch/delivery/bracket.stp"
cp whole-solid.stp "$scratch/delivery/spacer.stp"
cd "$scratch/delivery"
"$scratch/steplint" check --schema-path "$checkout/../shared/schemas/editions" --fail-on breaks --now 2026-03-04 \
  --format html -o "$scratch/report.html" || [ $? = 1 ]

flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync)
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
chromium "${flags[@]}" --user-data-dir="$scratch/profile" --hide-scrollbars --window-size=960,900 \
  --screenshot="$checkout/docs/report.png" "file://$scratch/report.html"
