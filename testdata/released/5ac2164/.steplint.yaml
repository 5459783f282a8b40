exclude: [drafts]
rules: [team.yaml, recommended]
baseline: baseline.json
severity:
  dangling-reference: warning
overrides:
  - files: [exchange.p21]
    arm: true
  - files: [crib.json]
    schema-path: [tool_mim.exp]
    mappings: [mapping.yaml]
    rules: []
