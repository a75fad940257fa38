"""The Outliers page's one large cloud: what it shows, and on which columns."""

from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from depthviz.outliers.bagplot import bag_of, bagplot
from depthviz.outliers.result import named_clusters, right_skewed_columns
from depthviz.outliers.summary import deep_hull
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import View, view_of
from depthviz.plots.row_view import clearest_eye, telling_view
from depthviz.report import flags
from depthviz.report.depth_notes import about_depths
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.ui.background import waiting
from depthviz.ui.display import text
from depthviz.ui.pages.outliers.findings import Findings, Picked, needed_depths

_FOLLOW = "Axes: follow the picked row"
_WHOLE = "Axes: the whole cloud"
_CHOSEN = "Axes: choose them"
Drawn = tuple[go.Figure, str]  # a figure and its reading


def choose(findings: Findings, picked: Picked) -> tuple[View, go.Figure, str]:
    """Shows the switches, and draws what they ask for. Failing that, it draws the flags."""
    with st.container(horizontal=True, vertical_alignment="center"):
        layer = st.segmented_control(
            "Show",
            ["Flags", *_LAYERS],
            default="Flags",
            required=True,
            key="layer",
            label_visibility="collapsed",
            persist_state="session",
        )
        axes, columns = _choose_axes(findings.cloud.columns)
    cloud = findings.cloud
    logs = right_skewed_columns(findings.found) if layer in ("Flags", "Depth") else []  # a log axis would bend a bag
    if layer == "Flags" and axes == _FOLLOW and picked.explanation and len(cloud.columns) > 2 and not cloud.is_scan:
        view = telling_view(cloud, picked.row, _ordinary(findings), suspect=picked.explanation.column, logs=logs)
    else:
        view = view_of(cloud, columns=columns, logs=logs)
    try:
        if layer != "Flags":
            return view, *_LAYERS[layer](findings, view)
    except InputError as error:
        text.inform(error)
    except waiting.NotReady:
        pass
    return view, _flags(findings, view, picked, turns=axes == _FOLLOW), ""


def _choose_axes(names: list[str]) -> tuple[str, list[int]]:
    if len(names) < 3:
        return _WHOLE, []
    options = [_FOLLOW, _WHOLE, _CHOSEN]
    choice = st.selectbox("Axes", options, key="axes", label_visibility="collapsed", width=250, persist_state="session")
    if choice != _CHOSEN:
        return choice, []
    chosen = st.multiselect("Columns to draw", names, names[:2], max_selections=3, label_visibility="collapsed")
    return choice, [names.index(name) for name in chosen]


def _ordinary(findings: Findings) -> Ints:
    return np.setdiff1d(findings.drawn, findings.found.flagged)


def _flags(findings: Findings, view: View, picked: Picked, *, turns: bool) -> go.Figure:
    groups = named_clusters(findings.found)
    plot = plots.flagged_cloud(findings.cloud, view, findings.dropped, groups, findings.drawn, picked=picked.row)
    if (findings.verdicts != "").any():
        plot.data[-1].name = "dropped"
    plot.add_traces(plots.centre_marks(view, findings.kept))
    explanation = picked.explanation
    if explanation and explanation.suspect and explanation.column is not None:
        plot.add_traces(plots.expected_marks(view, picked.row, explanation.column, explanation.suspect.expected))
    if explanation and turns and len(view.axes) == 3:
        plot.update_layout(scene_camera_eye=clearest_eye(view, picked.row, _ordinary(findings)))
    return plot


def _depth(findings: Findings, view: View) -> Drawn:
    depths = needed_depths(findings)
    values = np.zeros(len(view.points))
    values[findings.cloud.complete] = depths.values
    drawn = np.intersect1d(findings.drawn, findings.cloud.complete)
    return plots.depth_cloud(findings.cloud, view, values, "simplicial", drawn), about_depths(depths, "simplicial")


def _without_gaps(findings: Findings, view: View) -> Ints:
    if len(findings.cloud.columns) < 2:
        raise InputError("This view needs at least two columns.")
    rows = view.drawable(np.arange(len(view.points)))
    if len(rows) <= len(view.axes):
        raise InputError("Too few rows have a value in each of these columns.")
    return rows


def _bag(findings: Findings, view: View) -> Drawn:
    cloud = findings.cloud
    rows = _without_gaps(findings, view)
    plot = waiting.need(("bagplot", cloud.digest, *view.axes), lambda job: bag_of(view.points[rows]), "The bagplot")
    plot = plot._replace(outside=rows[plot.outside])
    return plots.bag(cloud, view, plot, view.drawable(findings.drawn)), flags.bag(cloud, plot)


def _contours(findings: Findings, view: View) -> Drawn:
    cloud = findings.cloud
    rows = _without_gaps(findings, view)
    if len(view.axes) == 3:
        return _hulls(findings, view)
    plot = waiting.need(("bagplot", cloud.digest, *view.axes), lambda job: bagplot(view.points[rows]), "The contours")
    reading = f"Each contour of halfspace (Tukey) depth holds at least the stated share of the rows. {plot.note}"
    return plots.contours(cloud, view, plot, view.drawable(findings.drawn)), reading


def _hulls(findings: Findings, view: View) -> Drawn:
    depths = needed_depths(findings).values
    found = {share: deep_hull(view.points[findings.cloud.complete], depths, share) for share in (0.5, 0.9)}
    solid = {share: faces for share, faces in found.items() if faces is not None}
    reading = "The convex hulls of the deepest 50% and 90% of the rows, by simplicial depth."
    if len(solid) < len(found):
        reading += " A hull that is missing is flat, since its rows lie in one plane."
    return plots.hulls(findings.cloud, view, solid, view.drawable(findings.drawn)), reading


_LAYERS: dict[str, Callable[[Findings, View], Drawn]] = {"Depth": _depth, "Bagplot": _bag, "Contours": _contours}
