name: Graphweld check
description: Checks a change to the graph, and reports in annotations, the job summary and one comment.

inputs:
  base:
    description: A git ref, an artifact file or a URL. By default, the base of the pull request or the merge group.
    default: ""
  config:
    description: The file that lists the subgraphs.
    default: ""
  args:
    description: More arguments for graphweld check, one on each line.
    default: ""
  working-directory:
    description: The folder to run in.
    default: .
  graphweld:
    description: The project's own copy of Graphweld, from the working directory.
    default: node_modules/.bin/graphweld
  comment:
    description: Whether to comment on the pull request. That needs write permission for pull-requests.
    default: "true"
  token:
    description: The token to comment with.
    default: ${{ github.token }}
  comment-author:
    description: The login that the token comments as. Only a comment of this author is updated.
    default: github-actions[bot]

outputs:
  reports:
    description: A folder with report.md, report.json and report.sarif.
    value: ${{ steps.check.outputs.reports }}

runs:
  using: composite
  steps:
    - id: check
      name: Check the graph
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Values reach the script as variables, so that none of them is read as shell code.
      env:
        GRAPHWELD: ${{ inputs.graphweld }}
        BASE: ${{ inputs.base }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        CONFIG: ${{ inputs.config }}
        ARGS: ${{ inputs.args }}
      run: |
        if ! command -v "$GRAPHWELD" >/dev/null; then
          echo "::error::Graphweld is not installed. Install the project's dependencies first, or set the input graphweld."
          exit 2
        fi
        base=${BASE:-${QUEUE_BASE:-${GITHUB_BASE_REF:+git:origin/$GITHUB_BASE_REF}}}
        if [ -z "$base" ]; then
          echo "::error::This event has no base. Set the input base."
          exit 2
        fi
        reports=$(mktemp -d "$RUNNER_TEMP/graphweld.XXXXXX")
        echo "reports=$reports" >>"$GITHUB_OUTPUT"

        set -- "--base=$base" ${CONFIG:+"--config=$CONFIG"}
        while IFS= read -r arg; do
          if [ -n "$arg" ]; then set -- "$@" "$arg"; fi
        done <<<"$ARGS"
        "$GRAPHWELD" check --format github \
          --report "markdown=$reports/report.md" \
          --report "json=$reports/report.json" \
          --report "sarif=$reports/report.sarif" "$@"

    # A merge group has no pull request, and the token of a fork's pull request cannot write.
    - name: Comment on the pull request
      if: >-
        !cancelled() && inputs.comment == 'true' && steps.check.outputs.reports != '' &&
        github.event.pull_request.head.repo.full_name == github.repository
      shell: bash
      env:
        REPORTS: ${{ steps.check.outputs.reports }}
        PULL_REQUEST: ${{ github.event.pull_request.number }}
        COMMENT_AUTHOR: ${{ inputs.comment-author }}
        GITHUB_TOKEN: ${{ inputs.token }}
      run: node "$GITHUB_ACTION_PATH/comment.mjs" "$REPORTS"
