"""The Draw source: a pad, an editable table, and undo. The points live in the settings, so links carry them."""

import json
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from depthviz import api
from depthviz.app.background import waiting
from depthviz.app.display import figures, text, widgets
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.cloud import Cloud
from depthviz.plots.on_screen import rows_to_draw
from depthviz.plots.palette import COLOURS
from depthviz.settings import links
from depthviz.summaries.centres import deepest_row
from depthviz.support.arrays import Floats

MOST_POINTS = 3000
_MOST_UNDOS = 100


def _drawn() -> tuple[Floats, list[str]]:
    settings = state.settings()
    points = links.read_drawing(settings.points)
    points = points if len(points) else np.zeros((0, state.visitor().drawing.dimensions_if_empty))
    return points, links.read_axes(settings.axes, points.shape[1])


def is_open() -> bool:
    return state.settings().source == "draw" and bool(state.visitor().drawing.is_editing)


def from_drawing() -> Loaded:
    drawing = state.visitor().drawing
    loaded = state.visitor().loaded
    points, axes = _drawn()
    if loaded and loaded.cloud.name != "drawing":
        drawing.cloud_before = loaded.cloud
        drawing.is_editing = drawing.is_editing is not False
    drawing.is_editing = drawing.is_editing or len(points) <= len(axes)
    if not drawing.is_editing:
        st.button("Edit the points", icon=":material/edit:", width="stretch", on_click=_set_editing, args=(True,))
    return Loaded(Cloud(points, axes, np.arange(1, len(points) + 1), name="drawing"), table_key="drawing")


def _set_editing(wanted: bool) -> None:
    state.visitor().drawing.is_editing = wanted


def _set(points: Any, *, axes: list[str] | None = None, by_pad: bool = False) -> None:
    drawing = state.visitor().drawing
    settings = state.settings()
    written = links.write_drawing(points)
    if written != settings.points:
        drawing.undo = [*drawing.undo[-_MOST_UNDOS:], (settings.points, settings.axes)]
    state.change(replace(state.settings(), points=written))
    if axes is not None:
        state.change(replace(state.settings(), axes=json.dumps(axes) if axes else ""))
    if not by_pad:
        drawing.revision += 1
    drawing.edits += 1
    drawing.displaced = None


def _undo() -> None:
    drawing = state.visitor().drawing
    if drawing.undo:
        points, axes = drawing.undo.pop()
        state.change(replace(state.settings(), points=points, axes=axes))
        drawing.revision += 1
        drawing.edits += 1


def _clear(d: int) -> None:
    state.visitor().drawing.dimensions_if_empty = d
    _set([], axes=[])


def _copy(cloud: Cloud) -> None:
    _set(cloud.points[rows_to_draw(len(cloud.points), most=MOST_POINTS)], axes=cloud.columns)


def _editor(done: str) -> None:
    points, axes = _drawn()
    _buttons(points, done)
    left, right = st.columns([5, 2])
    with left:
        if len(axes) == 2:
            _pad(points, axes)
        else:
            _show_in_3d(points, axes)
    with right:
        _table(points, axes)
    short = len(axes) + 1 - len(points)
    text.note(
        f"{len(points):,} of at most {MOST_POINTS:,} points. "
        + (f"Add {short} more to run the bandit. " if short > 0 else "")
        + ("In 3D, edit them in the table." if len(axes) == 3 else "")
    )


def _show_in_3d(points: Floats, axes: list[str]) -> None:
    from depthviz.plots.parts import dot_size, dots, figure  # Plotly's figures are slow to import

    cloud = dots(points, None, COLOURS["active"], dot_size(len(points)))
    figures.figure(figure(axes, [cloud]), "The drawn points", "drawing", height=480, saves=False)


def _buttons(points: Floats, done: str) -> None:
    drawing = state.visitor().drawing
    n, d = points.shape
    with st.container(horizontal=True):
        st.button(done, type="primary", disabled=n <= d, on_click=_set_editing, args=(False,))
        st.button("Undo", on_click=_undo, disabled=not drawing.undo, icon=":material/undo:")
        st.button("Clear", on_click=_clear, args=(d,), disabled=not n)
        st.button(f"Start anew in {5 - d}D", on_click=_clear, args=(5 - d,))
        before = drawing.cloud_before
        if before and len(before.columns) in (2, 3):
            part = f"{MOST_POINTS:,} random points of " if len(before.points) > MOST_POINTS else ""
            st.button(text.literal(f"Start from {part}{before.name}"), on_click=_copy, args=(before,))


def _pad(points: Floats, axes: list[str]) -> None:
    def stroke(drawn: dict[str, Any]) -> None:
        _set(drawn["points"][:MOST_POINTS], by_pad=True)

    depths = api.depth(points) if len(points) > 2 else None
    median = None if depths is None else deepest_row(points, depths).tolist()
    revision = state.visitor().drawing.revision
    widgets.show(
        "pad",
        "pad",
        {"stroke": stroke},
        revision=revision,
        points=points.tolist(),
        axes=axes,
        median=median,
        most=MOST_POINTS,
    )


def _table(points: Floats, axes: list[str]) -> None:
    """A new row starts at zero, so that every edit leaves a whole cloud."""
    key = f"table {state.visitor().drawing.edits}"
    fields = list("xyz"[: len(axes)])

    def take(edits: dict[str, Any]) -> None:
        rows = [dict(zip(fields, point, strict=True)) for point in points.tolist()]
        for index, cells in edits["edited_rows"].items():
            rows[int(index)] |= {field: value for field, value in cells.items() if value is not None}
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]] + edits["added_rows"]
        _set([[row.get(field) or 0 for field in fields] for row in rows[:MOST_POINTS]])

    columns = {
        field: st.column_config.NumberColumn(axis, default=0.0, required=True, format="plain")
        for field, axis in zip(fields, axes, strict=True)
    }
    table = dict(zip(fields, points.T, strict=True))
    st.data_editor(
        table, height=520, num_rows="dynamic", column_config=columns, alt="The points", **widgets.keyed(key, take)
    )


def stop_if_open(done: str = "Done") -> None:
    """Show the editor in place of the page, while the drawing is being edited."""
    if is_open():
        _editor(done)
        raise waiting.NotReady
