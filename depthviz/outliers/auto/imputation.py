"""Nearest-neighbour hot-deck imputation. Unlike a mean, a donor's value keeps the spread and the shape of a cloud."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import spans

_BLOCK_ROWS = 1000  # bounds the matrix of distances


def nearest_donors(standard: Floats, donors: Floats) -> Ints:
    """For each cell that is a gap: the nearest donor that has its column. Other cells get donor 0."""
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
