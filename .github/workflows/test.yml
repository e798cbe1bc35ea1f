# The make targets of .ci/run, one job each. Only actionlint has checked this file: no host has run it.
name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  make:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        targets:
          - lint lint-workflow oldest-rust
          - demo test
          - test-drivers
          - test-hardware
          - test-memory
          - test-package
          - test-apps
          - test-arm
          - test-portable
    steps:
      # make installs all else that a target needs.
      - run: apt-get update && apt-get install -y --no-install-recommends make gcc libc6-dev git ca-certificates
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # Some tests clone the checkout, which another user owns.
      - run: git config --global --add safe.directory '*'
      - run: make WERROR=-Werror ${{ matrix.targets }}
