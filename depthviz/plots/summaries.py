"""Centres, tolerance ellipses, and the DD-plot."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.covariance.ellipse import Ellipse
from depthviz.covariance.mcd import Mcd, classical_cutoff
from depthviz.plots.on_screen import View, rows_to_draw
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK
from depthviz.plots.parts import dot_size, dots, faded, figure, line, on_view, outline
from depthviz.plots.regions import plain_rows, solid
from depthviz.plots.row_marks import SingledOut, group_look, identified, rows_on_view
from depthviz.summaries.hulls import triangles_of
from depthviz.support.arrays import Floats, Ints

CLASSICAL = COLOURS["theory"]
ROBUST = COLOURS["answer"]
_SPHERE_POINTS = 400  # so many look round
_MOST_CUTOFFS = 12  # the length of an axis of distances; the classic plot of hbk needs 11
# By the first word of a centre's name.
_CENTRE_LOOKS = {
    "Mean": (INK, "cross"),
    "Coordinate-wise": (COLOURS["theory"], "square"),
    "Geometric": (COLOURS["sample"], "circle-open"),
    "Deepest": (DEPTH_SCALE[3], "diamond-open"),
    "Trimmed": (COLOURS["active"], "square-open"),
    "Tukey": (COLOURS["answer"], "star"),
}


def centres(cloud: Cloud, view: View, places: Mapping[str, Floats], drawn: Ints) -> go.Figure:
    """The centres among the rows. The axes close in on them, since at the scale of the whole cloud they overlap."""
    is_flat = len(view.axes) == 2
    shown = np.array([*places.values()])
    quartiles = np.ptp(np.quantile(view.points, [0.25, 0.75], axis=0), axis=0)
    margin = 0.3 * np.ptp(shown, axis=0) + (0.6 if is_flat else 1.2) * quartiles  # a small box holds hardly a row
    low, high = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    near = drawn[((low <= view.points[drawn]) & (view.points[drawn] <= high)).all(axis=1)]
    size = dot_size(len(near)) * (0.7 if is_flat else 0.9)
    traces = [
        dots(view.points[near], "rows", COLOURS["out"], size, opacity=0.6 if is_flat else 1, **identified(cloud, near))
    ]
    for name, place in places.items():
        colour, symbol = _CENTRE_LOOKS[name.split()[0]]
        stroke = {"line": {"width": 2.5}} if symbol.endswith("-open") else {}
        traces.append(dots(place[None], name, colour, 14, symbol, marker=stroke))
    ends = zip("xyz", low, high, strict=False)
    ranges = {f"{letter}axis": {"range": [start, end]} for letter, start, end in ends if start < end}
    plot = on_view(view._replace(points=shown, ranges=np.array([low, high]), is_scan=False), traces)
    return plot.update_layout(ranges if is_flat else {"scene": ranges})


def ellipses(cloud: Cloud, view: View, classical: Ellipse, robust: Mcd, drawn: Ints) -> go.Figure:
    """The rows with both tolerance ellipses, or in 3D both ellipsoids."""
    if len(view.axes) == 2:
        shapes = [
            outline(classical.outline(classical_cutoff(2)), "classical ellipse", CLASSICAL, dash="dash"),
            outline(robust.ellipse.outline(robust.cutoff), "MCD ellipse", ROBUST),
        ]
    else:
        sphere = _unit_sphere()
        shapes = [
            solid(robust.ellipse.at(robust.cutoff * sphere), "MCD ellipsoid", ROBUST, 0.3),
            solid(classical.at(classical_cutoff(3) * sphere), "classical ellipsoid", CLASSICAL, 0.14),
        ]
    rows = plain_rows(cloud, view, np.setdiff1d(drawn, robust.flagged))
    plot = rows_on_view(cloud, view, [rows, *shapes], _flagged(robust, drawn))
    return plot.update_traces(showlegend=False, selector=-1)  # the figure of distances beside it has this key


def _unit_sphere() -> Floats:
    """Triangles between points on a golden spiral."""
    heights = np.linspace(-1, 1, _SPHERE_POINTS)
    angles = np.arange(_SPHERE_POINTS) * np.pi * (3 - 5**0.5)
    points = np.c_[np.sqrt(1 - heights**2)[:, None] * np.c_[np.cos(angles), np.sin(angles)], heights]
    return points[triangles_of(points)]


def _flagged(robust: Mcd, drawn: Ints) -> SingledOut:
    return SingledOut(robust.furthest_first[np.isin(robust.furthest_first, drawn)], "beyond the MCD cutoff")


def distances(cloud: Cloud, classical: Floats, robust: Mcd, drawn: Ints) -> go.Figure:
    """Each row's two distances. The axes stop where the ordinary rows would be pressed into a strip."""
    points = np.c_[classical, robust.distances]
    cutoffs = np.array([classical_cutoff(len(robust.centre)), robust.cutoff])
    ends = np.maximum(np.where(points <= _MOST_CUTOFFS * cutoffs, points, 0).max(axis=0), cutoffs)
    ends = np.where(points.max(axis=0) <= 1.25 * ends, np.maximum(points.max(axis=0), ends), ends)  # if all nearly fit
    view = View(points, ["classical distance", "MCD distance"], np.array([[0, 0], ends]))
    rest = view.within(np.setdiff1d(drawn, robust.flagged))
    right, top = view.limits[1]
    traces = [
        dots(points[rest], None, faded(COLOURS["active"], 0.7), dot_size(len(drawn)), **identified(cloud, rest)),
        line([0, right], [robust.cutoff] * 2, "MCD cutoff", ROBUST),
        line([cutoffs[0]] * 2, [0, top], "classical cutoff", CLASSICAL, "dash"),
    ]
    return rows_on_view(cloud, view, traces, _flagged(robust, drawn)).update_layout(
        xaxis_range=[0, right], yaxis_range=[0, top]
    )


def two_clouds(cloud: Cloud, view: View, groups: Mapping[str, Ints], *, order: Sequence[str]) -> go.Figure:
    """Some groups of rows, each in the look that it has in a DD-plot."""
    drawn = rows_to_draw(len(cloud.rows))
    traces = []
    for group, members in groups.items():
        colour, symbol = group_look(order.index(group))
        shown = view.within(np.intersect1d(members, drawn))
        traces.append(dots(view.points[shown], group, colour, dot_size(len(drawn)), symbol, **identified(cloud, shown)))
    return rows_on_view(cloud, view, traces)


def dd_plot(depths: Floats, groups: Mapping[str, Ints], drawn: Ints, *, order: Sequence[str], name: str) -> go.Figure:
    """A DD-plot. `name` is the depth's. `order` lists all groups, so that each keeps its look in every pair."""
    traces = []
    for group, members in groups.items():
        colour, symbol = group_look(order.index(group))
        traces.append(dots(depths[np.intersect1d(members, drawn)], group, colour, dot_size(len(drawn)), symbol))
    diagonal = line([0, depths.max()], [0, depths.max()], "equally deep", COLOURS["out"], "dash")
    return figure([f"{name} within {group}" for group in groups], [*traces, diagonal])
