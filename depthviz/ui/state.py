"""One visitor's settings, which start from the link that they opened."""

from typing import Any

import streamlit as st

from depthviz.options import links
from depthviz.options.settings import Settings, defaults
from depthviz.ui.start import launching


def begin(pages: dict[str, Any]) -> None:
    session = st.session_state
    session.pages = pages
    if "settings" in session:
        return
    query = st.query_params.to_dict()
    if launching.files:
        session.file = launching.files[0]
        if query.get("source", "upload") == "upload" and ("source" in query or not query):
            query.pop("source", None)
            session.from_command = True
    session.settings, session.link_round, session.link_notes = links.from_query(query)
    session.problems = {}
    if session.get("from_command"):
        session.settings["source"] = "upload"


def settings() -> Settings:
    return st.session_state.settings


def change(**values: Any) -> None:
    settings().update(values)
    st.session_state.link_round, st.session_state.link_notes = 0, []
    for name in values:
        st.session_state.problems.pop(name, None)


def open_in_explore(**values: Any) -> None:
    st.session_state.editing = False
    change(**values)
    st.switch_page(st.session_state.pages["explore"])


def open_scene(**values: Any) -> None:
    """Open exactly this scene, whatever was set before. A drawing is kept, or can be had back with Undo."""
    kept = ("lesson", "present", "points", "axes")
    if "points" in values:
        st.session_state.setdefault("undo", []).append((settings()["points"], settings()["axes"]))
    open_in_explore(**{name: value for name, value in defaults().items() if name not in kept} | values)
