"""A ranking of the rows that are not flagged, by their robust distance in the columns as they are."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.imputation import filled, nearest_donors
from depthviz.outliers.auto.scatter import minimum_determinant_scatter
from depthviz.support.arrays import Floats


class Ranking:
    """A long tail and a small cluster are no errors, but a person who looks for rare cases wants them first."""

    def __init__(self, sample: Floats) -> None:
        complete = filled(sample, sample, nearest_donors(sample, sample))
        self._scale = np.maximum(np.quantile(np.abs(complete), constants.SCALE_QUANTILE, axis=0), 1)
        self._scatter = minimum_determinant_scatter(complete / self._scale, ridge=constants.RANK_RIDGE)
        self._typical = float(np.median(self._scatter.distances(sample / self._scale))) or 1.0

    def blended(self, standard: Floats, scores: Floats) -> Floats:
        """Scores of 1 and more stay as they are, and no other reaches 1."""
        distances = self._scatter.distances(standard / self._scale) / self._typical
        ranks = constants.RANKED_BELOW * distances / np.hypot(constants.RANK_SCALE, distances)
        return np.where(scores >= 1, scores, np.maximum(np.minimum(scores, 1) ** constants.RANK_FADE, ranks))
