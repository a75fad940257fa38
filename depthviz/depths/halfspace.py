"""Halfspace depth (Tukey, 1975). It is a minimum, not a mean, so there is nothing to sample."""

import numpy as np

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.geometry.simplices.any_dimension import halfspace_count
from depthviz.depths.geometry.sweeps.counts import Tally, sweep
from depthviz.depths.past_3d import SWEEPS, missing_polynomials
from depthviz.depths.samples import NO_SAMPLE
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers


class Halfspace(BoundDepth):
    title = "Halfspace (Tukey)"
    formula = "D(x) = min over u of #{i : u·(Xi − x) ≥ 0} / n"
    reference = "Tukey (1975), Proceedings of the International Congress of Mathematicians 2, 523–531"
    about = "The smallest share of the data on one side of a line (a plane in 3D) through the point. Exact only."
    sample_kind = NO_SAMPLE
    sweeps = SWEEPS
    otherwise = "hyperplanes"
    sampled = False

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats:
        return (np.rint(depths * n) - 1) / (n - 1)

    def totals(self, sites: Ints, workers: Workers) -> Array:
        distinct, inverse = np.unique(sites, return_inverse=True)
        if self.d == 1:
            return self.n - np.maximum(*self.line_counts())[sites]
        if self.d > 3 and self.method == "sweep":
            # The polynomial's degree is the size of the largest subset that misses the site.
            degrees = [np.flatnonzero(powers).max(initial=0) for powers in missing_polynomials(self, distinct, workers)]
            return self.n - np.array(degrees, np.int64)[inverse]
        if self.d > 3:
            return np.array(list(workers.map(halfspace_count, self.frame, distinct.tolist(), EXACT_STAGE)))[inverse]
        fullest = np.zeros(len(distinct), np.int64)
        for group, tally in self.sweep_jobs(_sweep, distinct, workers):
            fullest[group] = np.maximum(fullest[group], tally.fullest)
        return self.n - fullest[inverse]

    def from_totals(self, totals: Array) -> Floats:
        return totals / self.n


def _sweep(depth: Halfspace, job: tuple[Ints, range]) -> Tally:
    return sweep(depth.frame, *job, strict=False)
