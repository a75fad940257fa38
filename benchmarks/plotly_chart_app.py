"""The baseline for a step: the same round through st.plotly_chart, in a fragment, with key and uirevision."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import depthviz as dv
from depthviz.datasets.generators import generate


@st.cache_resource
def solved() -> dv.Run:
    return dv.solve(generate("gaussian", 2000).points)


@st.fragment
def player() -> None:
    run = solved()
    st.session_state.number = number = st.session_state.get("number", 0) + st.button("Step")
    step = run.rounds[number]
    points = run.setup.points
    cloud = [
        go.Scattergl(x=x, y=y, mode="markers") for x, y in (np.delete(points, step.active, 0).T, points[step.active].T)
    ]
    ends = np.c_[step.lower, step.upper, np.full(len(step.active), np.nan)].ravel()
    bars = [go.Scattergl(x=np.repeat(step.active, 3), y=ends, mode="lines")]
    for column, key, traces in zip(st.columns(2), ("cloud", "bars"), (cloud, bars), strict=True):
        column.plotly_chart(go.Figure(traces, {"uirevision": "kept", "title": f"Round {number + 1} of"}), key=key)


player()
