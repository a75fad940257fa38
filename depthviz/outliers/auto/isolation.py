"""How far a row is from its nearest neighbours, against the usual such distance."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.fences import Spread
from depthviz.outliers.auto.neighbours import Neighbours, distinct
from depthviz.outliers.auto.sampling import systematic
from depthviz.outliers.auto.scatter import Scatter
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers


class Isolation:
    """Two passes. The first looks at many neighbours, and finds most strays and the core rows. The second looks at a
    few core rows only, so that a clump of strays beside a thin curve cannot vouch for itself."""

    def __init__(
        self, reference: Floats, scatter: Scatter, limits: constants.IsolationLimits, workers: Workers
    ) -> None:
        self._scatter = scatter
        self._all = Neighbours(reference, scatter)
        self._count = limits.neighbours or len(reference) ** 0.5
        # The fences come from distinct rows, or repeats would make any gap look wide.
        points = distinct(reference)
        among_points = self._all if len(points) == len(reference) else Neighbours(points, scatter)
        distances = among_points.distance(points, limits.neighbours or len(points) ** 0.5, workers)
        spread = Spread.of(distances)
        self._fence = spread.limit(limits.fence)
        self._tail_gap = limits.tail_gap * min(spread.excess / constants.TAIL_EXCESS, 1)
        self._core = Neighbours(points[distances <= constants.CORE_SCORE * self._fence], scatter)
        near = among_points.distance(systematic(points, constants.FIT_ROWS), constants.CORE_NEIGHBOURS, workers)
        self._core_fence = Spread.of(near).limit(limits.core_fence)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        """1 at the limit."""
        in_tail = np.minimum(self._scatter.distances(rows) / constants.TAIL_START, 1)
        least_gap = self._tail_gap * in_tail**2
        scores = self._all.distance(rows, self._count, workers) / np.maximum(self._fence, least_gap)
        outer = scores > constants.CORE_SCORE
        from_core = self._core.distance(rows[outer], constants.CORE_NEIGHBOURS, workers)
        scores[outer] = np.maximum(scores[outer], from_core / np.maximum(self._core_fence, least_gap[outer]))
        return scores
