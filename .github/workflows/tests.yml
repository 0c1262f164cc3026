name: tests

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  lint:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install -e ".[test,lint]"
      - run: bash .ci/lint

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install -e ".[test]"
        env:
          ALPHAFAST_BACKEND: cython
      # The tests switch between the two backends themselves. Those that compile C need `cc`.
      - run: python -m pytest -q -n auto
        if: runner.os != 'Windows'
      - run: python -m pytest -q -n auto --ignore-glob "*_with_a_compiler.py"
        if: runner.os == 'Windows'
      - run: python tests/released.py --quick
        env:
          ALPHAFAST_BACKEND: python
