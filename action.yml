name: steplint
description: Check STEP, PLCS and IFC data against its EXPRESS schema and your own rules.
branding:
  icon: check-square
  color: blue

inputs:
  paths:
    description: Files and folders to check, one to a line. The default is the whole project.
    default: ""
  args:
    description: More arguments of `steplint check`, one to a line, such as `--rules=recommended`.
    default: ""
  fetch:
    description: With true, download the published schemas that the data needs and the cache lacks.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  fail-on:
    description: What fails the step. Give a severity (error or warning), an impact (breaks or degrades) or never.
    default: error
  format:
    description: The format of the log. With github, findings also become annotations.
    default: github
  sarif-file:
    description: Where to write SARIF for code scanning. Empty writes none.
    default: steplint.sarif
  shard:
    description: I/N, to check one part of the project in each job of a matrix.
    default: ""

outputs:
  sarif-file:
    description: The path of the SARIF file. It is set only if every file could be checked, and read to its end.
    value: ${{ steps.check.outputs.sarif-file }}
  status:
    description: The exit status, which is 0 for a pass, 1 for findings and 2 if something could not be checked.
    value: ${{ steps.check.outputs.status }}

runs:
  using: composite
  steps:
    # The caches are restored and saved in separate steps, because actions/cache alone saves nothing
    # in a job that fails, as findings make it do.
    - name: Name the build
      id: build
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/tools/action/keys.sh" build

    - id: cached-build
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/steplint
        key: ${{ steps.build.outputs.key }}

    - name: Build steplint
      if: ${{ steps.cached-build.outputs.cache-hit != 'true' }}
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/tools/action/build.sh"

    - if: ${{ steps.cached-build.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/steplint
        key: ${{ steps.build.outputs.key }}

    - name: Find the folder of fetched schemas
      id: schemas
      if: ${{ inputs.fetch == 'true' }}
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/tools/action/keys.sh" schemas

    # Which schemas the data needs is not known yet, so this takes the latest set.
    - id: cached-schemas
      if: ${{ inputs.fetch == 'true' }}
      uses: actions/cache/restore@v5
      with:
        path: ${{ steps.schemas.outputs.folder }}
        key: steplint-schemas-latest
        restore-keys: steplint-schemas-

    # Inputs reach the script only as variables, so that none can become a command.
    - name: Check
      id: check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_FETCH: ${{ inputs.fetch }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_FORMAT: ${{ inputs.format }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_SHARD: ${{ inputs.shard }}
      run: |
        arguments=(check "--fetch=$INPUT_FETCH" "--fail-on=$INPUT_FAIL_ON" "--format=$INPUT_FORMAT")
        add_lines() {
          while IFS=$' \t\r' read -r line; do
            if [ -n "$line" ]; then arguments+=("$line"); fi
          done <<< "$1"
        }
        read -r sarif_file <<< "$INPUT_SARIF_FILE"
        if [ -n "$sarif_file" ]; then arguments+=("--report=sarif=$sarif_file"); fi
        if [ -n "$GITHUB_STEP_SUMMARY" ]; then arguments+=("--report=markdown=$GITHUB_STEP_SUMMARY"); fi
        if [ -n "$INPUT_SHARD" ]; then arguments+=("--shard=$INPUT_SHARD"); fi
        add_lines "$INPUT_ARGS"
        arguments+=(--)
        add_lines "$INPUT_PATHS"

        status=0
        "$RUNNER_TEMP/steplint/steplint" "${arguments[@]}" || status=$?
        echo "status=$status" >> "$GITHUB_OUTPUT"
        # Uploading an incomplete log would close the alerts of the files that it lacks.
        if [ "$status" -le 1 ] && [ -n "$sarif_file" ] && grep -qF -- '"executionSuccessful":true' "$sarif_file"; then
          cd -- "$(dirname -- "$sarif_file")"
          # On Windows, other actions need the path with its drive letter.
          echo "sarif-file=$(pwd -W 2> /dev/null || pwd)/$(basename -- "$sarif_file")" >> "$GITHUB_OUTPUT"
        fi
        exit "$status"

    - name: Name the fetched schemas
      id: fetched
      if: ${{ !cancelled() && steps.schemas.outputs.folder != '' }}
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/tools/action/keys.sh" schemas

    - if: ${{ !cancelled() && steps.fetched.outputs.key != '' && steps.fetched.outputs.key != steps.cached-schemas.outputs.cache-matched-key }}
      uses: actions/cache/save@v5
      with:
        path: ${{ steps.schemas.outputs.folder }}
        key: ${{ steps.fetched.outputs.key }}
