"""The Outliers page's one large cloud: what it shows, and on which columns."""

from collections.abc import Callable

import plotly.graph_objects as go
import streamlit as st

from depthviz.outliers.bagplot import bag_of, bagplot
from depthviz.outliers.result import named_clusters, straightened_columns
from depthviz.outliers.summary import deep_hull
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import View, telling_columns, view_of
from depthviz.report import flags
from depthviz.report.depth_notes import about_depths
from depthviz.support.checks import InputError
from depthviz.ui import text, waiting
from depthviz.ui.pages.outliers.findings import Findings

_VIEWS = ["Principal components", "Best for the picked row", "Chosen columns"]
Drawn = tuple[go.Figure, str]  # a figure and its reading


def choose(findings: Findings, picked: int) -> tuple[View, go.Figure, str]:
    """Shows the switches, and draws what they ask for. Failing that, it draws the flags."""
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = st.segmented_control(
            "Show",
            list(_LAYERS),
            default="Flags",
            required=True,
            key="layer",
            label_visibility="collapsed",
            persist_state="session",
        )
        columns = _columns(findings, picked)
    bent = straightened_columns(findings.found) if shown in ("Flags", "Depth") else []  # a log axis would bend a bag
    view = view_of(findings.cloud, columns=columns, bent=bent)
    try:
        return view, *_LAYERS[shown](findings, view)
    except InputError as error:
        text.inform(str(error))
    except waiting.NotReady:
        pass
    return view, *_flags(findings, view)


def _columns(findings: Findings, picked: int) -> list[int]:
    names = findings.cloud.columns
    if len(names) <= 3:
        return []
    choice = st.selectbox("View", _VIEWS, key="view", label_visibility="collapsed", width=220, persist_state="session")
    if choice == _VIEWS[2]:
        chosen = st.multiselect("Columns to draw", names, names[:2], max_selections=3, label_visibility="collapsed")
        return [names.index(name) for name in chosen]
    return telling_columns(findings.cloud.points, picked) if choice == _VIEWS[1] else []


def _flags(findings: Findings, view: View) -> Drawn:
    plot = plots.flagged_cloud(findings.cloud, view, findings.dropped, named_clusters(findings.found), findings.drawn)
    if (findings.verdicts != "").any():
        plot.data[-1].name = "dropped"
    return plot.add_traces(plots.centre_marks(view, findings.kept) if len(findings.kept) else []), ""


def _depth(findings: Findings, view: View) -> Drawn:
    if findings.depths is None:
        raise InputError("This view needs the depths, which are not ready yet.")
    plot = plots.depth_cloud(findings.cloud, view, findings.depths.values, "simplicial", findings.drawn)
    return plot, about_depths(findings.depths, "simplicial").split(" Choose")[0]


def _bag(findings: Findings, view: View) -> Drawn:
    cloud = findings.cloud
    if len(cloud.columns) < 2:
        raise InputError("A bagplot needs at least two columns.")
    plot = waiting.need(("bagplot", cloud.digest, *view.axes), lambda job: bag_of(view.points), "The bagplot")
    return plots.bag(cloud, view, plot, findings.drawn), flags.bag(cloud, plot)


def _contours(findings: Findings, view: View) -> Drawn:
    cloud = findings.cloud
    if len(cloud.columns) < 2:
        raise InputError("Contours need at least two columns.")
    if len(view.axes) == 3:
        return _hulls(findings, view)
    plot = waiting.need(("bagplot", cloud.digest, *view.axes), lambda job: bagplot(view.points), "The contours")
    reading = f"Each contour of halfspace (Tukey) depth holds at least the stated share of the rows. {plot.note}"
    return plots.contours(cloud, view, plot, findings.drawn), reading


def _hulls(findings: Findings, view: View) -> Drawn:
    if findings.depths is None:
        raise InputError("This view needs the depths, which are not ready yet.")
    found = {share: deep_hull(view.points, findings.depths.values, share) for share in (0.5, 0.9)}
    solid = {share: faces for share, faces in found.items() if faces is not None}
    flat = " A hull that is missing is flat, since its rows lie in one plane." * (len(solid) < 2)
    reading = f"The convex hulls of the deepest 50% and 90% of the rows, by simplicial depth.{flat}"
    return plots.hulls(findings.cloud, view, solid, findings.drawn), reading


_LAYERS: dict[str, Callable[[Findings, View], Drawn]] = {
    "Flags": _flags,
    "Depth": _depth,
    "Bagplot": _bag,
    "Contours": _contours,
}
