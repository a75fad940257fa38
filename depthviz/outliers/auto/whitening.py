"""Preparing the rows together: a sample of them, values for their missing cells, and a robust covariance."""

from typing import NamedTuple

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.parallel import spans
from depthviz.support.whitening import whitening_matrix

_BLOCK_ROWS = 1000  # bounds the matrix of distances
_COMMON_PATTERN = 300  # rows with the same missing cells that make a search tree of their own worth its while


def centre_outwards(standard: Floats) -> Ints:
    """The rows in order of their distance from the mean, which does not depend on the order that they came in."""
    tamed = np.arcsinh(np.nan_to_num(standard))
    tamed -= tamed.mean(axis=0)
    squares = (tamed**2).sum(axis=1).round(constants.DECIMALS)
    order = np.argsort(squares, kind="stable")
    is_as_before = np.r_[False, np.diff(squares[order]) == 0]
    is_tied = is_as_before | np.roll(is_as_before, -1)
    tied = order[is_tied]
    # Rows of a balanced design tie. Their place along the correlations tells most apart, and their own cells the rest.
    along = ((tamed[tied] @ (tamed.T @ tamed / len(tamed))) * tamed[tied]).sum(axis=1).round(constants.DECIMALS)
    order[is_tied] = tied[np.lexsort([*standard[tied].T, along, squares[tied]])]
    return order


def systematic(rows: Array, count: int) -> Array:
    """A systematic sample: at most `count` rows, evenly spaced."""
    if len(rows) <= count:
        return rows
    return rows[((np.arange(count) + 0.5) * len(rows) / count).astype(int)]


def fewest_rows(columns: int) -> int:
    """The fewest rows whose neighbours and covariance say anything."""
    return max(constants.FEWEST_ROWS, 2 * columns)


def nearest_donors(standard: Floats, donors: Floats) -> Ints:
    """Each missing cell's nearest donor that has its column. Other cells get donor 0.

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
    """The mean squared differences over the columns that both have.

    Sharing none is as far as two unrelated standard normal values.
    """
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
        """The rows in whitened coordinates.

        With `observed`, only those columns are used, under their own marginal covariance.
        """
        if observed is None or observed.all():
            return (rows - self.mean) @ whitening_matrix(self.covariance)
        marginal = Scatter(self.mean[observed], self.covariance[np.ix_(observed, observed)])
        return marginal.whiten(rows[:, observed])

    def whiten_in_full(self, rows: Floats) -> tuple[Floats, Floats]:
        """The whitened places of rows that each lack equally many cells, and the directions that those leave open.

        A distance on the columns that a row has is its whitened distance, less the part along those directions.
        """
        matrix = whitening_matrix(self.covariance)
        lacking = np.nonzero(np.isnan(rows))[1].reshape(len(rows), -1)
        directions = np.linalg.qr(matrix[lacking].transpose(0, 2, 1))[0]
        places = np.nan_to_num(rows - self.mean) @ matrix
        return without(places[:, None], directions)[:, 0], directions

    def distances(self, rows: Floats) -> Floats:
        """Each row's Mahalanobis distance on the columns that it has."""
        distances = np.zeros(len(rows))
        common, rare = missing_patterns(rows)
        for observed, members in common:
            distances[members] = np.linalg.norm(self.whiten(rows[members], observed), axis=1)
        for members in rare:
            distances[members] = np.linalg.norm(self.whiten_in_full(rows[members])[0], axis=1)
        return distances


def without(vectors: Floats, directions: Floats) -> Floats:
    """Each row's vectors, less their parts along its orthonormal directions."""
    return vectors - vectors @ directions @ directions.transpose(0, 2, 1)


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
    """Each row's weight, which falls from 1 to 0 with its distance. It does so smoothly, so no row can tip the fit."""
    bulk = smooth_quantile(distances, constants.BULK_QUANTILE)
    if bulk == 0:
        return np.ones(len(distances))
    return np.interp(distances / bulk, constants.WEIGHT_FADES, [1, 0])


def missing_patterns(rows: Floats) -> tuple[list[tuple[Mask, Ints | slice]], list[Ints]]:
    """Each set of columns that many rows have, with those rows; and the other rows, in blocks that lack equally many.

    Rows that have no column are left out.
    """
    observed = ~np.isnan(rows)
    if observed.all():
        return [(observed[0], slice(None))] if rows.size else [], []
    packed = np.packbits(observed, axis=1)
    order = np.lexsort(packed.T)
    starts = np.flatnonzero(np.r_[True, (packed[order[1:]] != packed[order[:-1]]).any(axis=1)])
    sizes = np.diff(np.r_[starts, len(rows)])
    counts = observed.sum(axis=1)
    is_common = (sizes >= _COMMON_PATTERN) | (counts[order[starts]] == rows.shape[1])
    groups = [order[start : start + size] for start, size in zip(starts[is_common], sizes[is_common], strict=True)]
    others = order[np.repeat(~is_common, sizes)]
    rare = []
    for count in np.unique(counts[others]):
        members = others[counts[others] == count]
        rare += [members[span.start : span.stop] for span in spans(len(members), _BLOCK_ROWS / 4)] if count else []
    return [(observed[members[0]], members) for members in groups if counts[members[0]]], rare
