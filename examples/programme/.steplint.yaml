# A sample maintenance programme. Run `steplint check` and `steplint rules test` in this folder.
# Its organizations, people, parts and instructions are all invented.
rules: [recommended, rules]
reference-data: classes.ttl
groups:
  # The files refer to each other's instances, so they are checked together.
  - files: [data/*.yaml]
