"""The rule that flags by the MCD's distance alone, as the textbooks do."""

import numpy as np

from depthviz.covariance.cutoffs import fewest_rows
from depthviz.covariance.mcd import minimum_covariance_determinant
from depthviz.outliers.donors import Donors
from depthviz.outliers.rule import STRICTNESS, Context, Rule
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers


class McdRule(Rule):
    title = "MCD"
    about = "Flags rows beyond the MCD's 97.5% ellipse, as the textbooks do. It assumes one Gaussian bulk."
    fewest_rows = staticmethod(fewest_rows)

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        complete = np.flatnonzero(~np.isnan(rows).any(axis=1))
        self._donors = Donors(rows)
        self._mcd = minimum_covariance_determinant(
            rows[complete], workers, names=context.names, numbers=context.numbers[complete]
        )
        self.scores = self.score(rows, workers)
        self.notes = ["At the default strictness the MCD flags about 2.5% of Gaussian rows, and more of skewed ones."]

    def score(self, rows: Floats, workers: Workers) -> Floats:
        return self._mcd.ellipse.distances(self._donors.filled(rows))

    def cutoff(self, strictness: float) -> float:
        return self._mcd.cutoff * strictness / STRICTNESS
