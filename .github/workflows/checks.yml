# Runs the checks on each push. A run that is started by hand also repeats the property tests with
# a random seed.
name: Checks

on:
  push:
  pull_request:
  workflow_dispatch:
    inputs:
      seed:
        description: The seed for the extra pass of the property tests. Leave it empty for a random one.
        required: false

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Install the Rust version that Cargo.toml names
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --component rustfmt,clippy
          rustup default "$version"
      - name: Check
        run: .ci/run
      - name: Repeat the property tests with another seed
        if: github.event_name == 'workflow_dispatch'
        env:
          SEED: ${{ inputs.seed }}
        run: .ci/random-properties "$SEED"
