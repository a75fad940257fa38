"""The cloud shaded by a depth, with its contours; or by two depths side by side."""

import contextlib
from typing import Any

import numpy as np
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
from depthviz.summaries.contours import USUAL_SHARES, Band, exact_bands, hull_of, level_holding, surface_of
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

_OUTER_SHARE = 0.9  # of the rows, in the larger of the two hulls


def show(subject: Subject) -> None:
    settings = state.settings()
    kinds = [settings.kind, settings.beside] if settings.beside else [settings.kind]
    with subject.depth_menus("kind", "beside"):
        if subject.d > 1:
            with subject.bar:
                controls.control("inside", st.slider, min_value=1, max_value=100, width=MENU_WIDTH)
        for side, (column, kind) in enumerate(zip(st.columns(len(kinds)), kinds, strict=True)):
            with column, contextlib.suppress(waiting.NotReady):
                try:
                    _panel(subject, kind, is_second=bool(side))
                except InputError as error:
                    text.inform(error)


def _panel(subject: Subject, kind: str, *, is_second: bool) -> None:
    found = subject.depths(kind)
    name = depth_name(found.kind)
    depths = np.zeros(len(subject.cloud.rows))
    depths[found.rows] = found.values
    share = state.settings().inside / 100
    shapes, reading = (_bands if subject.d == 2 else _hulls)(subject, found, share) if subject.d > 1 else ([], "")
    drawn = found.rows[rows_to_draw(len(found.rows))]
    plot = regions.depth_cloud(subject.cloud, subject.view, depths, name, drawn, shapes)
    if subject.d == 2:  # so that two depths stand on the same axes
        plot.update_layout(xaxis_range=subject.view.limits[:, 0], yaxis_range=subject.view.limits[:, 1])
    subject.figure(plot, f"The cloud by {name}{', beside' if is_second else ''}")
    text.say(f"The rows are shaded by {name}. {reading}")
    subject.notes(len(found.rows), [*descriptions.about_row_depths(found, subject.d, asked=kind), subject.view.note])


def _bands(subject: Subject, found: RowDepths, share: float) -> tuple[list[Any], str]:
    if np.ptp(found.values) == 0 and found.kind != "halfspace":
        return [], "It has no contours here, since it is the same at every row."
    try:
        usual = _bands_holding(subject, found, USUAL_SHARES)
        (bold,) = _bands_holding(subject, found, (share,))
    except InputError as error:
        return [], str(error)
    traced = (
        "The contours are exact." if found.kind == "halfspace" else "Between the rows, the contours come from a grid."
    )
    reading = f"The bold band holds the {bold.share:.0%} of the rows whose depth is at least {bold.name}. {traced}"
    return regions.filled_bands(usual, found.values, bold=bold), reading


def _bands_holding(subject: Subject, found: RowDepths, shares: tuple[float, ...]) -> list[Band]:
    points, depths = subject.cloud.points[found.rows], found.values
    levels = [level_holding(depths, share) for share in shares]
    key, what = (subject.cloud.digest, found.kind), f"Tracing {found.kind} contours"
    if found.kind == "halfspace":
        return waiting.need(
            ("bands", *key, *levels),
            lambda job: exact_bands(points, depths, levels, Workers(progress=job.progress)),
            what,
        )
    is_shown = subject.view.is_shown(found.rows)
    surface = waiting.need(
        ("surface", *key),
        lambda job: surface_of(points, found.kind, depths, is_shown, Workers(progress=job.progress)),
        what,
    )
    return [surface.band(level) for level in levels]


def _hulls(subject: Subject, found: RowDepths, share: float) -> tuple[list[Any], str]:
    if not found.has_deeper_half:
        return [], "Most rows tie, so there is no deeper part to draw a hull round."
    levels = dict.fromkeys(level_holding(found.values, own) for own in sorted([share, _OUTER_SHARE]))
    faces = {}
    for level in levels:
        is_inside = found.values >= level
        shown = subject.view.points[subject.view.within(found.rows[is_inside])]
        faces[f"{is_inside.mean():.0%} of rows: ≥ {level:.3g}"] = hull_of(shown) if len(shown) else None
    solid = {name: triangles for name, triangles in faces.items() if triangles is not None}
    flat = " One that is not drawn is flat." if len(solid) < len(faces) else ""
    return regions.hulls(solid), f"Each solid is the convex hull of the rows that reach a depth.{flat}"
