"""Missing cells filled from the nearest rows, for what cannot do without: the projection rule, and pictures."""

from functools import cached_property

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Standardiser
from depthviz.outliers.auto.whitening import centre_outwards, filled, nearest_donors, systematic
from depthviz.support.arrays import Floats

_DONATED = (0.05, 0.95)  # a donor's value is kept between these quantiles, so that an error is not handed on


class Donors:
    def __init__(self, rows: Floats) -> None:
        self._rows = rows

    @cached_property
    def _standardise(self) -> Standardiser:
        return Standardiser(self._rows)

    @cached_property
    def _sample(self) -> Floats:
        return systematic(self._rows[centre_outwards(self._standardise(self._rows))], constants.FIT_ROWS)

    def filled(self, rows: Floats) -> Floats:
        if not np.isnan(rows).any():
            return rows
        chosen = nearest_donors(self._standardise(rows), self._standardise(self._sample))
        has_values = ~np.isnan(self._sample).all(axis=0)
        low, high = np.nanquantile(np.where(has_values, self._sample, 0), _DONATED, axis=0, method="nearest")
        return filled(rows, np.clip(self._sample, low, high), chosen)
