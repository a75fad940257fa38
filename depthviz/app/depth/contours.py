"""The cloud shaded by a depth, with its contours; or by two depths side by side."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import MENU_WIDTH, Subject
from depthviz.app.display import text
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.depths import depth_name
from depthviz.plots import regions
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.contours import Band, ExactRegions, Hulls, Tracer, level_holding, tracer_of, usual_levels
from depthviz.summaries.row_depths import RowDepths, other_stand_in
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

# In pixels. They are fixed, so that neither a longer legend nor longer numbers make one of two frames smaller.
_MARGINS = {"autoexpand": False, "l": 62, "r": 84, "t": 62, "b": 48}


class _Panel(NamedTuple):
    asked: str
    found: RowDepths
    bands: list[Band]  # the bold one is the last
    reading: str


def show(subject: Subject) -> None:
    settings = state.settings()
    kinds = [settings.kind, settings.beside] if settings.beside else [settings.kind]
    with subject.depth_menus("kind", "beside"):
        if subject.d > 1:
            with subject.bar:
                controls.control("inside", st.slider, min_value=1, max_value=100, width=MENU_WIDTH)
        depths = _depths(subject, kinds)
        panels = [_Panel(kind, found, *_bands(subject, found)) for kind, found in zip(kinds, depths, strict=True)]
    frame = _frame(subject, panels)
    figures = [_figure(subject, panel, frame) for panel in panels]
    names = [f"The cloud by {depth_name(panel.found.kind)}" for panel in panels]
    if len(panels) == 1:
        with subject.beside_figure(figures[0], names[0]):
            _describe(subject, panels[0])
        return
    for column, panel, figure, name in zip(
        st.columns(2), panels, figures, [names[0], f"{names[1]}, beside"], strict=True
    ):
        with column:
            subject.figure(figure.update_layout(margin=_MARGINS if subject.d == 2 else None), name)
            _describe(subject, panel)


def _depths(subject: Subject, kinds: list[str]) -> list[RowDepths]:
    """The depths of each side. Two different ones never give way to the same stand-in."""
    found = [subject.depths(kind) for kind in kinds]
    if len(set(kinds)) == 2 and found[0].kind == found[1].kind:
        side = int(found[1].kind != kinds[1])
        points, replaced = subject.cloud.points, found[side]
        found[side] = waiting.need(
            ("other stand-in", subject.cloud.digest, replaced.plan),
            lambda job: other_stand_in(points, Workers(progress=job.progress), besides=replaced),
            "Computing another depth",
        )
    return found


def _frame(subject: Subject, panels: list[_Panel]) -> Floats:
    """The corners of the 2D axes that all panels share. They hold every band, unless very far rows are left out."""
    view = subject.view
    if subject.d != 2 or not view.is_shown(np.arange(len(view.points))).all():
        return view.limits
    places = np.vstack(
        [view.ranges, *(outline for panel in panels for band in panel.bands for outline in band.outlines)]
    )
    room = 0.04 * np.ptp(view.limits, axis=0)
    return np.array([places.min(axis=0) - room, places.max(axis=0) + room])


def _figure(subject: Subject, panel: _Panel, frame: Floats) -> go.Figure:
    found = panel.found
    depths = np.zeros(len(subject.cloud.rows))
    depths[found.rows] = found.values
    drawn = found.rows[rows_to_draw(len(found.rows))]
    bold = panel.bands[-1] if panel.bands else None
    plot = regions.depth_cloud(
        subject.cloud, subject.view, depths, depth_name(found.kind), drawn, bands=panel.bands, bold=bold
    )
    return plot.update_layout(xaxis_range=frame[:, 0], yaxis_range=frame[:, 1]) if subject.d == 2 else plot


def _describe(subject: Subject, panel: _Panel) -> None:
    found = panel.found
    text.say(f"The rows are shaded by {depth_name(found.kind)}. {panel.reading}")
    subject.deep_outliers(found, what="the central regions")
    subject.notes(
        len(found.rows), [*descriptions.about_row_depths(found, subject.d, asked=panel.asked), subject.view.note]
    )


def _bands(subject: Subject, found: RowDepths) -> tuple[list[Band], str]:
    """The bands, and what they mean."""
    if subject.d == 1:
        return [], ""
    if np.ptp(found.values) == 0 and found.kind != "halfspace":
        return [], "It has no contours here, since it is the same at every row."
    try:
        tracer = _tracer(subject, found)
    except InputError as error:
        return [], str(error)
    levels = [
        *usual_levels(found.values, min(subject.d, 3)),
        level_holding(found.values, state.settings().inside / 100),
    ]
    bands = waiting.need(
        ("bands", subject.cloud.digest, found.kind, *levels),
        lambda job: tracer.source.bands(levels, Workers(progress=job.progress)),
        f"Tracing {found.kind} contours",
    )
    if isinstance(tracer.source, ExactRegions):
        sample = f" for a seeded sample of {len(tracer.rows):,} rows" if len(tracer.rows) < len(found.rows) else ""
        how = f"The contours are exact{sample}."
    elif isinstance(tracer.source, Hulls):
        how = "Each solid is the convex hull of the rows that reach a depth."
    else:
        how = "Between the rows, the contours come from a grid."
    shape = "bold band" if subject.d == 2 else "densest solid"
    return (
        bands,
        f"The {shape} holds the {bands[-1].share:.0%} of the rows whose depth is at least {bands[-1].name}. {how}",
    )


def _tracer(subject: Subject, found: RowDepths) -> Tracer:
    points, drawn, is_shown = (
        subject.cloud.points[found.rows],
        subject.view.points[found.rows],
        subject.view.is_shown(found.rows),
    )
    return waiting.need(
        ("tracer", subject.cloud.digest, found.kind),
        lambda job: tracer_of(
            points, found.kind, found.values, Workers(progress=job.progress), drawn=drawn, is_shown=is_shown
        ),
        f"Measuring {found.kind} depth around the rows",
    )
