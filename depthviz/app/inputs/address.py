"""The address bar, which is the record of a visitor's settings. web/widgets/address.js writes it.

It also reports what the server has missed: an earlier loading of the tab, whose data the visitor then inherits,
or another address, after Back or a restart.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl

import streamlit as st

from depthviz.app.display import widgets
from depthviz.app.visitors import state
from depthviz.app.visitors.registry import VISITORS
from depthviz.app.visitors.visitor import Visitor
from depthviz.settings import links
from depthviz.support.checks import InputError
from depthviz.support.notes import remedy_of

if TYPE_CHECKING:
    from depthviz.io.reader import Reading


def show(page: str) -> None:
    visitor = state.visitor()
    widgets.show(
        "address",
        "address-bar",
        {"missed": _take_report},
        query=links.to_query(visitor.settings),
        page=page,
        heard=visitor.heard,
        lacksData=notes(visitor) != visitor.link_notes,
        choices=_written_choices(visitor),
    )


def notes(visitor: Visitor) -> list[str]:
    """What is wrong with the link. Whether its data is missing is known only once the tab has said what it had."""
    return _other_notes(visitor) if visitor.heard is None else visitor.link_notes


def _other_notes(visitor: Visitor) -> list[str]:
    return [note for note in visitor.link_notes if "source" not in remedy_of(note)]


def _take_report(report: dict[str, Any]) -> None:
    visitor = state.visitor()
    if report["tab"] != visitor.name:  # it was meant for the server before a restart
        return
    visitor.heard = report["at"]
    if report["query"] is not None:
        _follow(visitor, dict(parse_qsl(report["query"])))
    if report["earlier"] in (None, visitor.name):
        return
    choices = report["choices"] or {}
    visitor.readings = _read_choices(choices.get("readings")) | visitor.readings
    if earlier := VISITORS.get(report["earlier"]):
        _inherit(visitor, earlier)
    else:
        _say_what_is_lost(visitor, choices.get("file"))


def _follow(visitor: Visitor, query: dict[str, str]) -> None:
    """Take the settings of an address."""
    settings, number, _ = links.from_query(query)
    drawn = _own_drawing(visitor)
    visitor.change(settings)
    visitor.link_round = number
    visitor.generation += 1
    _keep_drawing(visitor, *drawn)


def _own_drawing(visitor: Visitor) -> tuple[str, str]:
    return visitor.drawing.displaced or (visitor.settings.points, visitor.settings.axes)


def _keep_drawing(visitor: Visitor, points: str, axes: str) -> None:
    """Keep the visitor's own drawing under Draw or, while the address holds another, under Undo."""
    drawing = visitor.drawing
    drawing.displaced = None
    if not visitor.settings.points:
        visitor.settings = replace(visitor.settings, points=points, axes=axes)
    elif points not in ("", visitor.settings.points):
        drawing.displaced = (points, axes)
        drawing.undo.append((points, axes))
    if visitor.settings.points:
        drawing.is_editing = False
    drawing.revision += 1


def _inherit(visitor: Visitor, earlier: Visitor) -> None:
    """Copy what was entered, so that a duplicated tab never writes over the original's."""
    visitor.file = earlier.file or visitor.file
    visitor.steps |= earlier.steps
    visitor.unreviewed |= earlier.unreviewed
    if earlier.pasted:
        st.session_state[state.PASTED] = earlier.pasted
    points, axes = _own_drawing(earlier)
    _keep_drawing(visitor, points, axes)
    if {"upload": earlier.file, "paste": earlier.pasted, "draw": points}.get(visitor.settings.source):
        visitor.link_notes = _other_notes(visitor)


def _written_choices(visitor: Visitor) -> dict[str, Any]:
    """The name of the visitor's file, and how they have files read. The tab stores this, so it outlives the server."""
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
        return {tag: read_reading(Fields(reading, "a reading", version=VERSION)) for tag, reading in stored.items()}
    except InputError:
        return {}


def _say_what_is_lost(visitor: Visitor, stored_name: str | None) -> None:
    source = visitor.settings.source
    had_other_file = visitor.file is not None and stored_name not in (None, visitor.file.name)
    if source == "upload" and had_other_file:
        visitor.file = None  # the file of `depthviz FILE` must not pass for the one that they had uploaded
    if source == "paste" or (source == "upload" and not visitor.file):
        again = "paste the table again" if source == "paste" else "upload the file again"
        lost = f"The server was restarted, or has let go of this tab's data: {again}, and its decisions return."
        visitor.link_notes = [*_other_notes(visitor), lost]
