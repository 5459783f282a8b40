- id: steplint
  name: steplint
  description: Check STEP, PLCS and IFC data against its EXPRESS schema and your own rules.
  entry: steplint check --only-project-files
  language: golang
  files: '(?i)\.(stp|step|p21|ifc|210|stpz|ifczip|json[cl]?|ndjson|ya?ml)(\.gz|\.zip)?$'
  # steplint uses all cores by itself, and compiles each schema once per run.
  require_serial: true
