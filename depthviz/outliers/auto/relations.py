"""Residuals of tight linear relations, such as a total beside its parts.

Transforming the columns would bend such a relation, so it is fitted to them as they are.
"""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Column
from depthviz.outliers.auto.fences import Spread
from depthviz.outliers.auto.sampling import fewest_rows
from depthviz.outliers.auto.scatter import robust_scatter
from depthviz.support.arrays import Floats
from depthviz.support.whitening import whitening_matrix


class Relations:
    """For each column that the others predict closely: its regression on them, from the inverse covariance."""

    def __init__(self, sample: Floats, columns: list[Column]) -> None:
        self._varying = [index for index, column in enumerate(columns) if column.varies]
        self._limits = np.zeros(0)
        complete = sample[:, self._varying]
        complete = complete[~np.isnan(complete).any(axis=1)]
        if len(complete) >= 2 * fewest_rows(len(self._varying)):
            self._fit(complete, [columns[index] for index in self._varying])

    def _fit(self, complete: Floats, columns: list[Column]) -> None:
        # Values that never repeat were still rounded, to no more than the least gap between two of them.
        steps = np.array([column.step or np.diff(column.levels).min() for column in columns])
        scatter = robust_scatter(complete, ridge=steps**2 / 12)
        whitening = whitening_matrix(scatter.covariance)
        precision = whitening @ whitening.T
        self._mean = scatter.mean
        self._deviations = np.sqrt(np.diag(scatter.covariance))
        residual_deviations = 1 / np.sqrt(np.diag(precision))
        is_tight = residual_deviations < constants.TIGHT_RELATION * self._deviations
        self._coefficients = (precision * residual_deviations)[:, is_tight]
        self._is_involved = np.abs(self._coefficients) * self._deviations[:, None] > 1
        self._limits = np.array([_limit(residuals) for residuals in self._residuals(complete).T])

    def score(self, standard: Floats) -> Floats:
        """1 at the limit."""
        if not len(self._limits):
            return np.zeros(len(standard))
        standard = standard[:, self._varying]
        has_gap = np.isnan(standard) @ self._is_involved
        return np.where(has_gap, 0, self._residuals(standard) / self._limits).max(axis=1)

    def _residuals(self, standard: Floats) -> Floats:
        """In standard deviations of the residual, and discounted for rows far along the relation."""
        offsets = np.nan_to_num(standard - self._mean)
        mean_square = (offsets / self._deviations) ** 2 @ self._is_involved / self._is_involved.sum(axis=0)
        return np.abs(offsets @ self._coefficients) / np.hypot(1, mean_square / constants.RELATION_REACH**2)


def _limit(residuals: Floats) -> float:
    """An exact relation has no residuals to go by, so half of a rounding error stands in for them."""
    return Spread.of(np.hypot(residuals, 0.5)).limit(constants.RELATION_FENCE)
