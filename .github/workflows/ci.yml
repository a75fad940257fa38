name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run

  install:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install .
      - name: The commands give the known answers
        run: |
          depthviz median assets/faithful.csv | grep "row 214"
          depthviz outliers assets/flowers.xlsx --keep "$RUNNER_TEMP/kept.xlsx" | grep "Flagged 3 of 150"
      - name: The app starts
        run: |
          depthviz --no-browser --port 8501 &
          curl --fail --retry 30 --retry-delay 2 --retry-connrefused http://localhost:8501/_stcore/health
          # The processes that fill the kernel cache must finish too, and on Windows they could hang.
          for _ in $(seq 60); do
            (cd "$RUNNER_TEMP" && python -c "from depthviz.support import jit; exit(not jit.full_cache_marker().exists())") && exit 0
            sleep 10
          done
          exit 1
