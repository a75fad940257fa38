"""Why a row is odd, in the columns' own names and units, and which of its cells is to blame.

A cell is the suspect if putting its expected value in its place makes the row ordinary. Rousseeuw and Van den Bossche
(2018) judge single cells in a like way.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from depthviz.outliers.expectations import Expectations
from depthviz.support.arrays import Floats
from depthviz.support.wording import joined, told_apart

_MOST_NAMED = 3
_PLAINLY_BEYOND = 0.1  # of the ordinary range; some row has to be the largest, so a hair beyond it means nothing


class Suspect(NamedTuple):
    """The cell that is to blame for a flag."""

    column: str
    value: float
    expected: float


class Explanation(NamedTuple):
    reason: str
    suspect: Suspect | None
    column: int | None  # of the suspect; names may repeat
    names_expected: bool = False  # whether the reason itself gives the expected value


class Explainer:
    """Sets rows beside the ordinary ones, which `whose` names. `in_range` opens a reason with no extreme value."""

    def __init__(self, ordinary: Floats, names: list[str], *, whose: str, in_range: str) -> None:
        self._expectations = Expectations(ordinary)
        self._names = names
        self._whose = whose
        self._in_range = in_range

    def explain(self, rows: Floats, score: Callable[[Floats], Floats]) -> list[Explanation]:
        """`score` is above 1 for an odd row."""
        repairs = [self._repairs(rows, column, score) for column in range(rows.shape[1])]
        expected, scores = np.transpose(repairs, (1, 2, 0))
        return [self._explain(*parts) for parts in zip(rows, self._beyond(rows), expected, scores, strict=True)]

    def _repairs(self, rows: Floats, column: int, score: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Each row's better expected value in this column, and its score with that value."""
        guesses = self._expectations.of(rows, column)
        repaired = np.tile(rows, (len(guesses), 1))
        repaired[:, column] = guesses.ravel()
        scores = score(repaired).reshape(guesses.shape)
        is_no_repair = np.isnan(guesses - 0 * rows[:, column]) | (guesses == rows[:, column])
        scores[is_no_repair] = np.inf
        better = scores.argmin(axis=0), np.arange(len(rows))
        return guesses[better], scores[better]

    def _beyond(self, rows: Floats) -> Floats:
        """How far each cell is outside the ordinary range, in such ranges; 0 inside it."""
        low, high = self._expectations.low / 2, self._expectations.high / 2
        outside = np.nan_to_num(np.maximum(low - rows / 2, rows / 2 - high)).clip(0)
        with np.errstate(over="ignore"):
            return outside / np.maximum(np.nan_to_num(high - low), np.finfo(float).tiny)

    def _explain(self, row: Floats, beyond: Floats, expected: Floats, repaired: Floats) -> Explanation:
        column = _suspect_column(beyond, repaired)
        extreme = [int(k) for k in np.argsort(-beyond, kind="stable") if beyond[k] > _PLAINLY_BEYOND and k != column]
        if column is None:
            if not extreme:
                return Explanation(f"{self._in_range}, and no one value is to blame.", None, None)
            clauses = [self._out_of_range(k, row[k]) for k in extreme[:_MOST_NAMED]]
            return Explanation(f"Far out: {'; '.join(clauses)}.", None, None)
        suspect = Suspect(self._names[column], float(row[column]), float(expected[column]))
        if beyond[column] > 0:
            clauses = [self._out_of_range(k, row[k]) for k in [column, *extreme][:_MOST_NAMED]]
            return Explanation(f"Far out: {'; '.join(clauses)}.", suspect, column)
        reason = f"{self._in_range}: {self._against_similar(column, suspect)}."
        return Explanation(reason, suspect, column, names_expected=True)

    def _out_of_range(self, column: int, value: float) -> str:
        low, high = self._expectations.low[column], self._expectations.high[column]
        shown, shown_low, shown_high = told_apart(value, low, high)
        usual = f"have {shown_low} to {shown_high}" if low < high else f"all have {shown_low}"
        return f"{self._names[column]} is {shown}, while {self._whose} {usual}"

    def _against_similar(self, column: int, suspect: Suspect) -> str:
        shown, usual = told_apart(suspect.value, suspect.expected)
        others = self._names[:column] + self._names[column + 1 :]
        if not others:
            return f"{suspect.column} is {shown}, with few values near it, while the median is {usual}"
        alike = f"a similar {joined(others)}" if len(others) <= _MOST_NAMED else "similar other values"
        return f"{suspect.column} is {shown}, while rows with {alike} have about {usual}"


def _suspect_column(beyond: Floats, repaired: Floats) -> int | None:
    """A value outside the ordinary range comes first. `repaired` is the row's score once each cell is replaced."""
    cures = repaired <= 1
    is_plainly_beyond = beyond > _PLAINLY_BEYOND
    if (cures & is_plainly_beyond).any():
        return int(np.where(cures, beyond, -1).argmax())
    if is_plainly_beyond.any():
        return int(beyond.argmax()) if is_plainly_beyond.sum() == 1 else None
    for candidates in (cures & (beyond > 0), cures):
        if candidates.any():
            return int(np.where(candidates, repaired, np.inf).argmin())
    return None
