"""What the figures share. Text colour is left to the page, so that one figure serves both themes."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas  # noqa: F401  (else Plotly could meet it half imported by another thread)
import plotly.graph_objects as go

from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS
from depthviz.support.arrays import Array, Floats
from depthviz.support.wording import number

GRID = "rgba(140, 147, 157, 0.22)"
# WebGL has few symbols, and its x is an emoji that not every font has.
_SYMBOLS_IN_3D = {"x": "diamond", "star": "diamond", "triangle-up": "diamond", "triangle-down": "circle-open"}
_SYMBOLS_IN_3D |= {"pentagon": "square-open", "hourglass": "diamond-open"}
# A low box that is seen from near fills a wide panel, and its axes' titles still fit.
_BOX = {"aspectmode": "manual", "aspectratio": {"x": 1.25, "y": 1.25, "z": 1}}
_CAMERA = {"eye": {"x": 0.95, "y": -1.85, "z": 0.5}, "center": {"x": -0.06, "y": -0.03, "z": -0.12}}


def plain(text: str) -> str:
    """Text that Plotly shows as typed, though it would read tags, entities and templates."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def faded(colour: str, opacity: float) -> str:
    red, green, blue = (int(colour[k : k + 2], 16) for k in (1, 3, 5))
    return f"rgba({red}, {green}, {blue}, {opacity})"


def figure(axes: Sequence[str], traces: Sequence[Any], logs: str = "", **layout: Any) -> go.Figure:
    """Two or three axes with plain-text titles. `logs` names those on a log scale, as in "xy"."""
    styled = {
        f"{letter}axis": {
            "title": {"text": plain(title)},
            "gridcolor": GRID if len(axes) < 3 else COLOURS["out"],  # WebGL draws a see-through grey as white
            "zeroline": False,
            "exponentformat": "power" if letter in logs else "e",
            **({"type": "log", "dtick": _decades_a_tick(traces, letter)} if letter in logs else {}),
            **(
                {"showbackground": False, "nticks": 5}
                if len(axes) == 3
                else {"automargin": True, "ticklabelstandoff": 5}
            ),
        }
        for letter, title in zip("xyz", axes, strict=False)
    }
    placed = {"scene": {**styled, **_BOX, "camera": _CAMERA}} if len(axes) == 3 else styled
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "itemsizing": "constant"}
    base = {"template": "none", "margin": {"l": 10, "r": 10, "t": 10, "b": 10}, "legend": legend, "showlegend": True}
    return go.Figure(list(traces), {**base, **placed, "hovermode": "closest"}).update_layout(**layout)


def _decades_a_tick(traces: Sequence[Any], letter: str) -> int | None:
    """The step of a log axis. None leaves it to Plotly, where whole decades might give the axis no number."""
    values = np.concatenate([np.zeros(0), *(np.asarray(trace[letter], float) for trace in traces)])
    logs = np.log10(values[(values > 0) & np.isfinite(values)])
    span = np.ptp(logs) if len(logs) else 0
    return int(span // 6) + 1 if span >= 2 else None


def on_view(view: View, traces: Sequence[Any]) -> go.Figure:
    """A figure on a view's axes. No fence or ellipse may stretch them past the marks of rows that are beyond."""
    plot = figure(view.axes, traces, view.logs)
    everyone = np.arange(len(view.points))
    is_beyond = view.is_beyond(everyone)
    for k, letter in enumerate("xyz"[: len(view.axes)]):
        axis = (plot.layout.scene if len(view.axes) == 3 else plot.layout)[f"{letter}axis"]
        if letter in view.logs:  # a cloud may span less than a decade, so the ticks are left to Plotly
            axis.update(dtick=None, exponentformat="SI")
        if is_beyond[:, k].any():
            axis.update(range=view.limits[:, k])
        if k in view.log_columns:
            axis.update(log_ticks(*view.ranges[:, k]))
    if view.is_scan:
        sides = np.ptp(view.at_edge(view.drawable(everyone)), axis=0)
        ratios = dict(zip("xyz", np.maximum(1.7 * sides / (np.linalg.norm(sides) or 1), 0.01), strict=True))
        plot.update_layout(scene_aspectmode="manual", scene_aspectratio=ratios, scene_camera_center_z=0)
    return plot


def log_ticks(low: float, high: float) -> dict[str, list[Any]]:
    """Ticks in the original units, for an axis of logarithms. They reach past its ends, for a fence or an ellipse."""
    span = high - low
    factors = [1] if span > 3 else [1, 2, 5] if span > 1 else [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9]
    stride = max(1, int(span // 8) + 1)
    powers = range(max(int(low - span - 1) // stride * stride, -300), min(int(high + span + 2), 300), stride)
    values = [factor * 10.0**power for power in powers for factor in factors]
    return {"tickvals": np.log10(values).tolist(), "ticktext": [number(value) for value in values]}


def mark_size(view: View, count: int) -> float:
    return dot_size(count) * (0.7 if view.is_scan else 1)


def dots(points: Floats, name: str | None, colour: Any, size: float = 6, symbol: Any = "circle", **more: Any) -> Any:
    """Markers in 2D or 3D. A `name` of None stays out of the legend."""
    in_3d = points.shape[1] == 3
    if in_3d:
        symbol = _SYMBOLS_IN_3D.get(symbol, symbol)
        size *= 0.45 if symbol == "diamond" else 0.55  # WebGL draws markers about twice as large
    marker = {"color": colour, "size": size, "symbol": symbol, **more.pop("marker", {})}
    options = {"mode": "markers", "name": plain(name or ""), "showlegend": name is not None, "marker": marker, **more}
    return (go.Scatter3d if in_3d else go.Scatter)(**dict(zip("xyz", points.T, strict=False)), **options)


def shaded(points: Floats, values: Array, title: str, scale: list[str], **more: Any) -> Any:
    bar = {"title": {"text": title, "side": "right"}, "thickness": 10, "outlinewidth": 0, "len": 0.85}
    return dots(points, None, values, dot_size(len(points)), marker={"colorscale": scale, "colorbar": bar}, **more)


def line(x: Any, y: Any, name: str | None, colour: str, dash: str = "solid", **more: Any) -> go.Scatter:
    style = {"color": colour, "dash": dash, "width": more.pop("width", 2)}
    return go.Scatter(x=x, y=y, name=name, showlegend=name is not None, line=style, **{"mode": "lines", **more})


def outline(corners: Floats, name: str | None, colour: str, **more: Any) -> go.Scatter:
    x, y = np.vstack([corners, corners[:1]]).T
    return line(x, y, name, colour, hoverinfo="skip", **more)


def whiskers(
    x: Array, low: Array, high: Array, name: str, colour: str = COLOURS["active"], width: float = 1
) -> go.Scatter:
    pause = np.full(len(x), np.nan)
    return line(
        np.c_[x, x, pause].ravel(), np.c_[low, high, pause].ravel(), name, colour, width=width, hoverinfo="skip"
    )


def dot_size(count: int) -> float:
    return float(np.clip(30 / max(count, 1) ** 0.25, 3.5, 9))
