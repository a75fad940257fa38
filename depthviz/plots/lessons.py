"""Figures that only the lessons use."""

import numpy as np
import plotly.graph_objects as go

from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK
from depthviz.plots.parts import dots, faded, figure, line, shaded, whiskers
from depthviz.support.arrays import Floats, Ints

_BARE = {"showticklabels": False, "showgrid": False}


def contenders(points: Floats, alive: Ints) -> go.Figure:
    gone = dots(np.delete(points, alive, axis=0), "ruled out", faded(COLOURS["out"], 0.45), 3)
    traces = [gone, dots(points[alive], "could still be the deepest", COLOURS["active"], 5)]
    return figure(["", ""], traces, xaxis=_BARE, yaxis=_BARE, hovermode=False)


def many_intervals(estimates: Floats, half: float, truth: float) -> go.Figure:
    runs = np.arange(1, len(estimates) + 1)
    missed = np.abs(estimates - truth) > half
    low, high = estimates - half, estimates + half
    traces = [
        whiskers(
            runs[~missed],
            low[~missed],
            high[~missed],
            "interval that holds the depth",
            faded(COLOURS["active"], 0.6),
            2,
        ),
        whiskers(runs[missed], low[missed], high[missed], "interval that misses it", COLOURS["dropped"], 3),
        dots(np.c_[runs, estimates][missed], None, COLOURS["dropped"], 9, "x"),
        line([0, len(runs) + 1], [truth, truth], "exact depth", COLOURS["theory"], "dash"),
    ]
    return figure(["run", "depth"], traces, yaxis={"range": [truth - 0.32, truth + 0.32]})


def depth_map(points: Floats, depths: Floats) -> go.Figure:
    """Coloured by rank, so that depths on different scales can be compared."""
    ranks = np.argsort(np.argsort(depths))
    cloud = shaded(points, ranks, "", DEPTH_SCALE)
    cloud.marker.showscale = False
    star = dots(
        points[depths == depths.max()],
        "deepest",
        COLOURS["answer"],
        20,
        "star",
        marker={"line": {"width": 1, "color": "white"}},
    )
    return figure(
        ["", ""],
        [cloud, star, dots(np.zeros((1, 2)), None, INK, 11, "cross")],
        xaxis=_BARE,
        yaxis=_BARE,
        showlegend=False,
        hovermode=False,
    )
