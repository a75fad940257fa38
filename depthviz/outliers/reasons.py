"""Why a row is odd, in the columns' own names and units, and which of its cells is to blame.

A cell is the suspect if the value of similar rows in its place makes the row ordinary. Rousseeuw and Van den Bossche
(2018) judge single cells in a like way.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from depthviz.outliers.expectations import PLAINLY_BEYOND, Expectations
from depthviz.support.arrays import Floats, Mask
from depthviz.support.parallel import Workers, spans
from depthviz.support.wording import Separators, joined, number, told_apart

_MOST_NAMED = 3
_WORTH_NAMING = 0.05  # beside the furthest cell, another must be out by this share of as much, or by a whole range
# How a reason opens when no value is out of range, by the row's cause.
_OPENINGS = {
    "isolated": "Isolated, though no value is extreme",
    "far": "Far out in its mix of values",
    "extreme": "Far out",
    "relation": "Off the usual relation between its columns",
}
_BESIDE_A_CODE = "Isolated, leaving aside its suspected code"
_MOST_DIGITS = 10  # a value with more was computed and not typed, so it is shown rounded
_MOST_TRIED = 8  # cells of a row, which are those furthest from their regressions
_BLOCK_ROWS = 500  # between two reports of progress


class Suspect(NamedTuple):
    """The cell that is to blame for a flag. If no other column predicts it, the ordinary median is expected."""

    column: str
    value: float
    expected: float


class Explanation(NamedTuple):
    reason: str
    suspect: Suspect | None
    column: int | None  # of the suspect; names may repeat
    prediction: str = ""  # the expected value in words, if the other columns gave it
    names_expected: bool = False  # whether the reason itself gives the expected value

    @property
    def is_predicted(self) -> bool:
        return bool(self.prediction)


class Grounds(NamedTuple):
    """What the rule itself can say of a row."""

    cause: str
    remark: str  # on the gap around a point of a scan; empty for a table
    has_far_code: bool = False  # such a cell is extreme, though the row may be judged without it


class Explainer:
    """Sets rows beside the ordinary ones, which `whose` names."""

    def __init__(
        self, expectations: Expectations, names: list[str], separators: Sequence[Separators], *, whose: str
    ) -> None:
        self._expectations = expectations
        self._names = names
        self._separators = separators
        self._whose = whose

    def explain(
        self, rows: Floats, grounds: Sequence[Grounds], score: Callable[[Floats], Floats], workers: Workers
    ) -> list[Explanation]:
        """Give each row's reason and suspect. `score` is above 1 for an odd row."""
        explanations = []
        for span in spans(len(rows), _BLOCK_ROWS):
            workers.report("Explaining the flags", span.start / len(rows))
            explanations += self._explain_block(rows[span.start : span.stop], grounds[span.start : span.stop], score)
        return explanations

    def _explain_block(
        self, rows: Floats, grounds: Sequence[Grounds], score: Callable[[Floats], Floats]
    ) -> list[Explanation]:
        beyond = self._expectations.beyond(rows)
        repaired = self._repaired_scores(rows, self._cells_to_try(rows, beyond), score)
        # In a scan, moving a point along any axis may land it on some surface, which blames no coordinate.
        repaired[np.array([bool(ground.remark) for ground in grounds])[:, None] & (beyond == 0)] = np.inf
        columns = [_suspect_column(*pair) for pair in zip(beyond, repaired, strict=True)]
        expected = np.full(len(rows), np.nan)
        for column in {column for column in columns if column is not None}:
            is_blamed = np.array([blamed == column for blamed in columns])
            expected[is_blamed] = self._expectations.expected(rows[is_blamed], column)
        return [self._explain(*parts) for parts in zip(rows, grounds, beyond, columns, expected.tolist(), strict=True)]

    def _cells_to_try(self, rows: Floats, beyond: Floats) -> Mask:
        oddness = np.where(beyond > PLAINLY_BEYOND, np.inf, self._expectations.residuals(rows))
        place = np.argsort(np.argsort(-oddness, axis=1, kind="stable"), axis=1)
        return (place < _MOST_TRIED) & ~np.isnan(rows)

    def _repaired_scores(self, rows: Floats, is_tried: Mask, score: Callable[[Floats], Floats]) -> Floats:
        """The score of each cell's row with the better of two guesses in its place; infinite if none was tried."""
        which, columns = np.nonzero(is_tried)
        guesses = np.empty((2, len(which)))
        for column in np.unique(columns).tolist():
            guesses[:, columns == column] = self._expectations.guesses(rows[is_tried[:, column]], column)
        guesses = guesses.clip(self._expectations.low[columns], self._expectations.high[columns])
        repaired = np.tile(rows[which], (2, 1))
        repaired[np.arange(len(repaired)), np.tile(columns, 2)] = guesses.ravel()
        is_no_repair = np.isnan(guesses) | (guesses == rows[is_tried])
        scores = np.full(rows.shape, np.inf)
        scores[is_tried] = np.where(is_no_repair, np.inf, score(repaired).reshape(guesses.shape)).min(axis=0)
        return scores

    def _explain(
        self, row: Floats, grounds: Grounds, beyond: Floats, column: int | None, expected: float
    ) -> Explanation:
        """Word one row's reason. `expected` is NaN if the other columns do not predict the suspect."""
        is_predicted = not math.isnan(expected)
        suspect, prediction = None, ""
        if column is not None:
            usual = expected if is_predicted else float(self._expectations.medians[column])
            suspect = Suspect(self._names[column], float(row[column]), usual)
            prediction = self._shown(column, suspect.value, estimate=expected)[1] if is_predicted else ""
        opening = _BESIDE_A_CODE if grounds.has_far_code and grounds.cause == "isolated" else _OPENINGS[grounds.cause]
        out_of_range = _out_of_range_columns(beyond, column)
        names_expected = False
        if out_of_range:
            reason = f"Far out: {'; '.join(self._out_of_range(k, row[k]) for k in out_of_range)}."
        elif suspect and column is not None:
            reason = f"{opening}: {self._against_similar(column, suspect, is_predicted)}."
            names_expected = is_predicted
        else:
            reason = f"{opening}{'' if grounds.remark else ', and no one value is to blame'}."
        return Explanation(f"{reason} {grounds.remark}".rstrip(), suspect, column, prediction, names_expected)

    def _shown(self, column: int, *cells: float, estimate: float | None = None) -> list[str]:
        """Some cells of a column as its table writes them, and after them any estimate, which is rounded."""
        texts = told_apart(*cells, *([] if estimate is None else [estimate]))
        for k, cell in enumerate(cells):
            if float(f"{cell:.{_MOST_DIGITS}g}") == cell:
                texts[k] = number(cell, digits=_MOST_DIGITS)
        return list(map(self._separators[column].spelt, texts))

    def _out_of_range(self, column: int, value: float) -> str:
        low, high = self._expectations.low[column], self._expectations.high[column]
        shown, shown_low, shown_high = self._shown(column, value, low, high)
        usual = f"have {shown_low} to {shown_high}" if low < high else f"all have {shown_low}"
        return f"{self._names[column]} is {shown}, while {self._whose} {usual}"

    def _against_similar(self, column: int, suspect: Suspect, is_predicted: bool) -> str:
        others = self._names[:column] + self._names[column + 1 :]
        alike = f"a similar {joined(others)}" if len(others) <= _MOST_NAMED else "similar other values"
        if not is_predicted:
            rarity = f"which is rare among rows with {alike}" if others else "with few values near it"
            return f"{suspect.column} is {self._shown(column, suspect.value)[0]}, {rarity}"
        shown, usual = self._shown(column, suspect.value, estimate=suspect.expected)
        return f"{suspect.column} is {shown}, while rows with {alike} have about {usual}"


def _out_of_range_columns(beyond: Floats, suspect: int | None) -> list[int]:
    """The columns that a reason names, the suspect first. None if the suspect is within its range."""
    if suspect is not None and beyond[suspect] == 0:
        return []
    least = max(PLAINLY_BEYOND, min(_WORTH_NAMING * beyond.max(), 1))
    others = [int(k) for k in np.argsort(-beyond, kind="stable") if beyond[k] > least and k != suspect]
    return ([] if suspect is None else [suspect]) + others[: _MOST_NAMED - (suspect is not None)]


def _suspect_column(beyond: Floats, repaired: Floats) -> int | None:
    """The column to blame, at best one beyond the ordinary range. `repaired` is the score with each cell replaced."""
    cures = repaired <= 1
    is_plainly_beyond = beyond > PLAINLY_BEYOND
    if (cures & is_plainly_beyond).any():
        return int(np.where(cures, beyond, -1).argmax())
    if is_plainly_beyond.any():
        return int(beyond.argmax()) if is_plainly_beyond.sum() == 1 else None
    for candidates in (cures & (beyond > 0), cures):
        if candidates.any():
            return int(np.where(candidates, repaired, np.inf).argmin())
    return None
