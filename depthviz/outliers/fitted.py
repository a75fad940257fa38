"""A rule fitted to one set of rows, with what is settled before it and its reasons."""

import numpy as np

from depthviz.outliers import preparing
from depthviz.outliers.reasons import Explainer
from depthviz.outliers.rule import Context, Rule
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Work


class Fitted:
    def __init__(self, rule: type[Rule], rows: Floats, context: Context, work: Work) -> None:
        self.rows, self._names = rows, context.names
        self._seams = preparing.find_seams(rows, context.names) if rule.unwraps else {}
        notes = [
            f"The longitudes in {context.names[k]} seem to wrap around, so they are measured across the jump."
            for k in self._seams
        ]
        self._pile = None
        if pile := preparing.find_pile(rows):
            self._pile = pile[0] if preparing.is_set_aside(pile[1], *rows.shape) else None
            notes.append(preparing.pile_note(*pile, set_aside=self._pile is not None))
        judged = self._judged(rows)
        self.rule = rule(self._unwrapped(rows[judged]), context, work)
        self.scores = np.zeros(len(rows))
        self.scores[judged] = self.rule.scores
        self.notes = notes + self.rule.notes

    def _judged(self, rows: Floats) -> Mask:
        return np.ones(len(rows), bool) if self._pile is None else (rows != self._pile).any(axis=1)

    def _unwrapped(self, rows: Floats) -> Floats:
        return preparing.unwrapped(rows, self._seams)

    def score(self, rows: Floats, work: Work) -> Floats:
        return np.where(self._judged(rows), self.rule.score(self._unwrapped(rows), work), 0)

    def clusters(self, rows: Floats) -> Ints:
        return np.where(self._judged(rows), self.rule.clusters(self._unwrapped(rows)), -1)

    def reasons(self, rows: Floats, strictness: float, whose: str) -> list[str]:
        """Why each of these rows is odd. `whose` names the rows that they are compared with."""
        fitted, wanted = self.clusters(self.rows), self.rule.clusters(self._unwrapped(rows))
        ordinary = self.scores <= self.rule.cutoff(strictness)
        whose += " of the nearest group" if fitted.max() > 0 else ""
        explainers = {}
        for k in np.unique(wanted).tolist():
            chosen = (fitted == k) & ordinary if ((fitted == k) & ordinary).any() else fitted == k
            explainers[k] = Explainer(self.rows[chosen], self._names, whose)
        isolated = self.rule.are_isolated(self._unwrapped(rows))
        return [explainers[k].why(row, isolated=lone) for row, k, lone in zip(rows, wanted, isolated, strict=True)]
