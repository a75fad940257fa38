"""Marks for rows: which row each is, and the names of those that are singled out."""

from typing import Any

import numpy as np

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, GROUP_COLOURS, GROUP_SYMBOLS
from depthviz.plots.parts import dots, plain
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import shortened

_MOST_NAMED = 15


def identified(cloud: Cloud, indices: Ints) -> dict[str, Any]:
    return {
        "customdata": indices.tolist(),
        "hovertext": [plain(cloud.describe(i)) for i in indices],
        "hoverinfo": "text",
    }


def _side(position: Floats, marks: Floats) -> str:
    """The side on which a name covers no other mark, if there is one. Places are shares of the figure."""
    across, up = (marks - position).T
    inward, beside = (across, "middle right") if position[0] < 0.5 else (-across, "middle left")
    covered = {
        "top center": (np.abs(across) < 0.08) & (up > 0) & (up < 0.15),
        beside: (np.abs(up) < 0.04) & (inward > 0.02) & (inward < 0.15),
    }
    return next((side for side, hit in covered.items() if not hit.any()), "top center")


def named(cloud: Cloud, view: View, indices: Ints, name: str) -> object:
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
        is_named = free and label not in texts
        texts.append(label if is_named else "")
    text: dict[str, Any] = {
        "mode": "markers+text",
        "text": texts,
        "textposition": "top center",
    }
    if points.shape[1] == 2:
        positions = (points[indices] - low) / size
        sides = [
            _side(position, positions) if label else "top center"
            for position, label in zip(positions, texts, strict=True)
        ]
        text |= {"cliponaxis": False, "textposition": sides}
    return dots(shown[indices], name, COLOURS["dropped"], 10, "x", **text, **identified(cloud, indices))


def group_look(k: int) -> tuple[str, str]:
    return GROUP_COLOURS[k % len(GROUP_COLOURS)], GROUP_SYMBOLS[k % len(GROUP_SYMBOLS)]
