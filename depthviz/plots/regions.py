"""The cloud by its depth: shading, contours and the bagplot."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK
from depthviz.plots.parts import dots, faded, line, mark_size, outline, shaded
from depthviz.plots.row_marks import SingledOut, identified, rows_on_view
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.contours import Band
from depthviz.summaries.hulls import triangles_of
from depthviz.support.arrays import Floats, Ints

_MOST_OUTSIDE = 1000  # rows beyond a fence that are drawn as such
_SOFT_LIGHT = {"ambient": 0.85, "diffuse": 0.35, "specular": 0}  # so that a solid keeps its colour in the legend
_DENSE = 400  # rows; more would hide a band that lay beneath them


def depth_cloud(
    cloud: Cloud,
    view: View,
    depths: Floats,
    name: str,
    drawn: Ints,
    *,
    bands: Sequence[Band] = (),
    bold: Band | None = None,
) -> go.Figure:
    """The rows shaded by their depth, with any bands. A band takes the colour that its level has among the rows."""
    order = view.within(drawn[np.argsort(depths[drawn], kind="stable")])
    trace = shaded(view.points[order], depths[order], name, DEPTH_SCALE, **identified(cloud, order))
    low, high = depths[drawn].min(), depths[drawn].max()
    trace.marker.update(cmin=low, cmax=high)
    is_flat, is_dense = len(view.axes) == 2, len(order) > _DENSE
    shallowest_first = sorted(
        {band.name: band for band in [*bands, *filter(None, [bold])]}.values(), key=lambda band: band.level
    )
    if bands and is_dense and is_flat:
        is_outside = depths[order] < shallowest_first[0].level
        edge = {"color": COLOURS["out"], "width": np.where(is_outside, 1, 0)}
        trace.marker.update(size=np.where(is_outside, 6, 3), opacity=np.where(is_outside, 1, 0.55), line=edge)
    shapes = []
    for band in shallowest_first if is_flat else shallowest_first[::-1]:
        colour = sample_colorscale(DEPTH_SCALE, [float(np.clip((band.level - low) / (high - low or 1), 0, 1))])[0]
        title = f"{band.share:.0%} of rows: ≥ {band.name}" if band.outlines else f"nowhere ≥ {band.name}"
        if is_flat:
            shapes.append(_filled(band, title, colour, is_bold=band is bold, is_on_top=is_dense))
        else:
            corners = np.vstack([np.zeros((0, 3)), *band.outlines])
            shapes.append(solid(corners[triangles_of(corners)], title, colour, 0.35 if band is bold else 0.14))
    # Keys of one size would all be thick lines, which hide the bands' colours and the bold one.
    return rows_on_view(cloud, view, [trace, *shapes]).update_layout(legend_itemsizing="trace")


def _filled(band: Band, title: str, colour: str, *, is_bold: bool, is_on_top: bool) -> go.Scatter:
    closed = (np.vstack([outline, outline[:1], [[np.nan] * 2]]) for outline in band.outlines)
    x, y = np.vstack([np.zeros((0, 2)), *closed])[:-1].T
    look: dict[str, Any] = {
        "fill": "toself",
        "fillcolor": colour.replace("rgb", "rgba").replace(")", ", 0.3)"),
        "mode": "markers" if len(x) == 2 else "lines",
        "width": 2.5 if is_bold else 0.8,
        "zorder": 1 if is_on_top else -1,
    }
    return line(x, y, title, INK, hoverinfo="skip", **look)


def solid(triangles: Floats, name: str, colour: str, opacity: float) -> go.Mesh3d | go.Scatter3d:
    """A see-through solid. A segment or a point, which is one triangle without area, is drawn as such."""
    coordinates = dict(zip("xyz", triangles.reshape(-1, 3).T, strict=True))
    if len(triangles) == 1 and (triangles[0, 1] == triangles[0, 2]).all():
        return dots(triangles[0, :2], name, colour, 12, mode="lines+markers", line={"color": colour, "width": 8})
    corners = dict(zip("ijk", np.arange(3 * len(triangles)).reshape(-1, 3).T, strict=True))
    look = {"color": colour, "opacity": opacity, "flatshading": True, "lighting": _SOFT_LIGHT}
    return go.Mesh3d(**coordinates, **corners, **look, name=name, showlegend=True, hoverinfo="skip")


def bag(cloud: Cloud, view: View, plot: Bagplot, drawn: Ints, *, fence: bool) -> go.Figure:
    inner, outer = DEPTH_SCALE[3], DEPTH_SCALE[2]
    has_fence = fence and len(plot.fence)
    if len(view.axes) == 3:
        regions = [solid(plot.bag, "bag", inner, 0.35), solid(plot.loop, "loop", outer, 0.1)]
        regions += [solid(plot.fence, "fence", COLOURS["out"], 0.1)] if has_fence else []
    else:
        regions = [
            outline(plot.loop, "loop", outer, width=1, fill="toself", fillcolor=faded(outer, 0.12)),
            outline(plot.bag, "bag", inner, fill="toself", fillcolor=faded(inner, 0.3)),
        ]
        regions += [outline(plot.fence, "fence", COLOURS["out"], dash="dash")] if has_fence else []
    median = dots(plot.median[None], "Tukey median", COLOURS["answer"], 16, "star")
    within = plain_rows(cloud, view, np.setdiff1d(drawn, plot.flagged))
    beyond = SingledOut(plot.flagged[:_MOST_OUTSIDE], "beyond the fence")
    return rows_on_view(cloud, view, [*regions, within, median], beyond)


def plain_rows(cloud: Cloud, view: View, drawn: Ints) -> Any:
    shown = view.within(drawn)
    return dots(view.points[shown], None, COLOURS["out"], mark_size(view, len(drawn)) * 0.8, **identified(cloud, shown))
