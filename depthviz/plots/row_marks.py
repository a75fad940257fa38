"""Marks for rows: which row each is, and the names of those that are singled out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.plots.name_placing import ABOVE, NamePlacer
from depthviz.plots.on_screen import MOST_POINTS, View
from depthviz.plots.palette import COLOURS, GROUP_COLOURS, GROUP_SYMBOLS, INK
from depthviz.plots.parts import dots, on_view, plain
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import number, shortened

_ALWAYS_NAMED = 3  # of the most important rows, even if their names cover other marks
# From a mark to its name in 3D, in pixels. Marks may line up from any side, so each name has a direction of its own.
_LEADERS = [(-46, -30), (46, -30), (0, -52), (-56, 14), (56, 14)]
_MOST_TRIED = 200  # rows; a judgement, which bounds the search for room where thousands are flagged


class SingledOut(NamedTuple):
    """Rows that get large marks and names, the most important first."""

    indices: Ints
    name: str
    colour: str = COLOURS["dropped"]
    symbol: str = "x"


def identified(cloud: Cloud, indices: Ints) -> dict[str, Any]:
    return {
        "customdata": indices.tolist(),
        "hovertext": [plain(cloud.describe(i)) for i in indices],
        "hoverinfo": "text",
    }


def rows_on_view(cloud: Cloud, view: View, traces: Sequence[Any], singled_out: SingledOut | None = None) -> go.Figure:
    """A figure of rows. Those beyond the axes get a mark of their own, and the rows that are singled out come last."""
    indices = singled_out.indices if singled_out else np.zeros(0, np.int64)
    everyone = view.drawable(np.arange(len(view.points)))
    beyond = np.setdiff1d(everyone[view.is_beyond(everyone).any(axis=1)], indices)[:MOST_POINTS]
    indices = view.drawable(indices)
    # Both kinds of mark share the room for names.
    texts, sides = _names(cloud, view, np.r_[indices, beyond])
    marks = []
    if len(beyond):
        added = slice(len(indices), None)
        marks.append(
            _marks(cloud, view, beyond, texts[added], sides[added], SingledOut(beyond, "beyond the axes", INK))
        )
    if singled_out:
        marks.append(_marks(cloud, view, indices, texts[: len(indices)], sides[: len(indices)], singled_out))
    plot = on_view(view, [*traces, *marks])
    if len(view.axes) == 3:
        plot.update_layout(scene_annotations=_names_in_3d(cloud, view, np.r_[indices, beyond]))
    return plot


def _marks(cloud: Cloud, view: View, indices: Ints, texts: list[str], sides: list[str], look: SingledOut) -> Any:
    """Marks with names. One that is not where its row is has an open shape, which in 2D points to the row."""
    offsets = view.points[indices] - view.at_edge(indices).clip(*view.ranges)
    is_flat = len(view.axes) == 2
    plain_symbol = look.symbol if is_flat or look.symbol != "x" else "diamond"
    symbols = [_arrow(offset) if is_flat else "square-open" for offset in offsets]
    is_beyond = view.is_beyond(indices).any(axis=1)
    marker = {"symbol": np.where(is_beyond, symbols, plain_symbol).tolist()} if is_beyond.any() else {}
    words = {"mode": "markers+text", "text": texts, "textposition": sides}
    hover = identified(cloud, indices)
    hover["hovertext"] = [words + _values(view, i) for words, i in zip(hover["hovertext"], indices, strict=True)]
    return dots(view.at_edge(indices), look.name, look.colour, 10, look.symbol, marker=marker, **words, **hover)


def _arrow(offset: Floats) -> str:
    across, up = np.sign(offset).astype(int)
    return f"triangle-{[['', 'up', 'down'], ['right', 'ne', 'se'], ['left', 'nw', 'sw']][across][up] or 'up'}-open"


def _values(view: View, index: int) -> str:
    """The values of a row that are off their axes, each on a line of its own."""
    axes = np.flatnonzero(view.is_beyond(np.array([index]))[0]).tolist()
    values = (f"{shortened(view.axes[k], most=24)}: {number(view.in_units(k, view.points[index, k]))}" for k in axes)
    return "".join(f"<br>{plain(value)}" for value in values)


def _names(cloud: Cloud, view: View, indices: Ints) -> tuple[list[str], list[str]]:
    """The text beside each mark, and its side. The rows beyond the axes are named first, as far as there is room."""
    texts, sides = [""] * len(indices), [ABOVE] * len(indices)
    if len(view.axes) == 3:
        return texts, sides
    places = _shares_of_the_axes(view, indices)
    placer = NamePlacer(places)
    for k in np.argsort(~view.is_beyond(indices).any(axis=1), kind="stable")[:_MOST_TRIED].tolist():
        text = plain(cloud.short_name(indices[k])) + _values(view, indices[k])
        if side := placer.place(k, text, may_cover=k < _ALWAYS_NAMED or "<br>" in text):
            texts[k], sides[k] = text, side
    return texts, sides


def _names_in_3d(cloud: Cloud, view: View, indices: Ints) -> list[dict[str, Any]]:
    """The first names, as notes that lie over the scene. Text within it would be hidden behind marks and solids."""
    places = view.at_edge(indices[: len(_LEADERS)])
    for axis in (axis for axis, letter in enumerate("xyz") if letter in view.logs):
        places[:, axis] = np.log10(places[:, axis])
    look = {"arrowcolor": COLOURS["out"], "arrowwidth": 1, "arrowhead": 0, "standoff": 4}
    return [
        {
            "x": x,
            "y": y,
            "z": z,
            "ax": across,
            "ay": down,
            "text": plain(cloud.short_name(row)) + _values(view, row),
            **look,
        }
        for row, (x, y, z), (across, down) in zip(indices, places.tolist(), _LEADERS, strict=False)
    ]


def _shares_of_the_axes(view: View, indices: Ints) -> Floats:
    scale = [np.log if letter in view.logs else np.asarray for letter in "xyz"[: len(view.axes)]]
    (low, high), places = (
        np.column_stack([transform(values) for transform, values in zip(scale, points.T, strict=True)])
        for points in (view.ranges, view.at_edge(indices))
    )
    return (places - low) / np.where(high > low, high - low, 1)


def group_look(k: int) -> tuple[str, str]:
    return GROUP_COLOURS[k % len(GROUP_COLOURS)], GROUP_SYMBOLS[k % len(GROUP_SYMBOLS)]
