"""The stages joined: how isolated and how far a row is from one cluster of a table, or from all of it."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Column
from depthviz.outliers.auto.fences import Spread
from depthviz.outliers.auto.imputation import filled, nearest_donors
from depthviz.outliers.auto.isolation import Isolation
from depthviz.outliers.auto.power_transform import PowerTransform
from depthviz.outliers.auto.sampling import systematic
from depthviz.outliers.auto.scatter import robust_scatter
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers


class Model:
    """`complete` is the sample, transformed and with its gaps filled; `untransformed` is only scaled.

    Scores are 1 at their limits.
    """

    def __init__(self, sample: Floats, columns: list[Column], workers: Workers, *, reference_share: float) -> None:
        self.transforms = {index: PowerTransform(column) for index, column in enumerate(columns) if column.varies}
        transformed = self.transform(sample)
        donors = nearest_donors(transformed, transformed)
        self.complete = filled(transformed, transformed, donors)
        scaled = np.column_stack(
            [transform.standardised(sample[:, index]) for index, transform in self.transforms.items()]
        )
        self.untransformed = filled(scaled, scaled, donors)
        self.steps = np.array([transform.step for transform in self.transforms.values()])
        n, d = transformed.shape
        # Rounding to a step h adds the variance h² / 12 (Sheppard, 1898).
        ridge = self.steps**2 / 12 + constants.RIDGE + constants.SMALL_SAMPLE_RIDGE * d / n
        self.scatter = robust_scatter(self.complete, ridge=ridge)
        reference = systematic(self.complete, max(constants.CLUSTER_ROWS, round(reference_share * n)))
        self._isolation = Isolation(reference, self.scatter, constants.TABLE, workers)
        self._distance_fence = self._fit_distance_fence()

    def transform(self, standard: Floats) -> Floats:
        return np.column_stack([transform(standard[:, index]) for index, transform in self.transforms.items()])

    def score(self, standard: Floats, workers: Workers, *, neighbours_only: bool) -> Floats:
        transformed = self.transform(standard)
        isolation = self._isolation.score(transformed, workers)
        if neighbours_only:
            return isolation
        # The Mahalanobis distance finds a clump of errors that is too large to be isolated.
        return np.maximum(isolation, self.scatter.distances(transformed) / self._distance_fence)

    def _fit_distance_fence(self) -> float:
        """A far quantile of chi, widened if the distances are larger or more varied than normal ones."""
        from scipy.special import chdtri

        shares = 1 - np.array(constants.FENCE_QUANTILES)
        far, median, upper = np.sqrt(chdtri(len(self.transforms), [constants.FAR_LEVEL, *shares]))
        spread = Spread.of(self.scatter.distances(self.complete))
        heavier = max(spread.excess - (upper / median - 1), 0)
        return far * max(spread.upper / upper, 1) * (1 + constants.FAR_GROWTH * heavier)
