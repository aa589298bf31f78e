name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-14]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y calculix-ccx libgl1 libegl1 libosmesa6
      - run: python -m pip install -c constraints.txt -e ".[test]"
      - run: python -m garboard demo -o demo
      # Tests that need the real hull files, or a program that is not installed, skip.
      - run: python -m pytest -n 2
