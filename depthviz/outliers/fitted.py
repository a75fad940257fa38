"""A rule fitted to one set of rows, after longitudes are unwrapped and a much repeated point is set aside."""

import numpy as np

from depthviz.outliers import maps
from depthviz.outliers.reasons import Explainer, Explanation
from depthviz.outliers.repeated_point import find_repeated_point
from depthviz.outliers.rule import Context, Rule
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Workers


class Fitted:
    def __init__(self, rule: type[Rule], rows: Floats, context: Context, workers: Workers) -> None:
        self.rows = rows
        self._names = context.names
        self._seams = maps.find_seams(rows, context.names) if rule.unwraps else {}
        self._repeated = find_repeated_point(rows)
        judged = self._are_judged(rows)
        self.rule = rule(maps.unwrapped(rows[judged], self._seams), context, workers)
        self.scores = np.zeros(len(rows))
        self.scores[judged] = self.rule.scores

    @property
    def notes(self) -> list[str]:
        notes = [
            f"The longitudes in {self._names[column]} seem to wrap around, so they are measured across the jump."
            for column in self._seams
        ]
        if self._repeated:
            notes.append(self._repeated.note)
        return notes + self.rule.notes

    def _are_judged(self, rows: Floats) -> Mask:
        if self._repeated and self._repeated.is_set_aside:
            return (rows != self._repeated.point).any(axis=1)
        return np.ones(len(rows), bool)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return np.where(self._are_judged(rows), self.rule.score(maps.unwrapped(rows, self._seams), workers), 0)

    def clusters(self, rows: Floats) -> Ints:
        return np.where(self._are_judged(rows), self.rule.clusters(maps.unwrapped(rows, self._seams)), -1)

    def explain(self, rows: Floats, strictness: float, whose: str) -> list[Explanation]:
        """Why each of these rows is odd. `whose` names the rows that they are compared with."""
        cutoff = self.rule.cutoff(strictness)
        is_ordinary = (self.scores <= cutoff) & self._are_judged(self.rows)
        ordinary = self.rows[is_ordinary] if is_ordinary.any() else self.rows
        explainer = Explainer(ordinary, self._names, whose=whose, in_range=self.rule.odd_within_range)
        return explainer.explain(rows, lambda repaired: self.score(repaired, Workers()) / cutoff)
