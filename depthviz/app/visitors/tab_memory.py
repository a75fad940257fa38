"""What a visitor entered, kept in the server's memory under their tab's random name, so that a reload loses nothing."""

import threading
import time
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import streamlit as st

from depthviz.app import memory
from depthviz.app.visitors import state
from depthviz.settings import links
from depthviz.settings.table import Settings
from depthviz.support.checks import InputError
from depthviz.support.notes import remedy_of

if TYPE_CHECKING:
    from depthviz.io.reader import Reading

HOURS = 12
MOST_TABS = 1000
PASTED = "pasted"  # the key of the paste box


class _Kept(NamedTuple):
    at: float
    file: state.File | None
    pasted: str
    work: dict[str, state.Work]
    drawing: dict[str, str]
    other_entries: dict[str, Settings]


_tabs: dict[str, _Kept] = {}  # the least recently used first
_lock = threading.Lock()


def restore(report: dict[str, Any]) -> None:
    """Give a visitor what their tab had before it was loaded anew.

    Each loading takes a new name and tells its earlier ones, so a duplicated tab never writes over the original's.
    """
    visitor = state.visitor()
    names = [name for name in report.get("names", []) if isinstance(name, str) and 16 <= len(name) <= 64]
    if visitor.tab or not names:
        return
    visitor.tab = names[0]
    if isinstance(query := report.get("query"), dict):
        state.change(links.from_query({str(name): str(text) for name, text in query.items()})[0])
    choices = report.get("choices") or {}
    visitor.readings = _read_choices(choices.get("readings")) | visitor.readings
    with _lock:
        kept = next((_tabs[name] for name in names if name in _tabs), None)
    if kept is None:
        if report.get("wasKnown"):
            _say_what_is_lost(visitor, choices.get("file"))
        return
    visitor.file = kept.file or visitor.file
    visitor.work |= {table: replace(work) for table, work in kept.work.items()}
    visitor.other_entries = dict(kept.other_entries)
    if kept.pasted:
        st.session_state[PASTED] = kept.pasted
    if kept.drawing["points"] and not visitor.settings.points:
        visitor.settings = replace(visitor.settings, points=kept.drawing["points"], axes=kept.drawing["axes"])
        visitor.drawing.is_editing = False
        visitor.drawing.revision += 1
    by_source = {"upload": kept.file, "paste": kept.pasted, "draw": kept.drawing["points"]}
    if by_source.get(visitor.settings.source):
        visitor.link_notes = [note for note in visitor.link_notes if "source" not in remedy_of(note)]


def written_choices() -> dict[str, Any]:
    """The name of the visitor's file, and how they have files read. The tab stores this, so it outlives the server."""
    visitor = state.visitor()
    choices: dict[str, Any] = {"file": visitor.file.name} if visitor.file else {}
    if not visitor.readings:
        return choices
    from depthviz.cleaning.file import written_reading  # it needs Arrow, which the first screen does without

    return choices | {"readings": {tag: written_reading(reading) for tag, reading in visitor.readings.items()}}


def _read_choices(stored: Any) -> "dict[str, Reading]":
    if not stored or not isinstance(stored, dict):
        return {}
    from depthviz.cleaning.fields import Fields
    from depthviz.cleaning.file import VERSION, read_reading

    try:
        return {tag: read_reading(Fields(own, "a reading", version=VERSION)) for tag, own in stored.items()}
    except InputError:
        return {}


def _say_what_is_lost(visitor: state.Visitor, stored_name: str | None) -> None:
    source = visitor.settings.source
    had_other_file = visitor.file is not None and stored_name not in (None, visitor.file.name)
    if source == "upload" and had_other_file:
        visitor.file = None  # the file of `depthviz FILE` must not pass for the one that they had uploaded
    if source == "paste" or (source == "upload" and not visitor.file):
        again = "paste the table again" if source == "paste" else "upload the file again"
        lost = f"The server was restarted, or has let go of this tab's data: {again}, and its decisions return."
        visitor.link_notes = [*(note for note in visitor.link_notes if "source" not in remedy_of(note)), lost]


def keep() -> None:
    visitor = state.visitor()
    if not visitor.tab:
        return
    drawing = {"points": visitor.settings.points, "axes": visitor.settings.axes}
    pasted = st.session_state.get(PASTED) or ""
    kept = _Kept(time.monotonic(), visitor.file, pasted, visitor.work, drawing, visitor.other_entries)
    with _lock:
        _tabs.pop(visitor.tab, None)
        _tabs[visitor.tab] = kept
        while len(_tabs) > 1 and _is_too_much():
            del _tabs[next(iter(_tabs))]


def _is_too_much() -> bool:
    contents = (content for kept in _tabs.values() for content in (kept.file.data if kept.file else b"", kept.pasted))
    size = sum({id(content): len(content) for content in contents}.values())  # a reloaded tab shares them with its past
    age = time.monotonic() - next(iter(_tabs.values())).at
    return size > memory.for_tabs() or len(_tabs) > MOST_TABS or age > HOURS * 3600
