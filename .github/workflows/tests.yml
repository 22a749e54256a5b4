# This workflow has not run yet: the project was built without access to GitHub's runners.
name: Tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # Some tests take earlier releases from the history.
      # On Linux the tests need the system's own Python, for which python3-uno is built.
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        run: |
          python -m pip install --editable ".[test]"
          python -m pytest -n auto -m "slow or not slow"

  windows-zip:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: |
          python -m pip install .
          curl --fail --silent --output python.zip https://www.python.org/ftp/python/3.13.9/python-3.13.9-embed-amd64.zip
          smoothplan excel bundle --python python.zip
      - uses: actions/upload-artifact@v4
        with:
          name: smoothplan-windows
          path: smoothplan-windows.zip
