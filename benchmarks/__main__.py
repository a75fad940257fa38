"""`python -m benchmarks [GROUP ...]` prints the table, and exits with 1 if a target is missed."""

import importlib
import sys

from depthviz.experiments.reproduce import hardware

GROUPS = (
    "speed",
    "champion",
    "wide",
    "solids",
    "inference",
    "outliers",
    "real_tables",
    "files",
    "starting",
    "pages",
    "inspecting",
    "lessons",
    "classroom",
    "closed_tabs",
)

if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"Unknown group {', '.join(unknown)}: choose from {', '.join(GROUPS)}.")
print(f"{hardware()}\n\n| Work | Target | Measured | |\n|---|---|---|---|")
missed = 0
for group in sys.argv[1:] or GROUPS:
    for row in importlib.import_module(f"benchmarks.{group}").rows():
        print(row, flush=True)
        missed += row.met is not None and not row.met
sys.exit(bool(missed))
