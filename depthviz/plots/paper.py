"""The reproduced experiments."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.experiments.reproduce import time_slope
from depthviz.plots.palette import COLOURS
from depthviz.plots.parts import dots, figure, line

Part = dict[str, Any]
_METHODS = {
    "enumeration": (COLOURS["out"], "square"),
    "sweep": (COLOURS["theory"], "diamond"),
    "adaptive": (COLOURS["active"], "circle"),
}


def times(sizes: Sequence[Part]) -> go.Figure:
    ns = [part["n"] for part in sizes]
    traces = [
        line(
            ns,
            [part["seconds"][method] for part in sizes],
            f"{method}{'' if method == 'adaptive' else ' (scaled up)'}, slope {time_slope(list(sizes), method):.1f}",
            colour,
            mode="lines+markers",
            marker={"symbol": symbol},
        )
        for method, (colour, symbol) in _METHODS.items()
    ]
    return figure(
        ["points, n", "seconds"],
        traces,
        "xy",
        xaxis={"tickvals": [ns[0], ns[len(ns) // 2], ns[-1]], "tickformat": ",d"},
    )


def pulls(part: Part) -> go.Figure:
    x = part["inverse_square_gaps"]
    traces = [
        dots(np.c_[x, part["mean_cost"]], "a point", COLOURS["active"], 5),
        line([min(x), max(x)], [part["exact_cost"]] * 2, "one exact depth", COLOURS["out"], "dash"),
    ]
    return figure(["Δ⁻², one over the squared gap", "mean cost, in tests"], traces, "xy")


def gaps(sizes: Sequence[Part]) -> go.Figure:
    traces = [
        line(
            part["gap_quantiles"],
            np.linspace(0, 1, len(part["gap_quantiles"])),
            f"n = {part['n']:,}",
            COLOURS["active"],
            dash,
        )
        for part, dash in ((sizes[0], "dot"), (sizes[-1], "solid"))
    ]
    return figure(["gap Δ", "share of gaps up to Δ"], traces)
