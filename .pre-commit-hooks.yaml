- &hook
  id: steplint
  name: steplint
  description: Check STEP, PLCS and IFC data against its EXPRESS schema and your own rules.
  entry: steplint check --only-project-files
  # A file's name may start with a dash.
  args: ["--"]
  language: golang
  # The configuration can make data of any file, so steplint is given them all, links included.
  types: []
  exclude_types: [directory]
  # steplint uses all cores by itself, and compiles each schema once per run.
  require_serial: true
  # Otherwise pre-commit hides the warnings of a check that passes.
  verbose: true

- <<: *hook
  id: steplint-system
  description: Check STEP, PLCS and IFC data with the steplint that is on the PATH.
  language: system
