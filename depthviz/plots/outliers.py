"""The cloud with its flagged rows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.io.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, INK
from depthviz.plots.parts import dots, mark_size, on_view
from depthviz.plots.row_marks import group_look, identified, named
from depthviz.support.arrays import Ints


def flagged_cloud(
    cloud: Cloud, view: View, flagged: Ints, groups: Mapping[str, Ints], drawn: Ints, *, picked: int | None = None
) -> go.Figure:
    """`flagged` is in order of outlyingness, and `groups` names the other rows.

    The `picked` row gets no name, which its ring would cross.
    """
    positions = view.within(view.points)
    drawn = view.drawable(drawn)
    marked = flagged[np.isin(flagged, drawn)]
    traces = []
    for k, (name, members) in enumerate(groups.items()):
        shown = np.setdiff1d(np.intersect1d(members, drawn), marked)
        colour, symbol = group_look(k) if len(groups) > 1 else (COLOURS["active"], "circle")
        symbol = symbol if len(view.axes) == 2 else "circle"  # 3D has few symbols, and the centres need them
        traces.append(
            dots(positions[shown], name, colour, mark_size(view, len(drawn)), symbol, **identified(cloud, shown))
        )
    return on_view(view, [*traces, named(cloud, view, marked, "flagged", picked=picked)])


def centre_marks(view: View, kept: Ints) -> list[Any]:
    """The mean of all rows, which outliers drag, and the coordinate-wise median of those that are kept."""
    everyone = view.drawable(np.arange(len(view.points)))
    kept = view.drawable(kept)
    if not len(kept):
        return []
    mean = view.points[everyone].mean(axis=0, keepdims=True)
    mean_name = "mean of all" if (view.within(mean) == mean).all() else "mean of all, off scale"
    median = view.within(np.median(view.points[kept], axis=0, keepdims=True))
    star = "star" if len(view.axes) == 2 else "square"
    return [
        dots(view.within(mean), mean_name, INK, 12, "cross", hoverinfo="name"),
        dots(median, "median of kept", COLOURS["answer"], 15, star, hoverinfo="name"),
    ]


def expected_marks(view: View, row: int, column: int, expected: float) -> list[Any]:
    """A line from a row to where it would be with the expected value in its suspect column."""
    if column not in view.columns or not len(view.drawable(np.array([row]))):
        return []
    ends = view.points[[row, row]]
    ends[1, view.columns.index(column)] = expected
    ends = view.within(ends)
    path: dict[str, Any] = {"mode": "lines", "line": {"color": INK, "dash": "dot", "width": 2}, "hoverinfo": "skip"}
    symbol = "diamond" if len(view.axes) == 2 else "square-open"
    ring = {"line": {"color": INK, "width": 1.5}}
    return [
        dots(ends, None, INK, **path),
        dots(ends[1:], "expected", COLOURS["expected"], 12, symbol, hoverinfo="name", marker=ring),
    ]
