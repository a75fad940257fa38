"""Join the modules in web/ into one script, so that there is no build step and an export is one file."""

import json
import re
from functools import cache
from pathlib import Path

from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK

WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)


@cache
def script(entry: str) -> str:
    """A module after all that it imports. They then share one scope, so top-level names must be distinct."""
    parts: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in parts:
            source = (WEB / name).read_text(encoding="utf-8")
            for needed in _IMPORT.findall(source):
                add(needed)
            parts[name] = re.sub(r"^export (?!default)", "", _IMPORT.sub("", source), flags=re.MULTILINE)

    add(entry)
    return "\n".join([f"const PALETTE = {palette()};", *parts.values()])


def palette() -> str:
    return json.dumps({**COLOURS, "depth": DEPTH_SCALE, "ink": INK})


@cache
def styles() -> str:
    colours = " ".join(f"--dv-{name}: {colour};" for name, colour in COLOURS.items())
    return "\n".join(
        [f".dv {{ {colours} }}", *(path.read_text(encoding="utf-8") for path in sorted(WEB.glob("*.css")))]
    )
