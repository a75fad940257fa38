"""Repairs of a kind of error, each of which settles several flags at once: a power of ten, or a swap of two columns.

One is offered only where it makes its rows ordinary and the ordinary rows leave no doubt about it. Any far value comes
near zero if it is divided often enough, so a column that spans more than one power of ten gets no such offer.
"""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depthviz.cleaning.edited_table import EditedTable, Verdict
from depthviz.cleaning.steps import Scale, Swap
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cleaning.targets import Rows
from depthviz.outliers.auto.whitening import systematic
from depthviz.outliers.result import poor_fit_warning
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Progress, Workers
from depthviz.support.widening import decimal_products

_POWERS = [10.0**power for power in range(-6, 7) if power]  # up to a million, as from grams to tonnes
_USUAL_RANGE = (0.005, 0.995)  # the quantiles of the ordinary rows between which a repaired value must lie ...
_MARGIN = 0.1  # ... give or take this share of that range, since a few rows do not show a column's ends
_USUAL_ORDER = 0.995  # of the ordinary rows must have one column above another, before the reverse counts as a swap
_FEWEST_ORDINARY = 10  # rows; fewer show no usual range
_MOST_ORDINARY = 20_000  # rows that are looked at; more would hardly move those quantiles
_MOST_SWAPPED_COLUMNS = 60  # all of whose pairs are tried
_FEWEST_ROWS = 3  # of an offer; one or two far values are more often real than slips of one kind
_GAP = 2  # so far towards the ordinary values, as a factor, the column must be nearly empty beside the rows ...
_MOST_IN_GAP = 0.2  # ... with at most so many values for each of them; a real tail thins out without a gap
_SWAP_GAP = 0.25  # of the swapped rows' typical difference; a judgement of when two columns are nearly equal
_AGREEMENT = 2  # the factor within which a repaired value must match a prediction; a third of a power of ten
_ROUNDED_SHARE = 0.995  # of the ordinary values show a column's rounding; a judgement, which allows for slips
_MOST_DECIMALS = 9  # a column with more is not rounded
_NO_ROWS = Rows(np.zeros(0, np.int64))


class Repair(NamedTuple):
    step: Scale | Swap  # as yet without its rows
    rows: Ints  # of the table, from 0, the most outlying first

    @property
    def columns(self) -> tuple[str, ...]:
        return self.step.read_columns()

    def possible(self, edited: EditedTable) -> "Repair":
        """The repair of those rows whose new values the file can hold."""
        return self._replace(rows=self.step.possible(edited, self.rows)[0])

    def as_step(self, edited: EditedTable) -> Scale | Swap:
        return replace(self.step, target=Rows.at(self.rows, edited))


class _Candidate(NamedTuple):
    step: Scale | Swap
    points: Ints  # of the cloud
    repaired: Floats  # their rows, once repaired


def find_repairs(outliers: TableOutliers, progress: Progress | None = None) -> list[Repair]:
    """The repairs, the largest first. A row belongs to the first that makes it ordinary."""
    cloud = outliers.cloud
    ordinary = systematic(np.delete(cloud.points, outliers.flagged_points, axis=0), _MOST_ORDINARY)
    may_not_fit = cloud.is_scan or poor_fit_warning(outliers.found)
    if may_not_fit or len(ordinary) < _FEWEST_ORDINARY or len(outliers.flags) < _FEWEST_ROWS:
        return []
    usual = _Usual(ordinary)
    points = np.searchsorted(cloud.rows, outliers.flags + 1)
    cured = []
    for step, candidates, repaired in itertools.chain(
        _scalings(outliers, points, usual), _swaps(outliers, points, usual)
    ):
        Workers(progress=progress).report("Trying repairs", 0.0)
        if len(candidates) < _FEWEST_ROWS:
            continue
        is_cured = outliers.found.score(repaired, groups=outliers.labels_of(candidates)) <= outliers.found.cutoff
        cured.append(Repair(step, cloud.rows[candidates[is_cured]] - 1))
    repairs = []
    taken = np.zeros(0, np.int64)
    for step, rows in sorted(cured, key=lambda repair: -len(repair.rows)):
        repairs.append(Repair(step, rows[~np.isin(rows, taken)]))
        taken = np.r_[taken, rows]
    return [repair for repair in repairs if len(repair.rows) >= _FEWEST_ROWS]


class _Usual:
    """What the ordinary rows' values are like."""

    def __init__(self, ordinary: Floats) -> None:
        self.rows = ordinary
        filled = np.where(np.isnan(ordinary).all(axis=0), 0, ordinary)
        low, high = np.nanquantile(filled / 4, _USUAL_RANGE, axis=0, method="nearest")  # quarters cannot overflow
        # The margin never reaches across zero, or a column of positive values would hold every tiny one.
        self._low = np.where(low > 0, np.maximum(low - _MARGIN * (high - low), low / 2), low - _MARGIN * (high - low))
        self._high = np.where(
            high < 0, np.minimum(high + _MARGIN * (high - low), high / 2), high + _MARGIN * (high - low)
        )

    def holds(self, column: int, values: Floats) -> Mask:
        return (self._low[column] <= values / 4) & (values / 4 <= self._high[column])

    def are_on_steps(self, column: int, values: Floats) -> Mask:
        """Whether values have no more decimals than the ordinary ones, so that 33 rooms never become 3.3."""
        ordinary = self.rows[~np.isnan(self.rows[:, column]), column]
        for decimals in range(_MOST_DECIMALS + 1):
            if np.mean(_are_rounded(ordinary, decimals)) >= _ROUNDED_SHARE:
                return _are_rounded(values, decimals)
        return np.ones(len(values), bool)

    def has_one_sign(self, column: int) -> bool:
        return bool(self._low[column] >= 0 or self._high[column] <= 0)

    def is_above(self, one: int, other: int) -> bool:
        above, below = (np.count_nonzero(self.rows[:, a] > self.rows[:, b]) for a, b in ((one, other), (other, one)))
        return bool(above >= max(_FEWEST_ORDINARY, _USUAL_ORDER * (above + below)))


def _scalings(outliers: TableOutliers, points: Ints, usual: _Usual) -> Iterator[_Candidate]:
    rows = outliers.cloud.points[points]
    for column, name in enumerate(outliers.cloud.columns):
        if not usual.has_one_sign(column):
            continue
        with np.errstate(over="ignore"):
            lands = {by: usual.holds(column, rows[:, column] * by) for by in _POWERS}
        is_plain = ~usual.holds(column, rows[:, column]) & (np.sum(list(lands.values()), axis=0) == 1)
        for by, is_within in lands.items():
            alike = np.flatnonzero(is_plain & is_within)
            if len(alike) < _FEWEST_ROWS or not _lie_beyond_gap(
                rows[alike, column], outliers.cloud.points[:, column], by
            ):
                continue
            repaired = rows[alike]
            repaired[:, column] = new = decimal_products(repaired[:, column], by)
            fits = usual.are_on_steps(column, new) & _agree_with_predictions(outliers, points[alike], column, new)
            yield _Candidate(Scale(_NO_ROWS, name, by), points[alike[fits]], repaired[fits])


def _are_rounded(values: Floats, decimals: int) -> Mask:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.isclose(values.round(decimals), values, rtol=1e-12, atol=0)


def _lie_beyond_gap(slips: Floats, column: Floats, by: float) -> bool:
    nearest = np.abs(slips).min() if by < 1 else np.abs(slips).max()
    low, high = (nearest / _GAP, nearest) if by < 1 else (nearest, nearest * _GAP)
    return bool(np.count_nonzero((low < np.abs(column)) & (np.abs(column) < high)) <= _MOST_IN_GAP * len(slips))


def _agree_with_predictions(outliers: TableOutliers, points: Ints, column: int, new: Floats) -> Mask:
    """Whether each new value is near the one that its reason expects, where the other columns predict that."""
    expected = [
        explanation.suspect.expected
        if explanation.suspect and explanation.is_predicted and explanation.column == column
        else value
        for explanation, value in zip(outliers.explanations(points), new, strict=True)
    ]
    return (np.abs(new) / _AGREEMENT <= np.abs(expected)) & (np.abs(expected) / _AGREEMENT <= np.abs(new))


def _swaps(outliers: TableOutliers, points: Ints, usual: _Usual) -> Iterator[_Candidate]:
    rows, names = outliers.cloud.points[points], outliers.cloud.columns
    for one, other in itertools.permutations(range(min(len(names), _MOST_SWAPPED_COLUMNS)), 2):
        lands = usual.holds(one, rows[:, other]) & usual.holds(other, rows[:, one])
        chosen = lands & (rows[:, one] < rows[:, other])
        if (
            chosen.any()
            and usual.is_above(one, other)
            and _lie_across_gap(rows[chosen], outliers.cloud.points, one, other)
        ):
            repaired = rows[chosen]
            repaired[:, [one, other]] = repaired[:, [other, one]]
            yield _Candidate(Swap(_NO_ROWS, tuple(names[k] for k in sorted([one, other]))), points[chosen], repaired)


def _lie_across_gap(swapped: Floats, everyone: Floats, one: int, other: int) -> bool:
    """Whether few rows have the two columns nearly equal. If many do, the reversed rows are only the end of a tail."""
    margin = np.median(swapped[:, other] / 2 - swapped[:, one] / 2)
    is_near = np.abs(everyone[:, other] / 2 - everyone[:, one] / 2) < _SWAP_GAP * margin
    return bool(is_near.sum() <= len(swapped))


def offered_steps(outliers: TableOutliers, edited: EditedTable) -> list[Scale | Swap]:
    """The repairs as steps, on those of their rows that have no verdict and that the file can hold."""
    steps = []
    for repair in find_repairs(outliers):
        undecided = repair.rows[edited.verdicts[repair.rows] == Verdict.NONE]
        possible = repair._replace(rows=undecided).possible(edited)
        if len(possible.rows):
            steps.append(possible.as_step(edited))
    return steps
