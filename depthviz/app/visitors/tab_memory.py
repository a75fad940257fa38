"""What a visitor entered, kept in the server's memory under their tab's random name, so that a reload loses nothing."""

import threading
import time
from dataclasses import replace
from typing import Any, NamedTuple

import streamlit as st

from depthviz.app import memory
from depthviz.app.visitors import state
from depthviz.settings.table import Settings
from depthviz.support.notes import remedy_of

HOURS = 12
MOST_TABS = 1000
CHOICE = "choice "  # how the keys of the widgets whose values are kept begin
PASTED = f"{CHOICE}pasted"


class _Kept(NamedTuple):
    at: float
    file: state.File | None
    steps: dict[str, list[Any]]
    chosen_columns: dict[str, list[str]]
    drawing: dict[str, str]
    widgets: dict[str, Any]
    other_entries: dict[str, Settings]

    @property
    def size(self) -> int:
        return len(self.file.data if self.file else b"") + len(self.widgets.get(PASTED) or "")


_tabs: dict[str, _Kept] = {}  # the least recently used first
_lock = threading.Lock()


def restore(report: dict[str, Any]) -> None:
    """Called when the browser names its tab, just after a page has opened."""
    visitor = state.visitor()
    tab = report.get("name")
    if visitor.tab or not isinstance(tab, str) or not 16 <= len(tab) <= 64:
        return
    visitor.tab = tab
    with _lock:
        kept = _tabs.get(tab)
    if kept is None:
        if report.get("wasKnown"):
            _say_what_is_lost(visitor)
        return
    visitor.file = kept.file or visitor.file
    visitor.steps = {table: list(steps) for table, steps in kept.steps.items()}  # a duplicated tab goes its own way
    visitor.other_entries = kept.other_entries
    visitor.chosen_columns = kept.chosen_columns
    st.session_state.update({key: value for key, value in kept.widgets.items() if value is not None})
    if kept.drawing["points"] and not visitor.settings.points:
        visitor.settings = replace(visitor.settings, points=kept.drawing["points"], axes=kept.drawing["axes"])
        visitor.drawing.is_editing = False
        visitor.drawing.revision += 1
    by_source = {"upload": kept.file, "paste": kept.widgets.get(PASTED), "draw": kept.drawing["points"]}
    if by_source.get(visitor.settings.source):
        visitor.link_notes = [note for note in visitor.link_notes if "source" not in remedy_of(note)]


def _say_what_is_lost(visitor: state.Visitor) -> None:
    source = visitor.settings.source
    if source == "paste" or (source == "upload" and not visitor.file):
        again = "paste the table again" if source == "paste" else "upload the file again"
        lost = f"The server was restarted, or has let go of this tab's data: {again}, and any decisions file too."
        visitor.link_notes = [*(note for note in visitor.link_notes if "source" not in remedy_of(note)), lost]


def keep() -> None:
    visitor = state.visitor()
    if not visitor.tab:
        return
    widgets = {str(key): st.session_state[key] for key in st.session_state if str(key).startswith(CHOICE)}
    drawing = {"points": visitor.settings.points, "axes": visitor.settings.axes}
    kept = _Kept(
        time.monotonic(), visitor.file, visitor.steps, visitor.chosen_columns, drawing, widgets, visitor.other_entries
    )
    with _lock:
        _tabs.pop(visitor.tab, None)
        _tabs[visitor.tab] = kept
        while len(_tabs) > 1 and _is_too_much():
            del _tabs[next(iter(_tabs))]


def _is_too_much() -> bool:
    size = sum(kept.size for kept in _tabs.values())
    age = time.monotonic() - next(iter(_tabs.values())).at
    return size > memory.for_tabs() or len(_tabs) > MOST_TABS or age > HOURS * 3600
