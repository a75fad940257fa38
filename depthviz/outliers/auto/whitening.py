"""Preparing the rows together: a sample of them, values for their missing cells, and a robust covariance."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.parallel import spans
from depthviz.support.whitening import whitening_matrix

_BLOCK_ROWS = 1000  # bounds the matrix of distances


def centre_outwards(standard: Floats) -> Ints:
    """The rows in order of their distance from the mean. The mean is no round number, so different rows seldom tie."""
    tamed = np.arcsinh(np.nan_to_num(standard))
    squares = ((tamed - tamed.mean(axis=0)) ** 2).sum(axis=1)
    return np.argsort(squares.round(constants.DECIMALS), kind="stable")


def systematic(rows: Array, count: int) -> Array:
    """At most `count` rows, evenly spaced."""
    if len(rows) <= count:
        return rows
    return rows[((np.arange(count) + 0.5) * len(rows) / count).astype(int)]


def fewest_rows(columns: int) -> int:
    """With fewer rows, their neighbours and their covariance say nothing."""
    return max(constants.FEWEST_ROWS, 2 * columns)


def nearest_donors(standard: Floats, donors: Floats) -> Ints:
    """For each missing cell: the nearest donor that has its column. Other cells get donor 0.

    Unlike a mean, a donor's value keeps the spread and the shape of a cloud.
    """
    chosen = np.zeros(standard.shape, int)
    incomplete = np.flatnonzero(np.isnan(standard).any(axis=1))
    for span in spans(len(incomplete), _BLOCK_ROWS):
        rows = incomplete[span.start : span.stop]
        distances = _mean_squares(standard[rows], donors)
        for column, values in enumerate(donors.T):
            needy = np.isnan(standard[rows, column])
            chosen[rows[needy], column] = np.where(np.isnan(values), np.inf, distances[needy]).argmin(axis=1)
    return chosen


def filled(rows: Floats, donors: Floats, chosen: Ints) -> Floats:
    """A column that no donor has becomes 0."""
    return np.where(np.isnan(rows), np.nan_to_num(np.take_along_axis(donors, chosen, axis=0)), rows)


def _mean_squares(rows: Floats, donors: Floats) -> Floats:
    """Over the columns that both have. Sharing none is as far as two unrelated standard normal values."""
    has_row = (~np.isnan(rows)).astype(float)
    has_donor = (~np.isnan(donors)).astype(float)
    rows = np.arcsinh(np.nan_to_num(rows))
    donors = np.arcsinh(np.nan_to_num(donors))
    squares = rows**2 @ has_donor.T + has_row @ donors.T**2 - 2 * rows @ donors.T
    shared = has_row @ has_donor.T
    return np.where(shared > 0, squares / np.maximum(shared, 1), 2).round(constants.DECIMALS)


def smooth_quantile(values: Floats, share: float) -> float:
    window = np.linspace(share - constants.QUANTILE_WINDOW, share + constants.QUANTILE_WINDOW, 9)
    return float(np.quantile(values, window).mean())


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
        for observed, members in missing_patterns(rows):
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


def missing_patterns(rows: Floats) -> Iterator[tuple[Mask, Ints | slice]]:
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
