"""What `find_outliers` gives back."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from depthviz.outliers.fitted import Fitted
from depthviz.outliers.reasons import Explanation, Suspect
from depthviz.outliers.rule import STRICTNESS, Code
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.blas import one_blas_thread
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers
from depthviz.support.wording import listed

EVERYONE = None  # the key of the rule that is fitted to all rows
_TOO_MANY = 0.1  # more than this share of flags is worth a warning


@dataclass(frozen=True, eq=False)
class Outliers:
    """A rule fitted to some rows: which of them it flags, why, and how it scores others.

    Attributes
    ----------
    outlyingness : ndarray of float
        For each row. Higher is odder.
    cutoff : float
    flagged : ndarray of int
        The rows whose outlyingness is above the cutoff.
    reasons : list of str
        One sentence for each flagged row, in the columns' names.
    suspects : list
        For each flagged row, the cell that is to blame: its `column` name, its `value` and the value `expected`
        there, which the other columns predict or else is the ordinary rows' median. None if no one cell is to blame.
    causes : list of str
        For each flagged row, its highest score: "isolated", "far", "extreme" or "relation".
    codes : list
        Values that may stand for a missing one, each with its `column` name, `value` and `count` of cells.
    clusters : ndarray of int
        Each row's separate group, 0 being the largest; -1 if it is flagged or was set aside.
    notes : list of str
        What the rule saw and did.

    Examples
    --------
    >>> import depthviz as dv
    >>> found = dv.find_outliers([4, 5, 6, 5, 7, 6, 50])
    >>> found.reasons
    ['Far out: column 1 is 50, while the ordinary rows have 4 to 7.']
    >>> found.suspects
    [Suspect(column='column 1', value=50.0, expected=5.5)]
    >>> (found.score([5.5, -30]) > found.cutoff).tolist()
    [False, True]
    """

    outlyingness: Floats = field(repr=False)
    strictness: float
    codes: list[Code] = field(repr=False)
    _rows: Floats = field(repr=False)
    _labels: list[Any] | None = field(repr=False)  # of the columns, if the points had any
    _fits: dict[Hashable, Fitted] = field(repr=False)  # by group
    _members: dict[Hashable, Ints] | None = field(repr=False)  # each group's rows, if there are groups
    _notes: list[str] = field(repr=False)

    @cached_property
    def cutoff(self) -> float:
        return self.strictness if self._members else self._fits[EVERYONE].rule.cutoff(self.strictness)

    @property
    def flagged(self) -> Ints:
        return np.flatnonzero(self.outlyingness > self.cutoff)

    @property
    def notes(self) -> list[str]:
        return [*self._notes, *filter(None, [poor_fit_warning(self)])]

    @property
    def reasons(self) -> list[str]:
        return [explanation.reason for explanation in self._explanations]

    @property
    def suspects(self) -> list[Suspect | None]:
        return [explanation.suspect for explanation in self._explanations]

    @cached_property
    def causes(self) -> list[str]:
        return causes_of(self, self._rows[self.flagged], self._groups_of(self.flagged))

    @cached_property
    def _explanations(self) -> list[Explanation]:
        return self._explain(self._rows[self.flagged], self._groups_of(self.flagged), Workers())

    @cached_property
    def clusters(self) -> Ints:
        clusters = np.zeros(len(self._rows), np.int64)
        count = 0
        for group, members in self._each_group():
            within_group = self._fit_of(group).clusters(self._rows[members])
            clusters[members] = np.where(within_group < 0, -1, within_group + count)
            count += within_group.max() + 1
        clusters[self.flagged] = -1
        by_size = np.argsort(np.argsort(-np.bincount(clusters[clusters >= 0], minlength=count), kind="stable"))
        return np.r_[by_size, -1][clusters]

    def score(self, new_rows: ArrayLike, *, groups: ArrayLike | None = None) -> Floats:
        """The outlyingness of other rows against the fitted ones, on the scale of `cutoff`.

        If the rule was fitted by groups, `groups` gives each new row's.
        """
        rows = self._checked(new_rows)
        if not self._members:
            return self._fits[EVERYONE].score(rows, Workers())
        scores = np.zeros(len(rows))
        for group, members in self._known_groups(groups, len(rows)).items():
            scores[members] = on_common_scale(self._fit_of(group), self._fit_of(group).score(rows[members], Workers()))
        return scores

    def _checked(self, new_rows: Any) -> Floats:
        theirs = checks.column_labels(new_rows)
        if self._labels and theirs and set(theirs) != set(self._labels):
            raise InputError(
                f"The reference has the columns {listed(self._labels)}, but these rows have {listed(theirs)}."
            )
        return checks.as_queries(new_rows, self._labels, self._rows.shape[1], "new rows", missing=True)

    def _known_groups(self, groups: ArrayLike | None, count: int) -> dict[Hashable, Ints]:
        if groups is None:
            raise InputError("The rule was fitted by groups, so each new row needs its group: pass groups=.")
        found = checks.as_groups(groups, count)
        if unknown := [group for group in found if group not in (self._members or {})]:
            raise InputError(f"The rule was fitted to no group '{unknown[0]}'.")
        return found

    def _each_group(self) -> list[tuple[Hashable, Ints]]:
        return list((self._members or {EVERYONE: np.arange(len(self._rows))}).items())

    def _groups_of(self, rows: Ints) -> dict[Hashable, Ints]:
        """Which of some of its own rows belong to each group."""
        if not self._members:
            return {EVERYONE: np.arange(len(rows))}
        return {group: np.flatnonzero(np.isin(rows, indices)) for group, indices in self._members.items()}

    def _fit_of(self, group: Hashable) -> Fitted:
        return self._fits[group if group in self._fits else EVERYONE]

    def _explain(self, rows: Floats, members: dict[Hashable, Ints], workers: Workers) -> list[Explanation]:
        """Explain rows by their own groups' rules. `members` says which of the rows belong to each group."""
        explained: dict[int, Explanation] = {}
        for group, chosen in members.items():
            has_own_rule = group is not EVERYONE and group in self._fits
            whose = f"the ordinary rows of '{group}'" if has_own_rule else "the ordinary rows"
            if len(chosen):
                with one_blas_thread():
                    found = self._fit_of(group).explain(rows[chosen], self.strictness, whose, workers)
                explained.update(zip(chosen.tolist(), found, strict=True))
        return [explained[position] for position in range(len(rows))]


def on_common_scale(fit: Fitted, scores: Floats) -> Floats:
    """A group's scores, scaled so that its cutoff is the strictness, as every other group's is."""
    return scores * STRICTNESS / fit.rule.cutoff(STRICTNESS)


def poor_fit_warning(found: Outliers) -> str:
    """A warning if so many rows are flagged that the rule is in doubt. Otherwise it is empty."""
    share = len(found.flagged) / len(found.outlyingness)
    if share <= _TOO_MANY or len(found.flagged) < 3:
        return ""
    return f"{share:.0%} of the rows are flagged, which is many: the rule may not fit this data."


def repeated_points(found: Outliers) -> list[Floats]:
    """The points that fill much of the table, or of one of its groups."""
    return [fit.repeated.point for fit in found._fits.values() if fit.repeated]


def with_strictness(found: Outliers, strictness: float) -> Outliers:
    return replace(found, strictness=strictness)


def worst_first(found: Outliers, rows: Ints) -> Ints:
    return rows[np.argsort(-found.outlyingness[rows], kind="stable")]


def named_clusters(found: Outliers) -> dict[str, Ints]:
    """All rows, by the groups that were given or else by those that were found."""
    if found._members:
        return {str(name): members for name, members in found._members.items()}
    if found.clusters.max() < 1:
        return {"ordinary": np.arange(len(found.clusters))}
    named = {f"group {k + 1}": np.flatnonzero(found.clusters == k) for k in range(found.clusters.max() + 1)}
    aside = np.setdiff1d(np.flatnonzero(found.clusters < 0), found.flagged)
    return named | {"in no group": aside} if len(aside) else named


def groups_of_new(found: Outliers, count: int, groups: ArrayLike | None) -> dict[Hashable, Ints]:
    return found._known_groups(groups, count) if found._members else {EVERYONE: np.arange(count)}


def explain_new(
    found: Outliers, rows: Floats, members: dict[Hashable, Ints], *, progress: Progress | None = None
) -> list[Explanation]:
    """Explain new rows that scored above the cutoff."""
    return found._explain(rows, members, Workers(progress=progress))


def causes_of(found: Outliers, rows: Floats, members: dict[Hashable, Ints]) -> list[str]:
    causes = np.empty(len(rows), object)
    for group, chosen in members.items():
        if len(chosen):
            causes[chosen] = found._fit_of(group).causes(rows[chosen]).tolist()
    return causes.tolist()


def right_skewed_columns(found: Outliers) -> list[int]:
    return sorted({column for fit in found._fits.values() for column, power in fit.rule.powers.items() if power < 1})


def expected_values(found: Outliers, column: int) -> Floats:
    """The value that each row's other cells predict for one column, as its reason would give it."""
    expected = np.empty(len(found._rows))
    with one_blas_thread():
        for group, members in found._each_group():
            expected[members] = found._fit_of(group).expected(found._rows[members], column, found.strictness)
    return expected
