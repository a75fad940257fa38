"""Prints each dependency pinned to its lower bound, for `make floors`."""

import re
import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
    extras = [wanted for name, group in project["optional-dependencies"].items() if name != "dev" for wanted in group]
    for wanted in project["dependencies"] + extras:
        if ">=" in wanted:
            print(re.sub(r"(\[.*\])?>=([\d.]+).*", r"==\2", wanted))
