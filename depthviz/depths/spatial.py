"""Spatial depth (Vardi and Zhang, 2000; Serfling, 2002): 1 less the length of the mean unit vector to the rows."""

import numpy as np

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.geometry.distances.unit_vectors import mean_lengths, sum_agreements
from depthviz.depths.samples import PAIR
from depthviz.depths.whiten import ROUNDING
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers, spans


class Spatial(BoundDepth):
    """Spatial depth: 1 less the length of the mean unit vector to the rows.

    A total here is 1 plus that length, so that totals near the median still tie within a relative rounding.
    """

    title = "Spatial"
    formula = "D(x) = 1 − ‖Σ (Xi − x) / ‖Xi − x‖‖ / n, where a row at x adds 0"
    reference = "Serfling (2002), in Statistical Data Analysis Based on the L1-Norm and Related Methods, 25–38"
    about = "High where the directions to the data's points cancel out. It suits many columns of one unit."
    sample_kind = PAIR
    sweeps = ()
    otherwise = "rows"
    tests_per_job = 2e7
    rounding = ROUNDING
    rises = False

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        sizes = np.abs(self.frame.offsets).max(axis=1)
        with np.errstate(all="ignore"):
            self.by_axis = np.ascontiguousarray(
                self.frame.offsets.T / (np.median(sizes[sizes > 0]) if sizes.any() else 1)
            )
        if not (np.abs(self.by_axis) < 1e150).all():
            raise InputError("The coordinates span too wide a range to measure distances between them: rescale them.")

    @staticmethod
    def fewest_points(d: int) -> int:
        return 2

    @staticmethod
    def subset_size(d: int) -> int:
        return 2

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats:
        return np.maximum(1 - (1 - depths) * n / (n - 1), 0)

    def from_mean(self, mean: Floats) -> Floats:
        return 1 - np.sqrt(np.clip(2 * mean - 1, 0, 1))

    def to_mean(self, depths: Floats) -> Floats:
        return (1 + (1 - depths) ** 2) / 2

    def score(self, subsets: Ints, sites: Ints) -> Array:
        return sum_agreements(self.by_axis, self.n, subsets, sites)

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        return self.score(subsets, sites), sum_agreements(self.by_axis, self.n, subsets, sites, opponent=opponent)

    def totals(self, sites: Ints, workers: Workers) -> Array:
        distinct, inverse = np.unique(sites, return_inverse=True)
        jobs = [distinct[span.start : span.stop] for span in spans(len(distinct), self.tests_per_job / self.n / self.d)]
        return 1 + np.concatenate([np.zeros(0), *workers.map(_lengths, self, jobs, EXACT_STAGE)])[inverse]

    def from_totals(self, totals: Array) -> Floats:
        return np.maximum(2 - totals, 0)

    def _means(self, totals: Array) -> Floats:
        return self.to_mean(self.from_totals(totals))


def _lengths(depth: Spatial, sites: Ints) -> Floats:
    return mean_lengths(depth.by_axis, depth.frame.weights, sites)
