version: 2
project_name: steplint

builds:
  - main: ./cmd/steplint
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    # The version needs no flag: Go records the tag in the binary.
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README*
      - LICENSE*
      - docs/*
      - examples/*

checksum:
  name_template: checksums.txt

release:
  draft: true
