"""The Outliers page's one large cloud: what it shows, and on which columns."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from depthviz.outliers.result import named_clusters, right_skewed_columns
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import View, view_of
from depthviz.plots.row_view import clearest_eye, telling_view
from depthviz.support.arrays import Ints
from depthviz.ui.pages.outliers.findings import Findings, Picked

_FOLLOW = "Axes: follow the picked row"
_WHOLE = "Axes: the whole cloud"
_CHOSEN = "Axes: choose them"
Drawn = tuple[go.Figure, str]  # a figure and its reading


def choose(findings: Findings, picked: Picked) -> tuple[View, go.Figure, str]:
    """Shows the switches, and draws what they ask for. Failing that, it draws the flags."""
    with st.container(horizontal=True, vertical_alignment="center"):
        axes, columns = _choose_axes(findings.cloud.columns)
    cloud = findings.cloud
    logs = right_skewed_columns(findings.found)
    if axes == _FOLLOW and picked.explanation and len(cloud.columns) > 2 and not cloud.is_scan:
        view = telling_view(cloud, picked.row, _ordinary(findings), suspect=picked.explanation.column, logs=logs)
    else:
        view = view_of(cloud, columns=columns, logs=logs)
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
