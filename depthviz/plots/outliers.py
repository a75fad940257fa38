"""The figures of the Outliers page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.io.cloud import Cloud
from depthviz.outliers.bagplot import Bagplot, SolidBag
from depthviz.plots.on_screen import View, plain_view
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, GROUP_COLOURS, GROUP_SYMBOLS, INK
from depthviz.plots.parts import dot_size, dots, faded, figure, line, mark_size, on_view, plain, shaded
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import shortened

_MOST_NAMED = 15
_CENTRE_STYLES = [
    (INK, "cross"),
    (COLOURS["theory"], "square"),
    (COLOURS["answer"], "diamond"),
    (DEPTH_SCALE[-1], "circle"),
    (COLOURS["sample"], "circle"),
]


def _pickable(cloud: Cloud, indices: Ints) -> dict[str, Any]:
    return {
        "customdata": indices.tolist(),
        "hovertext": [plain(cloud.describe(i)) for i in indices],
        "hoverinfo": "text",
    }


def _side(position: Floats, marks: Floats) -> str:
    """Where a name covers no other mark, if there is such a side. Places are shares of the figure."""
    across, up = (marks - position).T
    inward, beside = (across, "middle right") if position[0] < 0.5 else (-across, "middle left")
    covered = {
        "top center": (np.abs(across) < 0.08) & (up > 0) & (up < 0.15),
        beside: (np.abs(up) < 0.04) & (inward > 0.02) & (inward < 0.15),
    }
    return next((side for side, hit in covered.items() if not hit.any()), "top center")


def _named(cloud: Cloud, view: View, indices: Ints, name: str, *, picked: int | None = None) -> object:
    """Marks the given points, and names as many of the first as have room. Very far ones are put at the edge."""
    shown = view.within(view.points)
    points = np.column_stack(
        [np.log(values) if letter in view.logs else values for letter, values in zip("xyz", shown.T, strict=False)]
    )
    indices = view.drawable(indices)
    low = np.fmin.reduce(points)
    size = np.maximum(np.fmax.reduce(points) - low, 1e-300)
    # In 3D, points far apart can still line up on the screen.
    room, most = (0.06, _MOST_NAMED) if points.shape[1] == 2 else (0.4, _MOST_NAMED // 3)
    texts: list[str] = []
    taken: list[Floats] = []
    for i in indices:
        free = len(taken) < most and all(np.abs((points[i] - other) / size).max() > room for other in taken)
        if free:
            taken.append(points[i])
        label = shortened(cloud.labels[i], most=24) if cloud.labels and cloud.labels[i] else f"row {cloud.rows[i]}"
        label = plain(label) if (shown[i] == view.points[i]).all() else f"{plain(label)}<br>off scale"
        is_named = free and i != picked and label not in texts
        texts.append(label if is_named else "")
    text: dict[str, Any] = {
        "mode": "markers+text",
        "text": texts,
        "textposition": "top center",
        "textfont": {"size": 11},
    }
    if points.shape[1] == 2:
        positions = (points[indices] - low) / size
        sides = [
            _side(position, positions) if label else "top center"
            for position, label in zip(positions, texts, strict=True)
        ]
        text |= {"cliponaxis": False, "textposition": sides}
    return dots(shown[indices], name, COLOURS["dropped"], 10, "x", **text, **_pickable(cloud, indices))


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
        colour, symbol = _group_look(k) if len(groups) > 1 else (COLOURS["active"], "circle")
        symbol = symbol if len(view.axes) == 2 else "circle"  # 3D has few symbols, and the centres need them
        traces.append(
            dots(positions[shown], name, colour, mark_size(view, len(drawn)), symbol, **_pickable(cloud, shown))
        )
    return on_view(view, [*traces, _named(cloud, view, marked, "flagged", picked=picked)])


def _group_look(k: int) -> tuple[str, str]:
    return GROUP_COLOURS[k % len(GROUP_COLOURS)], GROUP_SYMBOLS[k % len(GROUP_SYMBOLS)]


def depth_cloud(cloud: Cloud, view: View, depths: Floats, kind: str, drawn: Ints) -> go.Figure:
    order = drawn[np.argsort(depths[drawn], kind="stable")]
    trace = shaded(
        view.within(view.points[order]), depths[order], f"{kind} depth", DEPTH_SCALE, **_pickable(cloud, order)
    )
    return on_view(view, [trace])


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


def _rows(cloud: Cloud, view: View, drawn: Ints) -> Any:
    size = mark_size(view, len(drawn)) * 0.8
    return dots(view.within(view.points[drawn]), None, COLOURS["out"], size, **_pickable(cloud, drawn))


def _outline(shape: Floats, name: str | None, colour: str, **more: Any) -> go.Scatter:
    x, y = np.vstack([shape, shape[:1]]).T
    return line(x, y, name, colour, hoverinfo="skip", **more)


def _solid(triangles: Floats, name: str, colour: str, opacity: float) -> go.Mesh3d:
    corners = dict(zip("ijk", np.arange(3 * len(triangles)).reshape(-1, 3).T, strict=True))
    coordinates = dict(zip("xyz", triangles.reshape(-1, 3).T, strict=True))
    look = {"color": colour, "opacity": opacity, "flatshading": True}
    return go.Mesh3d(**coordinates, **corners, **look, name=name, showlegend=True, hoverinfo="skip")


def bag(cloud: Cloud, view: View, plot: Bagplot | SolidBag, drawn: Ints) -> go.Figure:
    if isinstance(plot, SolidBag):
        regions = [_solid(plot.bag, "bag (deeper half)", DEPTH_SCALE[3], 0.45)]
    else:
        regions = [
            _outline(plot.loop, "loop", DEPTH_SCALE[2], width=1, fill="toself", fillcolor=faded(DEPTH_SCALE[2], 0.12)),
            _outline(
                plot.bag, "bag (deeper half)", DEPTH_SCALE[3], fill="toself", fillcolor=faded(DEPTH_SCALE[3], 0.3)
            ),
        ]
    marks = [
        _rows(cloud, view, np.setdiff1d(drawn, plot.outside)),
        dots(plot.median[None], "Tukey median", COLOURS["answer"], 16, "diamond" if len(view.axes) == 3 else "star"),
        _named(cloud, view, plot.outside[:1000], "beyond the fence"),
    ]
    return on_view(view, [*regions, *marks])


def contours(cloud: Cloud, view: View, plot: Bagplot, drawn: Ints) -> go.Figure:
    from plotly.colors import sample_colorscale

    colours = sample_colorscale(DEPTH_SCALE, len(plot.contours))
    dashes = ["dot", "dash", "solid", "dashdot", "solid"]
    shapes = zip(plot.contours.items(), colours, dashes, strict=True)
    traces = [
        _outline(view.within(shape), f"{share:.0%}", colour, dash=dash) for (share, shape), colour, dash in shapes
    ]
    return on_view(view, [_rows(cloud, view, drawn), *traces])


def hulls(cloud: Cloud, view: View, faces: Mapping[float, Floats], drawn: Ints) -> go.Figure:
    solids = [
        _solid(
            view.within(triangles),
            f"deepest {share:.0%}",
            *((DEPTH_SCALE[3], 0.75) if share <= 0.5 else (DEPTH_SCALE[1], 0.25)),
        )
        for share, triangles in faces.items()
    ]
    return on_view(view, [_rows(cloud, view, drawn), *solids])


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
    axes = ["classical Mahalanobis distance", "robust outlyingness"]
    points = plain_view(points, axes).within(points)
    flagged = drawn[robust[drawn] > cutoffs[1]]
    rest = np.setdiff1d(drawn, flagged)
    right, top = np.maximum(points.max(axis=0), cutoffs) * 1.1
    traces = [
        dots(points[rest], "other rows", faded(COLOURS["active"], 0.7), dot_size(len(drawn)), **_pickable(cloud, rest)),
        _named(cloud, plain_view(points, axes), flagged[np.argsort(-robust[flagged])], "flagged"),
        line([0, right], [cutoffs[1]] * 2, "robust cutoff", COLOURS["dropped"], "dash"),
        line([cutoffs[0]] * 2, [0, top], "classical cutoff", COLOURS["out"], "dot"),
    ]
    return figure(axes, traces)


def _by_group(
    axes: Sequence[str], points: Floats, groups: Mapping[str, Ints], drawn: Ints, order: Sequence[str]
) -> go.Figure:
    """`order` lists all groups, so that each keeps its look in every figure."""
    traces = []
    for name, members in groups.items():
        colour, symbol = _group_look(order.index(name))
        traces.append(dots(points[np.intersect1d(members, drawn)], name, colour, dot_size(len(drawn)), symbol))
    return figure(axes, traces)


def dd_plot(depths: Floats, groups: Mapping[str, Ints], drawn: Ints, order: Sequence[str]) -> go.Figure:
    plot = _by_group([f"depth within {name}" for name in groups], depths, groups, drawn, order)
    return plot.add_trace(line([0, depths.max()], [0, depths.max()], "equally deep", COLOURS["out"], "dash"))
