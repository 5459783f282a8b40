rules: [rules, recommended]
reference-data: classes.ttl
baseline: baseline.json
severity:
  dangling-reference: warning
groups:
  - files: [data/*.yaml, data/*.json]
overrides:
  - files: [plant.stp, plant.p28]
    schema: plant.exp
    errata: errata.yaml
    strict: false
    rules: []
