"""The visitor for whom a page is being made."""

import math
from dataclasses import replace

import streamlit as st

from depthviz.app import launch_facts
from depthviz.app.visitors.registry import VISITORS
from depthviz.app.visitors.visitor import File, Visitor
from depthviz.settings import links
from depthviz.settings.table import Settings

PASTED = "pasted"  # the key of the paste box


def begin() -> None:
    if "visitor" not in st.session_state or visitor().name not in VISITORS:
        st.session_state.visitor = _new_visitor(st.query_params.to_dict())
        VISITORS[visitor().name] = visitor()
    _mark_present(visitor().name)
    visitor().pasted = st.session_state.get(PASTED) or ""
    visitor().wanted = set()
    visitor().offered = set()


@st.cache_resource(scope="session", on_release=Visitor.leave, show_spinner=False)
def _mark_present(name: str) -> Visitor:
    """Streamlit releases a session's resources when its connection closes, which tells us that the tab has gone."""
    VISITORS[name].left_at = math.inf
    return VISITORS[name]


def _new_visitor(query: dict[str, str]) -> Visitor:
    """A visitor with the settings of their link.

    After `depthviz FILE`, every visitor starts with that file, unless their link names other data.
    """
    opens_file = bool(launch_facts.files) and (not query or query.get("source") == "upload")
    if opens_file:
        query.pop("source", None)
    new = Visitor(*links.from_query(query))
    if launch_facts.files:
        new.file = File(*launch_facts.files[0])
    if opens_file:
        new.settings = replace(new.settings, source="upload")
    return new


def visitor() -> Visitor:
    return st.session_state.visitor


def settings() -> Settings:
    return visitor().settings


def change(new: Settings) -> None:
    visitor().change(new)
