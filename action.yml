name: boxproof
description: Solve SMT-LIB problems with checked certificates, check stored certificates, or audit another solver

inputs:
  command:
    description: batch (solve, and compare with each :status), check (stored certificates only) or audit
    default: batch
  problems:
    description: A folder of .smt2 files; for audit, one file
    required: true
  certificates:
    description: For batch and check, the folder of certificates
    default: certificates
  output:
    description: For audit, the file that holds what the other solver printed
  flags:
    description: More flags, separated by spaces, such as --timeout 300 --junit boxproof.xml

runs:
  using: composite
  steps:
    - name: Build boxproof
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --no-audit --no-fund
    - name: Run boxproof
      shell: bash
      # Inputs go through the environment, so that a name is never read as shell code.
      env:
        COMMAND: ${{ inputs.command }}
        PROBLEMS: ${{ inputs.problems }}
        CERTIFICATES: ${{ inputs.certificates }}
        OUTPUT: ${{ inputs.output }}
        FLAGS: ${{ inputs.flags }}
      run: |
        set -f
        dist="$GITHUB_ACTION_PATH/dist"
        case "$COMMAND" in
          batch) node "$dist/boxproof.js" batch --out "$CERTIFICATES" $FLAGS -- "$PROBLEMS" ;;
          check) node "$dist/boxproof-check.js" --all $FLAGS -- "$PROBLEMS" "$CERTIFICATES" ;;
          audit) node "$dist/boxproof.js" audit $FLAGS -- "$PROBLEMS" "$OUTPUT" ;;
          *) echo "command must be batch, check or audit" >&2; exit 2 ;;
        esac
