"""Values beyond a wide gap in their own column, as in Dixon's test (1950).

A power transform can make an absurd value look like the end of a long tail. This check uses the column as it is.
"""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.clusters import least_cluster
from depthviz.outliers.auto.columns import Column
from depthviz.outliers.auto.wide_gaps import count_beyond_gap
from depthviz.support.arrays import Floats


class Extremes:
    def __init__(self, columns: list[Column], *, rows: int, lengths: Floats | None = None) -> None:
        """With `lengths`, the length of a 1 in each column, a gap is set against the widest column."""
        self._low, self._high, factors = np.transpose([_ordinary_range(column, rows) for column in columns])
        self._point_masses = np.array([column.point_mass for column in columns], float)
        widths = self._high - self._low
        if lengths is not None:
            widths = (widths * lengths).max() / lengths
        self._limit = np.maximum(factors * widths, 10.0**-constants.DECIMALS)

    def score(self, standard: Floats) -> Floats:
        """1 at the limit."""
        beyond = np.maximum(self._low - standard, standard - self._high)
        beyond[standard == self._point_masses] = 0
        return np.fmax.reduce(beyond / self._limit, axis=1, initial=0)


def _ordinary_range(column: Column, rows: int) -> tuple[float, float, float]:
    """The ends of the values that are not extreme, and how many of their ranges make a wide gap."""
    rising = np.repeat(column.levels, column.counts)
    if len(rising) < 3:
        return -constants.LARGEST, constants.LARGEST, 1
    width = constants.EXTREME_GAP * (1 + (constants.EXTREME_SMALL_SAMPLE / len(rising)) ** 2)
    most = min(constants.EXTREME_SHARE * rows, constants.CLUMP_SHARE * len(rising), least_cluster(rows) - 1)
    most = max(most, 1)
    most_inset, one_in = constants.EXTREME_INSET
    inset = min(most_inset, len(rising) // one_in)
    above = count_beyond_gap(rising, most=most, width=width, origin=rising[inset])
    below = count_beyond_gap(-rising[::-1], most=most, width=width, origin=-rising[-1 - inset])
    return rising[below], rising[-1 - above], width
