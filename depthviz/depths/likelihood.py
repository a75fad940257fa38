"""Likelihood depth (Fraiman and Meloche, 1999): a Gaussian kernel density with Scott's bandwidth."""

import math

import numpy as np

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.geometry.distances.gaussians import sum_kernels
from depthviz.depths.samples import KERNEL
from depthviz.depths.whiten import ROUNDING, independent_axes, unit_from_log, whiten
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers, spans


def bandwidth(n: int, d: int) -> float:
    """The kernel's width as a multiple of the cloud's: the default of scipy.stats.gaussian_kde."""
    return float(n ** (-1 / (d + 4)))


class Likelihood(BoundDepth):
    title = "Likelihood"
    formula = "D(x) = Σ K(x − Xi) / n, for a Gaussian kernel K"
    reference = "Fraiman and Meloche (1999), Test 8, 255–317"
    about = "The density at the point, estimated with a Gaussian kernel on each of the data's points."
    sample_kind = KERNEL
    sweeps = ()
    tests_per_job = 1e7
    rounding = ROUNDING

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        rank = len(independent_axes(self.frame, points)[0])
        if rank < self.d:
            raise InputError(
                f"Likelihood depth needs a covariance that is not singular, but these {self.d}D points span "
                f"only {rank}D: drop a constant or dependent column, or choose another depth."
            )
        whitened, log_unit = whiten(self.frame)
        width = bandwidth(self.n, self.d)
        self.coordinates = whitened / width
        self._peak = unit_from_log(-log_unit - self.d * math.log(width * math.sqrt(2 * math.pi)), "The density")

    @staticmethod
    def subset_size(d: int) -> int:
        return 1

    @classmethod
    def refusal(cls, n: int, d: int, method: str, *, queries: int | None = None) -> str | None:
        return None

    def from_mean(self, mean: Floats) -> Floats:
        return self._peak * mean

    def to_mean(self, depths: Floats) -> Floats:
        return depths / self._peak

    def score(self, subsets: Ints, sites: Ints) -> Array:
        return sum_kernels(self.coordinates, subsets[:, 0], sites)

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        return self.score(subsets, sites), sum_kernels(self.coordinates, subsets[:, 0], sites, opponent=opponent)

    def totals(self, sites: Ints, workers: Workers) -> Array:
        # Each site's sum is made in one piece, so that it does not depend on the other sites.
        distinct, inverse = np.unique(sites, return_inverse=True)
        jobs = [distinct[span.start : span.stop] for span in spans(len(distinct), self.tests_per_job / self.n)]
        return np.concatenate([np.zeros(0), *workers.map(_sum_all, self, jobs, EXACT_STAGE)])[inverse]


def _sum_all(depth: Likelihood, sites: Ints) -> Floats:
    return sum_kernels(depth.coordinates, depth.frame.rows, sites)
