"""Settings to and from the query of a URL. docs/app.md lists the parameters."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from depthviz.settings.table import SETTINGS, Settings
from depthviz.support import checks
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import shortened

VERSION = 2
# Where version 1 differs. Any address with parameters but without v=2 is read with these.
_VERSION_1 = Settings(rule="projection")
_EMBEDDING = ("embed", "embed_options")  # Streamlit's own parameters
MOST_CHARACTERS = 4000  # of drawn points: with escapes, about the longest URL that every server takes
_NO_DATA = "This link was made with uploaded or pasted data, which does not travel in a link: bring your own."
_NO_DRAWING = "This link holds no drawn points, as only small drawings travel in a link: draw your own."


def to_query(settings: Settings) -> dict[str, str]:
    values = vars(settings).items()
    changed = {name: SETTINGS[name].write(value) for name, value in values if value != SETTINGS[name].default}
    if settings.source != "draw" or len(settings.points) > MOST_CHARACTERS:
        changed.pop("points", None)
        changed.pop("axes", None)
    return {"v": str(VERSION), **changed} if changed else {}


def from_query(query: Mapping[str, str]) -> tuple[Settings, int, list[str]]:
    """The settings, the round (0 is before the first), and a note for each parameter that fell back to its default."""
    query = {name: text for name, text in query.items() if name not in _EMBEDDING}
    is_old = bool(query) and query.get("v") != str(VERSION)
    settings, number, notes = (_VERSION_1, 1, []) if is_old else (Settings(), 0, [])
    for name, text in query.items():
        try:
            if name == "round":
                number = checks.whole(int(text) if text.isdecimal() and len(text) < 9 else text, "The round", 0)
            elif name in SETTINGS:
                settings = replace(settings, **{name: _parse(name, text)})
            elif name != "v":
                notes.append(f"The link's '{shortened(name)}' is not a setting, and was ignored.")
            elif text not in ("1", str(VERSION)):
                notes.append("This link is from another version of depthviz, so it may not open as it was meant.")
        except InputError as error:
            notes.append(f"The link's '{name}' was set back to its default. {shortened(str(error), most=200)}")
    if settings.source in ("upload", "paste"):
        notes.append(Note(_NO_DATA, source=""))
    if settings.source == "draw" and not settings.points:
        notes.append(Note(_NO_DRAWING, source=""))
    return settings, number, notes


def _parse(name: str, text: str) -> Any:
    if name == "points":
        read_drawing(text)
    if name == "axes":
        read_axes(text, 0)
    return SETTINGS[name].parse(text)


def write_drawing(points: Floats | Sequence[Sequence[float]]) -> str:
    return ";".join(",".join(repr(float(value)).removesuffix(".0") for value in point) for point in points)


def read_drawing(text: str) -> Floats:
    """The points of "x,y;x,y;...", in 2D or 3D."""
    try:
        points = np.array([[float(value) for value in point.split(",")] for point in text.split(";") if point])
    except ValueError:
        points = np.zeros((1, 0))
    if len(points) and (points.shape[1] not in (2, 3) or not np.isfinite(points).all()):
        raise InputError("Drawn points must each be two, or each three, finite numbers.")
    return points if len(points) else np.zeros((0, 2))


def read_axes(text: str, d: int) -> list[str]:
    try:
        names = json.loads(text or "[]")
    except (ValueError, RecursionError):
        names = None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError("The names of the axes must be a JSON list of strings.")
    names = [name.encode(errors="replace").decode() for name in names]
    return names if len(set(names)) == len(names) == d else list("xyz"[:d])
