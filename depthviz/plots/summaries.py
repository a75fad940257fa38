"""Centres, tolerance ellipses, and the DD-plot."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View, plain_view
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK
from depthviz.plots.parts import dot_size, dots, faded, figure, line, on_view, outline
from depthviz.plots.regions import plain_rows
from depthviz.plots.row_marks import group_look, identified, named
from depthviz.summaries.ellipses import Ellipse
from depthviz.support.arrays import Floats, Ints

CLASSICAL = COLOURS["theory"]
ROBUST = COLOURS["answer"]
# By the first word of a centre's name.
_CENTRE_LOOKS = {
    "Mean": (INK, "cross"),
    "Coordinate-wise": (COLOURS["theory"], "square"),
    "Geometric": (COLOURS["sample"], "circle-open"),
    "Deepest": (DEPTH_SCALE[3], "diamond"),
    "Trimmed": (COLOURS["active"], "square-open"),
    "Tukey": (COLOURS["answer"], "star"),
}


def centres(view: View, places: Mapping[str, Floats], drawn: Ints) -> go.Figure:
    """It closes in on the centres, which would overlap at the scale of the whole cloud."""
    traces = [dots(view.points[drawn], None, faded(COLOURS["out"], 0.5), dot_size(len(drawn)) * 0.7, hoverinfo="skip")]
    for name, place in places.items():
        colour, symbol = _CENTRE_LOOKS[name.split()[0]]
        stroke = {"line": {"width": 2.5}} if symbol.endswith("-open") else {}
        traces.append(dots(place[None], name, colour, 14, symbol, marker=stroke))
    shown = np.array([*places.values()])
    margin = 0.3 * np.ptp(shown, axis=0) + 0.6 * np.ptp(np.quantile(view.points, [0.25, 0.75], axis=0), axis=0)
    ends = zip("xyz", shown.min(axis=0) - margin, shown.max(axis=0) + margin, strict=False)
    ranges = {f"{letter}axis": {"range": [low, high]} for letter, low, high in ends if low < high}
    return figure(view.axes, traces).update_layout({"scene": ranges} if len(view.axes) == 3 else ranges)


def ellipses(cloud: Cloud, view: View, classical: Ellipse, robust: Ellipse, drawn: Ints) -> go.Figure:
    outlines = [
        outline(classical.outline(), "classical ellipse", CLASSICAL, dash="dash"),
        outline(robust.outline(), "MCD ellipse", ROBUST),
    ]
    return on_view(view, [plain_rows(cloud, view, drawn), *outlines])


def distances(cloud: Cloud, classical: Floats, robust: Floats, cutoff: float, drawn: Ints) -> go.Figure:
    view = plain_view(np.c_[classical, robust], ["classical Mahalanobis distance", "MCD distance"])
    points = view.within(view.points)
    beyond = drawn[robust[drawn] > cutoff]
    rest = np.setdiff1d(drawn, beyond)
    right, top = np.maximum(points.max(axis=0), cutoff) * 1.1
    traces = [
        dots(points[rest], None, faded(COLOURS["active"], 0.7), dot_size(len(drawn)), **identified(cloud, rest)),
        named(cloud, view, beyond[np.argsort(-robust[beyond])], "beyond the MCD cutoff"),
        line([0, right], [cutoff, cutoff], "MCD cutoff", ROBUST),
        line([cutoff, cutoff], [0, top], "classical cutoff", CLASSICAL, "dash"),
    ]
    return figure(view.axes, traces)


def dd_plot(depths: Floats, groups: Mapping[str, Ints], drawn: Ints, *, order: Sequence[str], name: str) -> go.Figure:
    """`name` is the depth's. `order` lists all groups, so that each keeps its look in every pair."""
    traces = []
    for group, members in groups.items():
        colour, symbol = group_look(order.index(group))
        traces.append(dots(depths[np.intersect1d(members, drawn)], group, colour, dot_size(len(drawn)), symbol))
    diagonal = line([0, depths.max()], [0, depths.max()], "equally deep", COLOURS["out"], "dash")
    return figure([f"{name} within {group}" for group in groups], [*traces, diagonal])
