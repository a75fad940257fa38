"""Entries of the browser's history. A demo from a lesson gets an entry of its own, so that Back undoes it."""

import secrets
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from depthviz.app.visitors import state
from depthviz.settings import links
from depthviz.settings.table import Settings

_MOST_ENTRIES = 50  # as many as browsers keep


def open_in_explore(demo: Settings, *, leaving: str) -> None:
    """Open a lesson's run on the Explore page. `leaving` is the query that the browser is at.

    The visitor's own drawing stays under Draw or, if the demo is a drawing, under Undo.
    """
    visitor = state.visitor()
    own = visitor.settings
    if demo.points:
        visitor.drawing.undo.append((own.points, own.axes))
    else:
        demo = replace(demo, points=own.points, axes=own.axes)
    _go_to(secrets.token_hex(8), replace(demo, lesson=own.lesson, present=own.present))
    # Streamlit would make an entry of its own out of any change to the query.
    st.switch_page(visitor.pages["explore"], query_params=dict(parse_qsl(leaving, keep_blank_values=True)))


def come_back(report: Any) -> None:
    """The browser has gone back or forward to another entry. Of one that is not known, its address tells."""
    entry = str(report["entry"])
    known = state.visitor().other_entries.get(entry)
    if entry != state.visitor().entry:
        _go_to(entry, known or links.from_query(dict(parse_qsl(str(report["query"]))))[0])


def _go_to(entry: str, settings: Settings) -> None:
    visitor = state.visitor()
    visitor.other_entries[visitor.entry] = visitor.settings
    visitor.other_entries = dict(list(visitor.other_entries.items())[-_MOST_ENTRIES:])
    visitor.entry = entry
    visitor.drawing.is_editing = False
    visitor.drawing.revision += 1
    state.change(settings)
