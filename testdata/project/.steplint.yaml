exclude: [drafts]
rules: [rules]
baseline: steplint-baseline.json
severity:
  nonstandard: off
overrides:
  - files: [cad]
    schema-path: [schemas]
    rules: []
    severity:
      where/pipe.labelled: warning
groups:
  - files: [data/plans/*.yaml, data/fleet/people.json]
