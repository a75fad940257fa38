"""Join the modules in web/ into one script, so that there is no build step and an export is one file."""

import json
import posixpath
import re
from functools import cache
from pathlib import Path

from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK

WEB = Path(__file__).parent
_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?:default )?((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_TOKEN = re.compile(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|[][(){},;]""")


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
        _check_syntax(name, source)
        exports = ", ".join(exported for _, exported in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", source)
        parts[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();'


def _check_syntax(name: str, source: str) -> None:
    """Raise on any import or export that the patterns above would lose or mangle."""
    for found in re.finditer(r"^\s*(import\b(?!\()|export\b).*", source, re.MULTILINE):
        statement = found[0].strip()
        is_known = _EXPORT.match(source, found.start(1)) is not None
        if not is_known or (statement.startswith("export const") and _declares_several(source[found.start(1) :])):
            raise SyntaxError(f"{name}: the bundler does not support `{statement}`.")


def _declares_several(source: str) -> bool:
    """Whether the first statement has a comma outside all brackets, strings and comments."""
    depth = 0
    for token in _TOKEN.findall(source):
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if depth == 0 and token in (",", ";"):
            return token == ","
    return False


def palette() -> str:
    return json.dumps({**COLOURS, "depth": DEPTH_SCALE, "ink": INK})


@cache
def styles() -> str:
    colours = " ".join(f"--dv-{name}: {colour};" for name, colour in COLOURS.items())
    return "\n".join(
        [f".dv {{ {colours} }}", *(path.read_text(encoding="utf-8") for path in sorted(WEB.rglob("*.css")))]
    )
