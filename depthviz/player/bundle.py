"""Join the modules in web/ into one script, so that there is no build step and an export is one file."""

import json
import posixpath
import re
from functools import cache
from pathlib import Path

from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK

WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?:default )?((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """An expression whose value is the exports of a module. Each module that it needs keeps a scope of its own."""
    parts: dict[str, str] = {}
    _add(entry, parts)
    return "\n".join(
        [
            f"(() => {{ const PALETTE = {palette()}, modules = {{}};",
            *parts.values(),
            f'return modules["{entry}"]; }})()',
        ]
    )


def _add(name: str, parts: dict[str, str]) -> None:
    """Add a module to `parts`, after those that it imports."""

    def take(found: re.Match[str]) -> str:
        needed = posixpath.normpath(posixpath.join(posixpath.dirname(name), found[2]))
        _add(needed, parts)
        return f'const {{{found[1].replace(" as ", ": ")}}} = modules["{needed}"];'

    if name not in parts:
        source = _IMPORT.sub(take, (WEB / name).read_text(encoding="utf-8"))
        exports = ", ".join(exported for _, exported in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", source)
        parts[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();'


def palette() -> str:
    return json.dumps({**COLOURS, "depth": DEPTH_SCALE, "ink": INK})


@cache
def styles() -> str:
    colours = " ".join(f"--dv-{name}: {colour};" for name, colour in COLOURS.items())
    return "\n".join(
        [f".dv {{ {colours} }}", *(path.read_text(encoding="utf-8") for path in sorted(WEB.rglob("*.css")))]
    )
