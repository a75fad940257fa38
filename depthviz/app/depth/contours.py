"""The cloud shaded by a depth, with its contours; or by two depths side by side."""

import contextlib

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
from depthviz.plots.palette import INK
from depthviz.report import descriptions
from depthviz.summaries.contours import USUAL_SHARES, ExactContours, contours_of, hull_of, level_holding
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

_OUTER_SHARE = 0.9  # of the rows, in the larger of the two hulls


def show(subject: Subject) -> None:
    with subject.bar:
        controls.control("kind", width=MENU_WIDTH, help=None)
        controls.control("beside", width=MENU_WIDTH)
        if subject.d > 1:
            controls.control("inside", st.slider, min_value=1, max_value=100, width=MENU_WIDTH)
    settings = state.settings()
    kinds = [settings.kind, settings.beside] if settings.beside else [settings.kind]
    for side, (column, kind) in enumerate(zip(st.columns(len(kinds)), kinds, strict=True)):
        with column, contextlib.suppress(waiting.NotReady):
            try:
                _panel(subject, subject.depths(kind), is_second=bool(side))
            except InputError as error:
                text.inform(error)


def _panel(subject: Subject, found: RowDepths, *, is_second: bool) -> None:
    name = depth_name(found.kind)
    depths = np.zeros(len(subject.cloud.rows))
    depths[found.rows] = found.values
    plot = regions.depth_cloud(subject.cloud, subject.view, depths, name, found.rows[rows_to_draw(len(found.rows))])
    share = state.settings().inside / 100
    reading = ""
    if subject.d == 2:
        reading = _add_contours(plot, subject, found, share)
    elif subject.d > 2:
        reading = _add_hulls(plot, subject, found, share)
    subject.figure(plot, f"The cloud by {name}{', beside' if is_second else ''}")
    text.say(f"The rows are shaded by {name}. {reading}")
    subject.notes(len(found.rows), [*descriptions.about_row_depths(found, subject.d), subject.view.note])


def _add_contours(plot: go.Figure, subject: Subject, found: RowDepths, share: float) -> str:
    points = subject.cloud.points[found.rows]
    ranges = subject.view.ranges
    contours = waiting.need(
        ("contours", subject.cloud.digest, found.kind),
        lambda job: contours_of(points, found.kind, found.values, ranges, Workers(progress=job.progress)),
        f"Tracing {found.kind} contours",
    )
    if np.ptp(contours.depths) == 0 and not isinstance(contours, ExactContours):
        return "It has no contours here, since it is the same at every row."
    level = level_holding(contours.depths, share)
    others = [level_holding(contours.depths, share) for share in USUAL_SHARES]
    plot.add_traces(
        regions.contour_lines(contours, [other for other in others if contours.name(other) != contours.name(level)])
    )
    plot.add_trace(regions.contour_line(contours, level, INK, dash="solid", width=3))
    margin = 0.05 * np.ptp(ranges, axis=0)
    ends = subject.view.within(subject.view.points)
    low, high = ends.min(axis=0) - margin, ends.max(axis=0) + margin
    if (low < high).all():  # so that two depths stand on the same axes
        plot.update_layout(xaxis_range=[low[0], high[0]], yaxis_range=[low[1], high[1]])
    held = f"{(contours.depths >= level).mean():.0%} of the rows"
    if isinstance(contours, ExactContours):
        return f"The bold contour is at depth {contours.name(level)} and holds {held}. The contours are exact."
    return f"The bold contour is at depth {contours.name(level)} and holds about {held}. The contours come from a grid."


def _add_hulls(plot: go.Figure, subject: Subject, found: RowDepths, share: float) -> str:
    if not found.has_deeper_half:
        return "Most rows tie, so there is no deeper part to draw a hull round."
    places = subject.view.within(subject.view.points[found.rows])
    levels = dict.fromkeys(level_holding(found.values, own) for own in sorted([share, _OUTER_SHARE]))
    faces = {}
    for level in levels:
        is_inside = found.values >= level
        faces[f"depth {level:.3g} or more: {is_inside.mean():.0%} of the rows"] = hull_of(places[is_inside])
    solid = {name: triangles for name, triangles in faces.items() if triangles is not None}
    plot.add_traces(regions.hulls(solid))
    flat = " One that is not drawn is flat." if len(solid) < len(faces) else ""
    return f"Each solid is the convex hull of the rows that reach a depth.{flat}"
