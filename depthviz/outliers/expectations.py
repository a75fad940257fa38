"""The value that a cell would be expected to have, going by the rest of its row."""

import numpy as np

from depthviz.outliers.auto.whitening import centre_outwards, systematic
from depthviz.support.arrays import Floats
from depthviz.support.parallel import spans

_MOST_COMPARED = 2000  # ordinary rows; more would move an expected value little
_SIMILAR_ROWS = 5  # an odd number, so that their median is one of their values even where they form two groups
_BLOCK_CELLS = 2_000_000
_LARGEST = 1e100  # in ranges of a column, so that sums of squares stay finite


class Expectations:
    def __init__(self, ordinary: Floats) -> None:
        self.low = np.fmin.reduce(ordinary)
        self.high = np.fmax.reduce(ordinary)
        self._half_range = np.where(self.high > self.low, self.high / 2 - self.low / 2, 1)
        scaled = self._scaled(ordinary)
        chosen = systematic(centre_outwards(scaled - 0.5), _MOST_COMPARED)
        self._ordinary = ordinary[chosen]

    def _scaled(self, rows: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.clip((rows / 2 - self.low / 2) / self._half_range, -_LARGEST, _LARGEST)

    def of(self, rows: Floats, column: int) -> Floats:
        """Two guesses for each row: the median of the rows most like it, and that median moved along the linear
        regression on the other columns. The first suits a curved relation, and the second a tight one."""
        donors = self._ordinary[~np.isnan(self._ordinary[:, column])]
        if not len(donors):
            return np.full((2, len(rows)), np.nan)
        values = donors[:, column]
        if rows.shape[1] == 1:
            return np.full((2, len(rows)), np.quantile(values, 0.5, method="lower"))
        theirs = np.delete(self._scaled(donors), column, axis=1)
        ours = np.delete(self._scaled(rows), column, axis=1)
        similar = _most_similar(ours, theirs)
        slopes = _slopes(theirs, self._scaled(donors)[:, column])
        shifts = np.nan_to_num(ours[:, None] - theirs[similar]) @ slopes
        moved = np.median(self._scaled(donors)[similar, column] + shifts, axis=1).clip(0, 1)
        along = (1 - moved) * self.low[column] + moved * self.high[column]
        return np.array([np.quantile(values[similar], 0.5, axis=1, method="lower"), along])


def _most_similar(rows: Floats, others: Floats) -> np.ndarray:
    """By rank in each column, so that neither skew nor a second wild value decides."""
    for_rows = _ranks(rows, others)
    for_others = _ranks(others, others)
    count = min(_SIMILAR_ROWS, len(others))
    found = []
    for span in spans(len(rows), _BLOCK_CELLS / others.size):
        squares = (for_rows[span.start : span.stop, None] - np.nan_to_num(for_others, nan=0.5)) ** 2
        found.append(np.argpartition(np.nansum(squares, axis=2), count - 1, axis=1)[:, :count])
    return np.concatenate(found)


def _ranks(rows: Floats, among: Floats) -> Floats:
    """Mid-ranks from 0 to 1. A missing cell stays so."""
    ranks = np.full(rows.shape, np.nan)
    for column, values in enumerate(among.T):
        rising = np.sort(values[~np.isnan(values)])
        below = np.searchsorted(rising, rows[:, column], "left") + np.searchsorted(rising, rows[:, column], "right")
        ranks[:, column] = below / max(2 * len(rising), 1)
    return np.where(np.isnan(rows), np.nan, ranks)


def _slopes(predictors: Floats, response: Floats) -> Floats:
    complete = ~np.isnan(predictors).any(axis=1)
    if complete.sum() <= 2 * predictors.shape[1]:
        return np.zeros(predictors.shape[1])
    centred = predictors[complete] - predictors[complete].mean(axis=0)
    return np.linalg.lstsq(centred, response[complete], rcond=None)[0]
