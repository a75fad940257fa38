"""The cloud by its depth: shading, contours, hulls and the bagplot."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS, DEPTH_SCALE, INK
from depthviz.plots.parts import dots, faded, line, mark_size, outline, shaded
from depthviz.plots.row_marks import SingledOut, identified, rows_on_view
from depthviz.summaries.bagplot import Bagplot
from depthviz.summaries.contours import Band
from depthviz.support.arrays import Floats, Ints

_MOST_OUTSIDE = 1000  # rows beyond a fence that are drawn as such
_DENSE = 400  # rows; more would hide a band that lay beneath them


def depth_cloud(
    cloud: Cloud, view: View, depths: Floats, name: str, drawn: Ints, more: Sequence[Any] = ()
) -> go.Figure:
    """The rows shaded by their depth, with any bands or hulls."""
    order = view.within(drawn[np.argsort(depths[drawn], kind="stable")])
    trace = shaded(view.points[order], depths[order], name, DEPTH_SCALE, **identified(cloud, order))
    trace.marker.update(cmin=depths[drawn].min(), cmax=depths[drawn].max())
    if more and len(order) > _DENSE and len(view.axes) == 2:
        trace.marker.update(size=3, opacity=0.55)
    # Keys of one size would all be thick lines, which hide the bands' colours and the bold one.
    return rows_on_view(cloud, view, [trace, *more]).update_layout(legend_itemsizing="trace")


def filled_bands(bands: Sequence[Band], depths: Floats, *, bold: Band | None = None) -> list[go.Scatter]:
    """Each band in the colour that its level has among the rows' `depths`, the shallowest first."""
    from plotly.colors import sample_colorscale

    traces = []
    for band in sorted(
        {band.name: band for band in [*bands, *([bold] if bold else [])]}.values(), key=lambda band: band.level
    ):
        shade = np.clip((band.level - depths.min()) / (np.ptp(depths) or 1), 0, 1)
        colour = sample_colorscale(DEPTH_SCALE, [float(shade)])[0]
        x, y = np.vstack([np.zeros((0, 2)), *(np.vstack([own, own[:1], [[np.nan] * 2]]) for own in band.outlines)])[
            :-1
        ].T
        look = {
            "fill": "toself",
            "fillcolor": colour.replace("rgb", "rgba").replace(")", ", 0.3)"),
            "mode": "markers" if len(x) == 2 else "lines",
            "width": 2.5 if band is bold else 0.8,
            "zorder": 1 if len(depths) > _DENSE else -1,
        }
        name = f"{band.share:.0%} of rows: ≥ {band.name}" if band.outlines else f"nowhere ≥ {band.name}"
        traces.append(line(x, y, name, INK, hoverinfo="skip", **look))
    return traces


def hulls(faces: Mapping[str, Floats]) -> list[go.Mesh3d]:
    """Solid hulls. The inner one comes first."""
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
    within = plain_rows(cloud, view, np.setdiff1d(drawn, plot.flagged))
    beyond = SingledOut(plot.flagged[:_MOST_OUTSIDE], "beyond the fence")
    return rows_on_view(cloud, view, [*regions, within, median], beyond)


def plain_rows(cloud: Cloud, view: View, drawn: Ints) -> Any:
    shown = view.within(drawn)
    return dots(view.points[shown], None, COLOURS["out"], mark_size(view, len(drawn)) * 0.8, **identified(cloud, shown))
