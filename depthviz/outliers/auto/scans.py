"""Scans and maps. They have no centre and no tails, so only the gap around a point counts."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Column
from depthviz.outliers.auto.neighbours import distinct, make_tree
from depthviz.outliers.auto.scores import Isolated
from depthviz.outliers.auto.whitening import Scatter
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

_NEIGHBOURHOOD = constants.SURFACE_NEIGHBOURS + 1  # a point and its neighbours


def surface_isolation(points: Floats, lengths: Floats, workers: Workers) -> Isolated:
    """With every point as a neighbour, and distances as they are. `lengths` gives the length of a 1 in each column."""
    return Isolated(points, Scatter(np.zeros(len(lengths)), np.diag(lengths**-2.0)), constants.SURFACE, workers)


def lengths_if_surface(sample: Floats, columns: list[Column]) -> Floats | None:
    """For a scan that came as a plain table: lengths that give its axes equal extents. None for any other table."""
    if len(columns) != 3 or len(sample) < constants.SURFACE_ROWS or np.isnan(sample).any():
        return None
    if any(len(column.levels) <= constants.SURFACE_LEVELS or column.point_mass is not None for column in columns):
        return None
    low, high = np.quantile(sample, constants.SURFACE_EXTENT, axis=0)
    central = distinct(sample[((low <= sample) & (sample <= high)).all(axis=1)])
    return 1 / (high - low) if _lie_on_a_surface(central) else None


def _lie_on_a_surface(rows: Floats) -> bool:
    if len(rows) <= constants.SURFACE_LEVELS or not np.ptp(rows, axis=0).all():
        return False
    if np.linalg.eigvalsh(np.corrcoef(rows.T))[0] < constants.TIGHT_RELATION**2:
        return False  # one plane is a linear relation
    points = Scatter(rows.mean(axis=0), np.cov(rows.T)).whiten(rows)
    distances, neighbours = make_tree(points).query(points, _NEIGHBOURHOOD)
    is_flat = np.median(_flatness(points[neighbours])) < constants.SURFACE_FLATNESS
    # A column that is derived from the others also makes a surface, but one that thins out towards its edge.
    thinning = _rank_correlation(distances[:, -1], np.linalg.norm(points, axis=1))
    return bool(is_flat and thinning < constants.SURFACE_THINNING)


def _rank_correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first.argsort().argsort(), second.argsort().argsort())[0, 1])


def _flatness(around: Floats) -> Floats:
    """For each neighbourhood, its least variance over its greatest."""
    offsets = around - around.mean(axis=1, keepdims=True)
    variances = np.linalg.eigvalsh(offsets.transpose(0, 2, 1) @ offsets)
    return variances[:, 0] / variances[:, -1]
