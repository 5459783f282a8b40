# Copy this file to .github/workflows/ in the repository that holds your data.
name: steplint

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    permissions:
      actions: read
      contents: read
      security-events: write
    steps:
      - uses: actions/checkout@v5
        with:
          lfs: true
          persist-credentials: false

      - id: steplint
        uses: steplint/steplint@main # put a commit here, so that your checks change only when you choose
        with:
          fetch: true

      # Findings fail the step above, and are uploaded all the same.
      - if: ${{ !cancelled() && steps.steplint.outputs.sarif-file != '' }}
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: ${{ steps.steplint.outputs.sarif-file }}
          category: steplint
