"""The figures of the Outliers page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.io.cloud import Cloud
from depthviz.outliers.bagplot import Bagplot
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, GROUP_COLOURS, GROUP_SYMBOLS, INK
from depthviz.plots.parts import dot_size, dots, faded, figure, line, plain, shaded
from depthviz.support.arrays import Floats, Ints

_MOST_NAMED = 15
_CENTRE_STYLES = [
    (INK, "cross"),
    (COLOURS["theory"], "square"),
    (COLOURS["answer"], "diamond"),
    (DEPTH_SCALE[-1], "circle"),
]


def _pickable(cloud: Cloud, indices: Ints) -> dict[str, Any]:
    return {
        "customdata": indices.tolist(),
        "hovertext": [plain(cloud.describe(i)) for i in indices],
        "hoverinfo": "text",
    }


def _side(place: Floats, marks: Floats) -> str:
    """Where a name covers no other mark, if there is such a side. Places are shares of the figure."""
    across, up = (marks - place).T
    inward, beside = (across, "middle right") if place[0] < 0.5 else (-across, "middle left")
    covered = {
        "top center": (np.abs(across) < 0.08) & (up > 0) & (up < 0.15),
        beside: (np.abs(up) < 0.04) & (inward > 0.02) & (inward < 0.15),
    }
    return next((side for side, hit in covered.items() if not hit.any()), "top center")


def _named(cloud: Cloud, points: Floats, indices: Ints, name: str) -> object:
    """Marks the given points, and names as many of the first as have room."""
    size = np.maximum(np.ptp(points, axis=0), 1e-300)
    # In 3D, points far apart can still line up on the screen.
    room, most = (0.06, _MOST_NAMED) if points.shape[1] == 2 else (0.4, _MOST_NAMED // 3)
    texts: list[str] = []
    taken: list[Floats] = []
    for i in indices:
        free = len(taken) < most and all(np.abs((points[i] - other) / size).max() > room for other in taken)
        if free:
            taken.append(points[i])
        label = cloud.labels[i][:24] if cloud.labels and cloud.labels[i] else f"row {cloud.rows[i]}"
        texts.append(plain(label) if free else "")
    text: dict[str, Any] = {
        "mode": "markers+text",
        "text": texts,
        "textposition": "top center",
        "textfont": {"size": 11},
    }
    if points.shape[1] == 2:
        places = (points[indices] - points.min(axis=0)) / size
        sides = [_side(place, places) if label else "top center" for place, label in zip(places, texts, strict=True)]
        text |= {"cliponaxis": False, "textposition": sides}
    return dots(points[indices], name, COLOURS["dropped"], 10, "x", **text, **_pickable(cloud, indices))


def flagged_cloud(cloud: Cloud, view: View, depths: Floats | None, flagged: Ints, drawn: Ints) -> go.Figure:
    """`flagged` is in order of outlyingness. Without depths yet, the points have one colour."""
    marked = flagged[np.isin(flagged, drawn)]
    drawn = drawn if len(view.axes) == 2 else np.setdiff1d(drawn, marked)  # in 3D a dot would hide its own mark
    points, pickable = view.points[drawn], _pickable(cloud, drawn)
    if depths is None:
        rest = dots(points, None, COLOURS["active"], dot_size(len(drawn)), **pickable)
    else:
        rest = shaded(points, depths[drawn], "simplicial depth", DEPTH_SCALE, **pickable)
    marks = _named(cloud, view.points, marked, "flagged as an outlier")
    return figure(view.axes, [rest, marks])


def _outline(shape: Floats, name: str | None, colour: str, **more: Any) -> go.Scatter:
    x, y = np.vstack([shape, shape[:1]]).T
    return line(x, y, name, colour, hoverinfo="skip", **more)


def bag(cloud: Cloud, plot: Bagplot, drawn: Ints) -> go.Figure:
    traces = [
        _outline(plot.loop, "loop", DEPTH_SCALE[2], width=1, fill="toself", fillcolor=faded(DEPTH_SCALE[2], 0.12)),
        _outline(plot.bag, "bag (deeper half)", DEPTH_SCALE[3], fill="toself", fillcolor=faded(DEPTH_SCALE[3], 0.3)),
        dots(cloud.points[drawn], None, COLOURS["out"], dot_size(len(drawn)) * 0.8, **_pickable(cloud, drawn)),
        dots(plot.median[None], "Tukey median", COLOURS["answer"], 16, "star"),
        _named(cloud, cloud.points, plot.outside[:1000], "beyond the fence"),
    ]
    return figure(cloud.columns, traces)


def contours(cloud: Cloud, plot: Bagplot, drawn: Ints) -> go.Figure:
    from plotly.colors import sample_colorscale

    colours = sample_colorscale(DEPTH_SCALE, len(plot.contours))
    dashes = ["dot", "dash", "solid", "dashdot", "solid"]
    shapes = zip(plot.contours.items(), colours, dashes, strict=True)
    traces = [_outline(shape, f"{share:.0%}", colour, dash=dash) for (share, shape), colour, dash in shapes]
    return figure(cloud.columns, [dots(cloud.points[drawn], None, COLOURS["out"], dot_size(len(drawn)) * 0.8), *traces])


def hulls(view: View, faces: Mapping[float, Floats], drawn: Ints) -> go.Figure:
    traces = [dots(view.points[drawn], "rows", COLOURS["out"], dot_size(len(drawn)) * 0.8)]
    for share, triangles in faces.items():
        corners = dict(zip("ijk", np.arange(3 * len(triangles)).reshape(-1, 3).T, strict=True))
        places = dict(zip("xyz", triangles.reshape(-1, 3).T, strict=True))
        look = {
            "color": DEPTH_SCALE[3 if share <= 0.5 else 1],
            "opacity": 0.75 if share <= 0.5 else 0.25,
            "flatshading": True,
        }
        traces.append(
            go.Mesh3d(**places, **corners, **look, name=f"deepest {share:.0%}", showlegend=True, hoverinfo="skip")
        )
    return figure(view.axes, traces)


def centre_moves(view: View, before: Mapping[str, Floats], after: Mapping[str, Floats], drawn: Ints) -> go.Figure:
    traces = [dots(view.points[drawn], None, faded(COLOURS["out"], 0.5), dot_size(len(drawn)) * 0.7, hoverinfo="skip")]
    for (name, centre), (colour, symbol) in zip(before.items(), _CENTRE_STYLES, strict=True):
        traces.append(dots(centre[None], name.split(" (")[0], colour, 11, symbol))
        if after:
            hollow = f"{symbol}-open" if len(centre) == 2 or symbol != "cross" else symbol
            traces.append(dots(after[name][None], None, colour, 16, hollow, marker={"line": {"width": 2}}))
    # Close in on the centres, which would overlap at the scale of the outliers.
    shown = np.array([*before.values(), *after.values()])
    margin = 0.3 * np.ptp(shown, axis=0) + 0.3 * np.ptp(np.quantile(view.points, [0.25, 0.75], axis=0), axis=0)
    ends = zip("xyz", shown.min(axis=0) - margin, shown.max(axis=0) + margin, strict=False)
    ranges = {f"{letter}axis": {"range": [low, high]} for letter, low, high in ends if low < high}
    return figure(view.axes, traces).update_layout({"scene": ranges} if len(view.axes) == 3 else ranges)


def masking(cloud: Cloud, classical: Floats, robust: Floats, cutoffs: tuple[float, float], drawn: Ints) -> go.Figure:
    points = np.c_[classical, robust]
    flagged = drawn[robust[drawn] > cutoffs[1]]
    rest = np.setdiff1d(drawn, flagged)
    right, top = np.maximum(points.max(axis=0), cutoffs) * 1.1
    traces = [
        dots(points[rest], "other rows", faded(COLOURS["active"], 0.7), dot_size(len(drawn)), **_pickable(cloud, rest)),
        _named(cloud, points, flagged[np.argsort(-robust[flagged])], "flagged"),
        line([0, right], [cutoffs[1]] * 2, "robust cutoff", COLOURS["dropped"], "dash"),
        line([cutoffs[0]] * 2, [0, top], "classical cutoff", COLOURS["out"], "dot"),
    ]
    return figure(["classical Mahalanobis distance", "robust outlyingness"], traces)


def by_group(
    axes: Sequence[str], points: Floats, groups: Mapping[str, Ints], drawn: Ints, order: Sequence[str]
) -> go.Figure:
    """`order` lists all groups, so that each keeps its look in every figure."""
    traces = []
    for name, members in groups.items():
        k = order.index(name)
        look = (GROUP_COLOURS[k % len(GROUP_COLOURS)], dot_size(len(drawn)), GROUP_SYMBOLS[k % len(GROUP_SYMBOLS)])
        traces.append(dots(points[np.intersect1d(members, drawn)], name, *look))
    return figure(axes, traces)


def dd_plot(depths: Floats, groups: Mapping[str, Ints], drawn: Ints, order: Sequence[str]) -> go.Figure:
    plot = by_group([f"depth within {name}" for name in groups], depths, groups, drawn, order)
    return plot.add_trace(line([0, depths.max()], [0, depths.max()], "equally deep", COLOURS["out"], "dash"))
