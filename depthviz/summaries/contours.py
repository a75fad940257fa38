"""The contours of a depth: exact polygons for halfspace depth, a grid for the others, and hulls in 3D."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.planning.table_depths import table_depths
from depthviz.summaries.regions import Regions
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

USUAL_SHARES = (0.9, 0.7, 0.5, 0.3, 0.1)  # of the rows, within each contour
_STEPS = 36  # a grid's lines along an axis: so many evenly spaced, and as many again by the rows' quantiles
_MARGIN = 0.08  # of an axis, beyond the rows


def level_holding(depths: Floats, share: float) -> float:
    """The greatest depth that at least this share of the rows reach."""
    return float(np.sort(depths)[-max(1, math.ceil(round(share * len(depths), 9)))])


class ExactContours(NamedTuple):
    regions: Regions
    depths: Floats  # of the rows

    def name(self, level: float) -> str:
        return f"{self.regions.count_for(level):,}/{self.regions.n:,}"


class GridContours(NamedTuple):
    x: Floats
    y: Floats
    heights: Floats  # the depth at each node, with a row for each y
    depths: Floats  # as the grid has them at the rows

    def name(self, level: float) -> str:
        return f"{level:.3g}"


def contours_of(
    points: Floats, kind: str, depths: Floats, ranges: Floats, workers: Workers
) -> ExactContours | GridContours:
    """`ranges` holds the lowest and the highest corner of the picture."""
    from scipy.interpolate import RegularGridInterpolator

    if kind == "halfspace":
        return ExactContours(Regions(points), depths)
    x, y = (_nodes(column, *ends) for column, ends in zip(points.T, ranges.T, strict=True))
    nodes = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    heights = table_depths(points, workers, at=nodes, kind=kind).values.reshape(len(y), len(x))
    at_rows = RegularGridInterpolator((x, y), heights.T, bounds_error=False, fill_value=heights.min())(points)
    return GridContours(x, y, heights, at_rows)


def _nodes(values: Floats, low: float, high: float) -> Floats:
    """Closer where the rows are, and between their values, since a counted depth jumps at a row."""
    margin = _MARGIN * (high - low)
    quantiles = np.quantile(values, np.linspace(0, 1, _STEPS), method="nearest").clip(low, high)
    lines = np.unique(np.r_[np.linspace(low - margin, high + margin, _STEPS), quantiles])
    nodes = np.unique(lines[:-1] / 2 + lines[1:] / 2)
    if len(nodes) < 2:
        raise InputError("There are no contours, because a column has only one value.")
    return nodes


def hull_of(points: Floats) -> Floats | None:
    """The triangles, (faces, 3, 3), of the hull of 3D points; None if that is flat."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return points[ConvexHull((points - points[0]) / np.maximum(np.ptp(points, axis=0), 1e-300)).simplices]
    except QhullError:
        return None
