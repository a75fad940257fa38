"""A sample that does not depend on the order of the rows or the columns, on signs, or on a seed."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.support.arrays import Array, Floats, Ints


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
