"""The bands of a depth: exact regions for halfspace depth, and for the others traced ones or, in 3D, hulls."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.planning.table_depths import table_depths
from depthviz.summaries.regions import count_for, regions_of, rows_for_regions
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.whitening import principal_axes_about_mean

_USUAL_SHARES = {2: (0.9, 0.7, 0.5, 0.3, 0.1), 3: (0.9, 0.5, 0.1)}  # of the rows in each band; more solids would blur
_STEPS = 30  # a grid's lines along an axis: so many evenly spaced, and as many again by the rows' quantiles
_MARGINS = (0.25, 0.5, 1, 2, 4)  # of an axis, beyond the rows; the first that holds every band is taken
_FLAT = 1e-9  # of a cloud's length; one that is thinner lies on a line but for rounding


class Band(NamedTuple):
    """The places whose depth is at least a level. The rows inside are just those that reach it."""

    level: float
    name: str  # of the level
    share: float  # of the rows
    outlines: list[Floats]  # closed; the outline of a hole runs clockwise. In 3D, points whose hull it is.


def level_holding(depths: Floats, share: float) -> float:
    """The greatest depth that at least this share of the rows reach."""
    return float(np.sort(depths)[-max(1, math.ceil(round(share * len(depths), 9)))])


def usual_levels(depths: Floats, d: int) -> list[float]:
    return [level_holding(depths, share) for share in _USUAL_SHARES[d]]


class ExactRegions(NamedTuple):
    """The regions of halfspace depth."""

    points: Floats
    depths: Floats  # of the rows

    def bands(self, levels: Sequence[float], workers: Workers) -> list[Band]:
        n = len(self.points)
        counts = [count_for(level, n) for level in levels]
        regions = regions_of(self.points, workers.report).at_each(counts)
        return [
            Band(
                level,
                f"{count:,}/{n:,}",
                float(np.mean(np.rint(self.depths * n) >= count)),
                [corners] * bool(len(corners)),
            )
            for level, count, corners in zip(levels, counts, regions, strict=True)
        ]


class Hulls(NamedTuple):
    """The hulls of the rows that reach a depth, which stand for its regions in 3D."""

    places: Floats  # of the shown rows, as they are drawn
    heights: Floats  # their depths
    depths: Floats  # of all rows

    def bands(self, levels: Sequence[float], workers: Workers) -> list[Band]:
        inside = [self.places[self.heights >= level] for level in levels]
        return [
            Band(level, f"{level:.3g}", float(np.mean(self.depths >= level)), [rows] * bool(len(rows)))
            for level, rows in zip(levels, inside, strict=True)
        ]


class Surface(NamedTuple):
    """A depth as a surface of triangles, whose corners are the rows and the nodes of a grid between them."""

    places: Floats
    heights: Floats
    triangles: Ints  # anticlockwise
    rim: Ints  # the places at the grid's edge
    points: Floats  # all rows, with those that are too far off to be corners
    depths: Floats  # of all rows

    def bands(self, levels: Sequence[float], workers: Workers) -> list[Band]:
        return [self._band(level) for level in levels]

    def _band(self, level: float) -> Band:
        # Halfway to the next height below, so that no row lies on an outline.
        below = self.heights[self.heights < level].max(initial=-np.inf)
        threshold = level / 2 + below / 2 if np.isfinite(below) else level
        outlines = (
            _outlines(self, threshold) if level > self.depths.min() or self._falls_below(level) else [self._hull()]
        )
        return Band(level, f"{level:.3g}", float(np.mean(self.depths >= level)), outlines)

    def _falls_below(self, level: float) -> bool:
        return bool(np.any(self.heights < level - abs(level) * _FLAT))

    def _hull(self) -> Floats:
        return regions_of(self.points).at(1)


class Tracer(NamedTuple):
    """What gives a depth's bands, with the rows that they are the bands of."""

    source: ExactRegions | Hulls | Surface
    rows: Ints


def tracer_of(
    points: Floats,
    kind: str,
    depths: Floats,
    workers: Workers,
    *,
    drawn: Floats,
    is_shown: Mask,
    least: float = math.inf,
) -> Tracer:
    """The one choice of bands, for pages and plots. `drawn` has the rows on a view's two or three axes.

    `least` is the lowest level that will be asked for, if that may be below every row's depth.
    """
    everyone = np.arange(len(points))
    if kind == "halfspace" and points.shape[1] <= 3:
        rows = rows_for_regions(points)
        sample_depths = depths if len(rows) == len(points) else table_depths(points[rows], workers, kind=kind).values
        return Tracer(ExactRegions(points[rows], sample_depths), rows)
    if points.shape[1] > 2:
        return Tracer(Hulls(drawn[is_shown], depths[is_shown], depths), everyone)
    return Tracer(_surface_of(points, kind, depths, workers, is_shown=is_shown, least=least), everyone)


def _surface_of(
    points: Floats, kind: str, depths: Floats, workers: Workers, *, is_shown: Mask, least: float
) -> Surface:
    """Measure a depth around the shown rows. The grid lies in whitened coordinates, so it suits thin clouds."""
    from scipy.spatial import Delaunay

    rows, firsts = np.unique(points[is_shown], axis=0, return_index=True)
    centre, units = np.median(rows, axis=0), np.maximum(np.ptp(rows, axis=0), np.finfo(float).tiny)
    axes = principal_axes_about_mean((rows - centre) / units)
    if len(rows) < 3 or axes.widths[1] <= _FLAT * axes.widths[0]:
        raise InputError("There are no contours, because the rows lie on one line.")
    whitening = axes.whitening(flat_below=0) * [1, np.sign(np.linalg.det(axes.directions))]
    white = (rows - centre) / units @ whitening

    def in_units(nodes: Floats) -> Floats:
        return nodes.reshape(-1, 2) @ np.linalg.inv(whitening) * units + centre

    def depths_at(nodes: Floats) -> Floats:
        return DEPTHS[kind].as_if_a_row(
            table_depths(points, workers, at=in_units(nodes), kind=kind).values, *points.shape
        )

    least = min(least, depths[is_shown].min())
    for margin in _MARGINS:
        grid = np.stack(np.meshgrid(*(_grid_lines(values, margin) for values in white.T)), axis=-1)
        is_rim = np.pad(np.zeros(np.subtract(grid.shape[:2], 2), bool), 1, constant_values=True)
        if depths_at(grid[is_rim]).max() <= least * (1 + _FLAT):
            break
    at_nodes = depths_at(grid)
    triangles = Delaunay(np.r_[white, grid.reshape(-1, 2)]).simplices
    return Surface(
        np.r_[rows, in_units(grid)],
        np.r_[depths[is_shown][firsts], at_nodes],
        triangles,
        len(rows) + np.flatnonzero(is_rim),
        points,
        depths,
    )


def _grid_lines(values: Floats, margin: float) -> Floats:
    """Places along an axis: closer where the rows are, but never at one, since a counted depth jumps there."""
    low, high = values.min() - margin * np.ptp(values), values.max() + margin * np.ptp(values)
    quantiles = np.quantile(values, np.linspace(0, 1, _STEPS), method="nearest")
    lines = np.unique(np.r_[np.linspace(low, high, _STEPS), quantiles].round(9))
    return lines[:-1] * 0.618 + lines[1:] * 0.382  # off the middle, where rounded data would have rows


def _outlines(surface: Surface, threshold: float) -> list[Floats]:
    """Trace where a surface crosses a height, keeping the higher ground on the left."""
    heights = surface.heights.copy()
    heights[surface.rim[heights[surface.rim] >= threshold]] = -np.inf  # so that every outline closes
    is_high = heights[surface.triangles] >= threshold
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
        share = (heights[inside] - threshold) / (heights[inside] - heights[outside])
        outlines.append(surface.places[inside] + share[:, None] * (surface.places[outside] - surface.places[inside]))
    return outlines
