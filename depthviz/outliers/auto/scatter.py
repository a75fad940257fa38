"""A robust mean and covariance, and the whitening that they give to rows with gaps."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.fences import smooth_quantile
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.whitening import whitening_matrix


class Scatter(NamedTuple):
    mean: Floats
    covariance: Floats

    def whiten(self, rows: Floats, observed: Mask | None = None) -> Floats:
        """With `observed`, only those columns are used, under their own marginal covariance."""
        if observed is None or observed.all():
            return (rows - self.mean) @ whitening_matrix(self.covariance)
        marginal = Scatter(self.mean[observed], self.covariance[np.ix_(observed, observed)])
        return marginal.whiten(rows[:, observed])

    def distances(self, rows: Floats) -> Floats:
        """Each row's Mahalanobis distance on the columns that it has."""
        distances = np.zeros(len(rows))
        for observed, members in gap_patterns(rows):
            distances[members] = np.linalg.norm(self.whiten(rows[members], observed), axis=1)
        return distances


def robust_scatter(rows: Floats, *, ridge: Floats) -> Scatter:
    """A redescending M-estimate, started from the median. `ridge` is a variance to add to each column."""
    distances = np.linalg.norm(rows - np.median(rows, axis=0), axis=1)
    for _ in range(constants.REWEIGHTINGS):
        weights = _weights(distances)
        mean = np.average(rows, axis=0, weights=weights)
        offsets = rows - mean
        scatter = Scatter(mean, (offsets.T * weights) @ offsets / weights.sum() + np.diag(ridge))
        distances = np.linalg.norm(scatter.whiten(rows), axis=1)
    return scatter


def _weights(distances: Floats) -> Floats:
    """They fade out smoothly, so no single row can tip the fit."""
    bulk = smooth_quantile(distances, constants.BULK_QUANTILE)
    if bulk == 0:
        return np.ones(len(distances))
    return np.interp(distances / bulk, constants.WEIGHT_FADES, [1, 0])


def minimum_determinant_scatter(rows: Floats, *, ridge: float) -> Scatter:
    """The mean and covariance of the tightest half, by the concentration steps of Rousseeuw and Van Driessen (1999)."""
    n, d = rows.shape
    scatter = robust_scatter(rows, ridge=np.full(d, ridge))
    for _ in range(constants.CONCENTRATION_STEPS):
        distances = scatter.distances(rows)
        half = rows[distances <= np.quantile(distances, (n + d + 1) / (2 * n))]
        scatter = Scatter(half.mean(axis=0), np.cov(half.T, bias=True) + ridge * np.eye(d))
    return scatter


def gap_patterns(rows: Floats) -> Iterator[tuple[Mask, Ints | slice]]:
    """Each set of columns that some rows have, with those rows. Rows that have no column are left out."""
    observed = ~np.isnan(rows)
    if observed.all():
        if rows.size:
            yield observed[0], slice(None)
        return
    packed = np.packbits(observed, axis=1)
    order = np.lexsort(packed.T)
    starts = 1 + np.flatnonzero((packed[order[1:]] != packed[order[:-1]]).any(axis=1))
    for members in np.split(order, starts):
        if observed[members[0]].any():
            yield observed[members[0]], members
