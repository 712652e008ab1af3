# Copy this job into .gitlab-ci.yml.
graphweld-check:
  image: node:22
  interruptible: true
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    # GitLab shows a merge request's findings only if the target branch has a report too.
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: "0" # the base is read from git
  before_script:
    - npm ci
  script:
    # The first variable is set only when the pipeline runs on a merged result, as in a merge train.
    - >-
      node_modules/.bin/graphweld check
      --base "git:${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-${CI_MERGE_REQUEST_DIFF_BASE_SHA:-HEAD}}"
      --report "gitlab=$CI_PROJECT_DIR/graphweld-quality.json"
      --report "markdown=$CI_PROJECT_DIR/graphweld-report.md"
  artifacts:
    when: always
    expose_as: Graphweld report
    paths:
      - graphweld-report.md
    reports:
      codequality: graphweld-quality.json
