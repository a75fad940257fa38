"""Majority depth (Singh, 1991; Liu and Singh, 1993).

Which side of a hyperplane is major depends on all n points. So a sample costs n tests however few points
are active, and the sweep gives all depths for the price of one: both are `shared`.
"""

import numpy as np

from depthviz.depths.base import EXACT_STAGE, SWEEP_JOB, BoundDepth
from depthviz.depths.geometry.sweeps.minor_sides import count_minor, sweep_minor
from depthviz.depths.samples import HYPERPLANE
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers, spans


class Majority(BoundDepth):
    title = "Majority"
    formula = "D(x) = #{d-subsets S : x is in a closed side of S with n/2 rows or more} / C(n, d)"
    reference = "Liu and Singh (1993), Journal of the American Statistical Association 88, 252–260"
    about = "The share of lines (planes in 3D) through the data's points that have the point on their fuller side."
    sample_kind = HYPERPLANE
    tests_per_job = 5e7
    shared = True

    @staticmethod
    def subset_size(d: int) -> int:
        return d

    @classmethod
    def as_if_a_row(cls, depths: Floats, n: int, d: int) -> Floats:
        through_row = d / n  # the share of the hyperplanes that pass through the row
        return (1 - through_row) * depths + through_row

    def score(self, subsets: Ints, sites: Ints) -> Array:
        return len(subsets) - count_minor(self.frame, subsets).sum(axis=0)[sites]

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        minor = count_minor(self.frame, subsets, opponent=opponent)
        return len(subsets) - minor.sum(axis=0)[sites], minor[1, opponent] - minor[1, sites]

    def swept(self, sites: Ints, workers: Workers) -> Array:
        if self.d == 1:
            return self.n - self._minor_on_line()[sites]
        if self.d * self.subsets >= 1 << 63:
            raise InputError(f"Exact majority depth in 3D cannot count the planes of {self.n:,} points: set ε.")
        size = self.frame.sample_sites
        seen = len(self.frame.weights)
        parts = spans(size, SWEEP_JOB / seen) if self.d == 3 else [range(size)]
        groups = spans(size, SWEEP_JOB / seen / size ** (self.d - 2))
        jobs = [(centres, pivots) for centres in groups for pivots in parts if pivots.stop > centres.start]
        minor = np.asarray(sum(workers.map(_sweep, self, jobs, EXACT_STAGE)))
        return self.subsets - minor[sites] // self.d

    def _minor_on_line(self) -> Ints:
        """Count the cuts that leave each site on the smaller side, in 1D, where each row cuts the line in two."""
        below, above = self.line_counts()
        high, low = (self.frame.weights[2 * side > self.n].sum() for side in (below, above))
        return np.maximum(high - (self.n - below), 0) + np.maximum(low - (self.n - above), 0)


def _sweep(depth: Majority, job: tuple[range, range]) -> Ints:
    return sweep_minor(depth.frame, *job)
