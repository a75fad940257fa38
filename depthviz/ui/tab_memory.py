"""What a visitor entered, kept in the server's memory under their tab's random name, so that a reload loses nothing."""

import threading
import time
from typing import Any

import streamlit as st

from depthviz.ui import state

HOURS, MOST_BYTES, MOST_TABS = 12, 1_000_000_000, 1000
CHOICE = "choice "  # how the keys of the reading options begin
_KEYS = ("file", "pasted", "verdicts")
_tabs: dict[str, tuple[float, dict[str, Any]]] = {}  # the least recently used first
_lock = threading.Lock()


def restore(tab: object) -> None:
    """Called when the browser names its tab, just after a page has opened."""
    session, settings = st.session_state, state.settings()
    if "tab" in session or not isinstance(tab, str) or not 16 <= len(tab) <= 64:
        return
    session.tab = tab
    with _lock:
        kept = dict(_tabs[tab][1]) if tab in _tabs else {}
    drawing = kept.pop("drawing", {})
    if drawing.get("points") and not settings["points"]:
        settings.update(drawing)
        session.editing, session.revision = False, session.get("revision", 0) + 1
    session.update({key: value for key, value in kept.items() if value is not None})
    if {"upload": kept.get("file"), "paste": kept.get("pasted"), "draw": drawing.get("points")}.get(settings["source"]):
        session.link_notes = [note for note in session.link_notes if "travel in a link" not in note]


def keep() -> None:
    session = st.session_state
    if "tab" not in session:
        return
    kept = {str(key): session[key] for key in session if key in _KEYS or str(key).startswith(CHOICE)}
    kept["drawing"] = {name: state.settings()[name] for name in ("points", "axes")}
    with _lock:
        _tabs.pop(session.tab, None)
        _tabs[session.tab] = (time.monotonic(), kept)
        while len(_tabs) > 1 and _is_too_much():
            del _tabs[next(iter(_tabs))]


def _is_too_much() -> bool:
    size = sum(len((kept.get("file") or ("", b""))[1]) + len(kept.get("pasted") or "") for _, kept in _tabs.values())
    oldest = next(iter(_tabs.values()))[0]
    return size > MOST_BYTES or len(_tabs) > MOST_TABS or time.monotonic() - oldest > HOURS * 3600
