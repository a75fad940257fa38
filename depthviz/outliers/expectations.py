"""The value that a cell would be expected to have, going by the rest of its row."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from depthviz.outliers.auto.whitening import centre_outwards, filled, nearest_donors, systematic
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import spans

_MOST_COMPARED = 2000  # ordinary rows; more would move an expected value little
_SIMILAR_ROWS = 5  # an odd number, so that their median is one of their values even where they form two groups
_MOST_MATCHED = 10_000  # rows of a table whose similar rows are all sought; a judgement of what a user waits for
_BLOCK_ROWS = 500
_LARGEST = 1e100  # in ranges of a column, so that sums of squares stay finite
_RIDGE = 1e-10  # keeps the covariance invertible where a column is the sum of others
_TRIED_ROWS = 300  # ordinary rows whose cells are guessed, to see whether a column can be predicted
_MOST_ERROR = 0.75  # of that of the column's median, which is about a correlation of 2/3
PLAINLY_BEYOND = 0.1  # of the ordinary range; some row has to be the largest, so a hair beyond it means nothing


class Guesses(NamedTuple):
    """Two guesses for some rows' cells in one column. The first suits a curved relation, and the second a tight one."""

    similar: Floats  # the median of the rows most like each
    regressed: Floats  # that median, moved along the linear regression on the other columns


class Expectations:
    def __init__(self, ordinary: Floats) -> None:
        self._all_ordinary = ordinary
        self.low = np.fmin.reduce(ordinary)
        self.high = np.fmax.reduce(ordinary)
        self._half_range = np.where(self.high > self.low, self.high / 2 - self.low / 2, 1)
        self._ordinary = ordinary[systematic(centre_outwards(self._scaled(ordinary) - 0.5), _MOST_COMPARED)]
        self._rising = np.sort(self._ordinary, axis=0)
        self._ranks = np.nan_to_num(self._ranked(self._ordinary), nan=0.5)
        scaled = self._scaled(self._ordinary)
        self._complete = filled(scaled, scaled, nearest_donors(scaled, scaled))
        self._best_guess: dict[int, int | None] = {}

    def _scaled(self, rows: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.clip((rows / 2 - self.low / 2) / self._half_range, -_LARGEST, _LARGEST)

    def _ranked(self, rows: Floats) -> Floats:
        """Mid-ranks from 0 to 1, so that neither skew nor a second wild value decides which rows are alike."""
        ranks = np.empty(rows.shape)
        for column, (rising, values) in enumerate(zip(self._rising.T, rows.T, strict=True)):
            below = np.searchsorted(rising, values, "left") + np.searchsorted(rising, values, "right")
            ranks[:, column] = below / max(2 * np.count_nonzero(~np.isnan(rising)), 1)
        return np.where(np.isnan(rows), np.nan, ranks)

    @cached_property
    def medians(self) -> Floats:
        """Each column's median over all ordinary rows; 0 if they have no value there."""
        filled_halves = (values[~np.isnan(values)] / 2 for values in self._all_ordinary.T)
        return np.array([2 * np.median(halves) if len(halves) else 0.0 for halves in filled_halves])

    @cached_property
    def _precision(self) -> Floats:
        """The inverse covariance, which holds each column's regression on the others. Few rows give no slopes."""
        n, d = self._complete.shape
        if n <= 2 * (d - 1):
            return np.diag(1 / (self._complete.var(axis=0) + _RIDGE))
        centred = self._complete - self._complete.mean(axis=0)
        return np.linalg.inv(centred.T @ centred / n + _RIDGE * np.eye(d))

    def beyond(self, rows: Floats) -> Floats:
        """How far each cell is outside the ordinary range, in such ranges; 0 inside it."""
        low, high = self.low / 2, self.high / 2
        outside = np.nan_to_num(np.maximum(low - rows / 2, rows / 2 - high)).clip(0)
        with np.errstate(over="ignore"):
            return outside / np.maximum(np.nan_to_num(high - low), np.finfo(float).tiny)

    def residuals(self, rows: Floats) -> Floats:
        """The residual of each cell from its regression on the other columns, in standard deviations."""
        offsets = np.nan_to_num(self._scaled(rows) - self._complete.mean(axis=0))
        return np.where(np.isnan(rows), 0, np.abs(offsets @ self._precision) / np.sqrt(np.diag(self._precision)))

    def guesses(self, rows: Floats, column: int, *, positions: Ints | None = None) -> Guesses:
        """Guess the rows' cells in one column.

        `positions` are the rows' own if they are ordinary ones, which must not vouch for themselves.
        """
        values = self._ordinary[:, column]
        count = min(_SIMILAR_ROWS, int(np.count_nonzero(~np.isnan(values))) - (positions is not None))
        if count < 1:
            return Guesses(*np.full((2, len(rows)), np.nan))
        if rows.shape[1] == 1:
            return Guesses(*np.full((2, len(rows)), np.nanquantile(values, 0.5, method="lower")))
        similar = self._most_similar(rows, column, count, positions)
        regressed = self._regressed(rows, column, self._complete[similar])
        return Guesses(np.quantile(values[similar], 0.5, axis=1, method="lower"), regressed)

    def _regressed(self, rows: Floats, column: int, starts: Floats) -> Floats:
        """The median of some scaled rows' cells, once each is moved to its row along the regression."""
        slopes = -self._precision[column] / self._precision[column, column]
        slopes[column] = 0
        shifts = np.nan_to_num(self._scaled(rows)[:, None] - starts) @ slopes
        moved = np.median(starts[:, :, column] + shifts, axis=1)
        with np.errstate(over="ignore"):
            return self.low[column] + moved * self._half_range[column] * 2

    def _most_similar(self, rows: Floats, column: int, count: int, positions: Ints | None) -> Ints:
        """The ordinary rows most like each by the other columns, among those that have a value in this one."""
        ranks = self._ranked(rows)
        ranks[:, column] = np.nan
        found = []
        for span in spans(len(rows), _BLOCK_ROWS):
            block = ranks[span.start : span.stop]
            squares = ~np.isnan(block) @ self._ranks.T**2 - 2 * np.nan_to_num(block) @ self._ranks.T
            squares[:, np.isnan(self._ordinary[:, column])] = np.inf
            if positions is not None:
                squares[np.arange(len(block)), positions[span.start : span.stop]] = np.inf
            found.append(np.argpartition(squares.round(9), count - 1, axis=1)[:, :count])
        return np.concatenate(found)

    def expected(self, rows: Floats, column: int) -> Floats:
        """The value that each row's other cells predict.

        It is NaN where the other columns do not predict the cell, or point to a value that is not ordinary either.
        """
        if column not in self._best_guess:
            self._best_guess[column] = self._better_guess(column)
        best = self._best_guess[column]
        if best is None:
            return np.full(len(rows), np.nan)
        guesses = self.guesses(rows, column)
        repaired = rows.copy()
        repaired[:, column] = guesses.regressed
        has_others = np.delete(~np.isnan(rows), column, axis=1).any(axis=1)
        is_known = has_others & (self.beyond(repaired).max(axis=1) <= PLAINLY_BEYOND)
        return np.where(is_known, guesses[best], np.nan)

    def expected_of_all(self, rows: Floats, column: int) -> Floats:
        """The expected values of a whole table, for a plot. For a long one the regression alone stands in."""
        if len(rows) <= _MOST_MATCHED:
            return self.expected(rows, column)
        return self._regressed(rows, column, self._complete.mean(axis=0)[None, None])

    def _better_guess(self, column: int) -> int | None:
        """The one that errs less on ordinary rows, if that errs clearly less than the column's median."""
        tried = systematic(np.flatnonzero(~np.isnan(self._ordinary[:, column])), _TRIED_ROWS)
        if len(tried) <= 2 * _SIMILAR_ROWS or self._ordinary.shape[1] == 1:
            return None
        halves = self._ordinary[tried, column] / 2
        guesses = np.array(self.guesses(self._ordinary[tried], column, positions=tried)) / 2
        errors = np.abs((guesses - halves) / len(tried)).sum(axis=1)
        # A regression flatters the rows that it was fitted to.
        n, d = self._ordinary.shape
        errors[1] *= n / (n - d) if n > 2 * (d - 1) else 1
        is_predicted = errors.min() < _MOST_ERROR * np.abs((halves - np.median(halves)) / len(tried)).sum()
        return int(errors.argmin()) if is_predicted else None
