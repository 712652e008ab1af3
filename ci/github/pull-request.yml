# Copy this file to .github/workflows/graphweld.yml.
name: Graph

# Never pull_request_target: installing runs the pull request's code, which would hand a fork the secrets.
on:
  pull_request:
  merge_group:

permissions: {}

# An older run must not overwrite the comment of a newer one.
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
      pull-requests: write # only for the comment
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the base is read from git
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci
      - uses: ./node_modules/graphweld/ci/github
