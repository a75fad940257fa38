"""The cutoff for a distance. Like Tukey's fence, it lies further out the more the ordinary values vary."""

from typing import NamedTuple

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.wide_gaps import count_beyond_gap
from depthviz.support.arrays import Floats


def smooth_quantile(values: Floats, share: float) -> float:
    window = np.linspace(share - constants.QUANTILE_WINDOW, share + constants.QUANTILE_WINDOW, 9)
    return float(np.quantile(values, window).mean())


class Spread(NamedTuple):
    """How large the ordinary rows' distances are."""

    upper: float  # their upper quantile
    excess: float  # upper / median - 1: near 0 where rows are evenly dense, and about 1 for heavy tails

    @classmethod
    def of(cls, distances: Floats) -> "Spread":
        rising = np.sort(distances)
        far = count_beyond_gap(rising, most=constants.CLUMP_SHARE * len(rising), width=1, origin=0)
        median, upper = (smooth_quantile(rising[: len(rising) - far], share) for share in constants.FENCE_QUANTILES)
        return cls(upper, upper / median - 1 if median > 0 else 0.0)

    def limit(self, fence: constants.Fence) -> float:
        return self.upper * (fence.least + fence.growth * self.excess**2)
