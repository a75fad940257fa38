"""A rule fitted to one set of rows, after longitudes are joined, and far codes and a much repeated point set aside."""

import numpy as np

from depthviz.io.tables import longitudes
from depthviz.outliers import codes
from depthviz.outliers.expectations import Expectations
from depthviz.outliers.reasons import Explainer, Explanation, Grounds
from depthviz.outliers.repeated_point import find_repeated_point
from depthviz.outliers.rule import Context, Rule
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.memo import Memo
from depthviz.support.parallel import Workers


class Fitted:
    def __init__(self, rule: type[Rule], rows: Floats, context: Context, workers: Workers) -> None:
        self._names = context.names
        self._far_codes = codes.far_codes(rows, context.suspicions) if rule.prepares else []
        self._set_aside = codes.too_common_to_flag(rows, self._far_codes)
        self._separators = context.separators
        self._rows = rows
        self.repeated = find_repeated_point(rows)
        self._seams = (
            longitudes.find_seams(codes.blanked(rows, self._far_codes), context.names) if rule.prepares else {}
        )
        judged = self._are_judged(rows)
        self.rule = rule(self._prepared(rows[judged]), context.of(judged), workers)
        self.scores = np.zeros(len(rows))
        self.scores[judged] = self.rule.scores
        self._memo = Memo()

    @property
    def notes(self) -> list[str]:
        notes = [longitudes.seam_note(self._names[column]) for column in self._seams]
        if self.repeated:
            notes.append(self.repeated.note)
        if self._set_aside:
            notes.append(codes.set_aside_note(self._set_aside))
        return notes + self.rule.notes

    def _prepared(self, rows: Floats) -> Floats:
        return longitudes.unwrapped(codes.blanked(rows, self._set_aside), self._seams)

    def _are_judged(self, rows: Floats) -> Mask:
        if self.repeated and self.repeated.is_set_aside:
            return (rows != self.repeated.point).any(axis=1)
        return np.ones(len(rows), bool)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return np.where(self._are_judged(rows), self.rule.score(self._prepared(rows), workers), 0)

    def causes(self, rows: Floats) -> Array:
        return self.rule.causes(self._prepared(rows))

    def clusters(self, rows: Floats) -> Ints:
        return np.where(self._are_judged(rows), self.rule.clusters(self._prepared(rows)), -1)

    def explain(self, rows: Floats, strictness: float, whose: str, workers: Workers) -> list[Explanation]:
        """Why each of these rows is odd. `whose` names the rows that they are compared with."""
        cutoff = self.rule.cutoff(strictness)
        explainer = Explainer(self._expectations(cutoff), self._names, self._separators, whose=whose)
        has_code = np.any(np.isnan(codes.blanked(rows, self._far_codes)) & ~np.isnan(rows), axis=1).tolist()
        grounds = list(map(Grounds, self.causes(rows).tolist(), self.rule.remarks(self._prepared(rows)), has_code))
        rows = codes.blanked(rows, self._set_aside)
        return explainer.explain(rows, grounds, lambda repaired: self._oddness(repaired, cutoff), workers)

    def expected(self, rows: Floats, column: int, strictness: float) -> Floats:
        expectations = self._expectations(self.rule.cutoff(strictness))
        return expectations.expected_of_all(codes.blanked(rows, self._set_aside), column)

    def _expectations(self, cutoff: float) -> Expectations:
        """What the ordinary rows lead one to expect. The last is kept, since a page asks row by row."""
        return self._memo.remembered("expectations", cutoff, lambda: Expectations(self._ordinary(cutoff)))

    def _oddness(self, rows: Floats, cutoff: float) -> Floats:
        return np.where(self._are_judged(rows), self.rule.oddness(self._prepared(rows), cutoff), 0)

    def _ordinary(self, cutoff: float) -> Floats:
        is_ordinary = (self.scores <= cutoff) & self._are_judged(self._rows)
        return codes.blanked(self._rows[is_ordinary] if is_ordinary.any() else self._rows, self._far_codes)
