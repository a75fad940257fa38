"""The cloud by its depth: shading, contours, hulls and the bagplot."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, DEPTH_SCALE
from depthviz.plots.parts import dots, faded, mark_size, on_view, outline, shaded
from depthviz.plots.row_marks import identified, named
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.contours import ExactContours, GridContours
from depthviz.support.arrays import Floats, Ints

_MOST_OUTSIDE = 1000  # rows beyond a fence that are drawn as such
_DASHES = ["dot", "dash", "longdash", "dashdot", "solid"]


def depth_cloud(cloud: Cloud, view: View, depths: Floats, name: str, drawn: Ints) -> go.Figure:
    order = drawn[np.argsort(depths[drawn], kind="stable")]
    trace = shaded(view.within(view.points[order]), depths[order], name, DEPTH_SCALE, **identified(cloud, order))
    return on_view(view, [trace])


def contour_lines(contours: ExactContours | GridContours, levels: Sequence[float]) -> list[Any]:
    """Thin lines, coloured from shallow to deep."""
    from plotly.colors import sample_colorscale

    rising = sorted({contours.name(level): level for level in levels}.values())
    colours = sample_colorscale(DEPTH_SCALE, np.linspace(0, 1, len(rising)).tolist())
    return [
        contour_line(contours, level, colour, dash=_DASHES[k % len(_DASHES)], width=1.5)
        for k, (level, colour) in enumerate(zip(rising, colours, strict=True))
    ]


def contour_line(contours: ExactContours | GridContours, level: float, colour: str, *, dash: str, width: float) -> Any:
    name = f"depth {contours.name(level)}"
    if isinstance(contours, ExactContours):
        corners = contours.regions.at(contours.regions.count_for(level))
        mode = "markers" if len(corners) == 1 else "lines"
        name = name if len(corners) else f"{name} (empty)"
        return outline(corners, name, colour, dash=dash, width=width, mode=mode, legendrank=level)
    return go.Contour(
        x=contours.x,
        y=contours.y,
        z=contours.heights,
        contours={"type": "constraint", "operation": "=", "value": level},
        line={"color": colour, "dash": dash, "width": width, "smoothing": 0},
        name=name,
        showlegend=True,
        legendrank=level,
        hoverinfo="skip",
    )


def hulls(faces: Mapping[str, Floats]) -> list[go.Mesh3d]:
    """The inner hull comes first."""
    looks = [(DEPTH_SCALE[3], 0.6), (DEPTH_SCALE[1], 0.2)]
    return [_solid(triangles, name, *look) for (name, triangles), look in zip(faces.items(), looks, strict=False)]


def _solid(triangles: Floats, name: str, colour: str, opacity: float) -> go.Mesh3d:
    corners = dict(zip("ijk", np.arange(3 * len(triangles)).reshape(-1, 3).T, strict=True))
    coordinates = dict(zip("xyz", triangles.reshape(-1, 3).T, strict=True))
    look = {"color": colour, "opacity": opacity, "flatshading": True}
    return go.Mesh3d(**coordinates, **corners, **look, name=name, showlegend=True, hoverinfo="skip")


def bag(cloud: Cloud, view: View, plot: Bagplot, drawn: Ints, *, fence: bool) -> go.Figure:
    inner, outer = DEPTH_SCALE[3], DEPTH_SCALE[2]
    if plot.loop is None:
        regions = [_solid(plot.bag, "bag (deeper half)", inner, 0.45)]
        regions += [_solid(plot.fence, "fence", COLOURS["out"], 0.12)] if fence else []
        median = dots(plot.median[None], "deepest row", COLOURS["answer"], 16, "diamond")
    else:
        regions = [
            outline(plot.loop, "loop", outer, width=1, fill="toself", fillcolor=faded(outer, 0.12)),
            outline(plot.bag, "bag (deeper half)", inner, fill="toself", fillcolor=faded(inner, 0.3)),
        ]
        regions += [outline(plot.fence, "fence", COLOURS["out"], dash="dash")] if fence else []
        median = dots(plot.median[None], "Tukey median", COLOURS["answer"], 16, "star")
    within = plain_rows(cloud, view, np.setdiff1d(drawn, plot.outside))
    return on_view(
        view, [*regions, within, median, named(cloud, view, plot.outside[:_MOST_OUTSIDE], "beyond the fence")]
    )


def plain_rows(cloud: Cloud, view: View, drawn: Ints) -> Any:
    size = mark_size(view, len(drawn)) * 0.8
    return dots(view.within(view.points[drawn]), None, COLOURS["out"], size, **identified(cloud, drawn))
