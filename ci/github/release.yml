# Copy this file to .github/workflows/graphweld-release.yml.
name: Release the graph

on:
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      action:
        description: Publish the branch, or go back one release
        type: choice
        options: [publish, rollback]

permissions: {}

# A bucket has no lock. Every workflow that writes to the store must be in this group.
concurrency:
  group: graphweld-release
  cancel-in-progress: false

jobs:
  release:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest # it must be able to reach the gateways
    timeout-minutes: 15
    environment: production # holds the key and the variables; allow only main to use it
    permissions:
      contents: read
      id-token: write # only to assume the bucket's role
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci
      - uses: aws-actions/configure-aws-credentials@v5
        with:
          role-to-assume: ${{ vars.AWS_ROLE }}
          aws-region: ${{ vars.AWS_REGION }}
      - run: sh node_modules/graphweld/ci/release.sh "$ACTION"
        env:
          ACTION: ${{ inputs.action || 'publish' }}
          GRAPHWELD_BUCKET: ${{ vars.GRAPHWELD_BUCKET }}
          GRAPHWELD_GATEWAYS: ${{ vars.GRAPHWELD_GATEWAYS }}
          GRAPHWELD_KEY: ${{ secrets.GRAPHWELD_KEY }}
