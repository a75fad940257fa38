"""The bands of a depth: exact polygons for halfspace depth, traced ones for the others, and hulls in 3D."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.planning.table_depths import table_depths
from depthviz.summaries.regions import Regions
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.whitening import principal_axes_about_mean

USUAL_SHARES = (0.9, 0.7, 0.5, 0.3, 0.1)  # of the rows, within each band
_STEPS = 30  # a grid's lines along an axis: so many evenly spaced, and as many again by the rows' quantiles
_MARGIN = 0.25  # of an axis, beyond the rows, which leaves room for an ellipse through the outermost
_FLAT = 1e-9  # of a cloud's length; one that is thinner lies on a line but for rounding


class Band(NamedTuple):
    """The places whose depth is at least a level. The rows inside are just those that reach it."""

    level: float
    name: str  # of the level
    share: float  # of the rows
    outlines: list[Floats]  # closed; the outline of a hole runs clockwise


def level_holding(depths: Floats, share: float) -> float:
    """The greatest depth that at least this share of the rows reach."""
    return float(np.sort(depths)[-max(1, math.ceil(round(share * len(depths), 9)))])


def exact_bands(points: Floats, depths: Floats, levels: Sequence[float], workers: Workers) -> list[Band]:
    """The regions of halfspace depth. `depths` are the rows' own."""
    regions = Regions(points, workers.report)
    bands = []
    for level in levels:
        count = regions.count_for(level)
        share = float(np.mean(np.rint(depths * len(points)) >= count))
        corners = regions.at(count)
        bands.append(Band(level, f"{count:,}/{regions.n:,}", share, [corners] if len(corners) else []))
    return bands


class Surface(NamedTuple):
    """A depth as a surface of triangles, whose corners are the rows and the nodes of a grid between them."""

    places: Floats
    heights: Floats
    triangles: Ints  # anticlockwise
    points: Floats  # all rows, with those that are too far off to be corners
    depths: Floats  # of all rows

    def band(self, level: float) -> Band:
        # Halfway to the next height below, so that no row lies on an outline.
        below = self.heights[self.heights < level].max(initial=-np.inf)
        threshold = level / 2 + below / 2 if np.isfinite(below) else level
        outlines = (
            _outlines(self, threshold) if level > self.depths.min() or self._falls_below(level) else [self._hull()]
        )
        return Band(level, f"{level:.3g}", float(np.mean(self.depths >= level)), outlines)

    def _falls_below(self, level: float) -> bool:
        return bool(np.any(np.isfinite(self.heights) & (self.heights < level - abs(level) * _FLAT)))

    def _hull(self) -> Floats:
        return Regions(self.points).at(1)


def surface_of(points: Floats, kind: str, depths: Floats, is_shown: Mask, workers: Workers) -> Surface:
    """Measure a depth around the shown rows. The grid lies in whitened coordinates, so it suits thin clouds."""
    from scipy.spatial import Delaunay

    rows, firsts = np.unique(points[is_shown], axis=0, return_index=True)
    centre, units = np.median(rows, axis=0), np.maximum(np.ptp(rows, axis=0), np.finfo(float).tiny)
    axes = principal_axes_about_mean((rows - centre) / units)
    if len(rows) < 3 or axes.widths[1] <= _FLAT * axes.widths[0]:
        raise InputError("There are no contours, because the rows lie on one line.")
    whitening = axes.whitening(flat_below=0) * [1, np.sign(np.linalg.det(axes.directions))]
    white = (rows - centre) / units @ whitening
    grid = np.stack(np.meshgrid(*map(_grid_lines, white.T)), axis=-1)
    nodes = grid.reshape(-1, 2) @ np.linalg.inv(whitening) * units + centre
    at_nodes = DEPTHS[kind].as_if_a_row(table_depths(points, workers, at=nodes, kind=kind).values, *points.shape)
    rim = np.ones(grid.shape[:2], bool)
    rim[1:-1, 1:-1] = False
    at_nodes[rim.ravel()] = -np.inf  # so that every outline closes
    triangles = Delaunay(np.r_[white, grid.reshape(-1, 2)]).simplices
    return Surface(np.r_[rows, nodes], np.r_[depths[is_shown][firsts], at_nodes], triangles, points, depths)


def _grid_lines(values: Floats) -> Floats:
    """Places along an axis: closer where the rows are, but never at one, since a counted depth jumps there."""
    margin = _MARGIN * np.ptp(values)
    quantiles = np.quantile(values, np.linspace(0, 1, _STEPS), method="nearest")
    lines = np.unique(np.r_[np.linspace(values.min() - margin, values.max() + margin, _STEPS), quantiles].round(9))
    return lines[:-1] * 0.618 + lines[1:] * 0.382  # off the middle, where rounded data would have rows


def _outlines(surface: Surface, threshold: float) -> list[Floats]:
    """Trace where a surface crosses a height, keeping the higher ground on the left."""
    is_high = surface.heights[surface.triangles] >= threshold
    crossed = is_high.any(axis=1) & ~is_high.all(axis=1)
    onward = {}  # from the side by which an outline enters a triangle to that by which it leaves, each as (high, low)
    for corners, high in zip(surface.triangles[crossed].tolist(), is_high[crossed].tolist(), strict=True):
        falls = next((corners[k - 1], corners[k]) for k in range(3) if high[k - 1] and not high[k])
        onward[falls] = next((corners[k], corners[k - 1]) for k in range(3) if high[k] and not high[k - 1])
    outlines = []
    while onward:
        sides = [next(iter(onward))]
        while sides[-1] in onward:
            sides.append(onward.pop(sides[-1]))
        inside, outside = np.array(sides[:-1]).T
        share = (surface.heights[inside] - threshold) / (surface.heights[inside] - surface.heights[outside])
        outlines.append(surface.places[inside] + share[:, None] * (surface.places[outside] - surface.places[inside]))
    return outlines


def hull_of(points: Floats) -> Floats | None:
    """The triangles, (faces, 3, 3), of the hull of 3D points; None if that is flat."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return points[ConvexHull((points - points[0]) / np.maximum(np.ptp(points, axis=0), 1e-300)).simplices]
    except QhullError:
        return None
