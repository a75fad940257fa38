"""Halfspace depth (Tukey, 1975). It is a minimum, not a mean, so there is nothing to sample."""

import math

import numpy as np

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.past_3d import SWEEPS, missing_polynomials
from depthviz.depths.samples import NO_SAMPLE
from depthviz.geometry.simplices.any_dimension import halfspace_count
from depthviz.geometry.sweeps.counts import Tally, sweep
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers

_BUDGET = 3e7  # tests in whole-number arithmetic: about a minute's work


class Halfspace(BoundDepth):
    title = "Halfspace (Tukey)"
    about = "The smallest share of the data on one side of a line (a plane in 3D) through the point. Exact only."
    sample_kind = NO_SAMPLE
    sweeps = SWEEPS
    sampled = False

    @classmethod
    def method_for(cls, d: int, wanted: str) -> str:
        return super().method_for(d, "sweep")

    @classmethod
    def cost_of(cls, n: int, d: int, method: str) -> float:
        return super().cost_of(n, d, method) if d in cls.sweeps else float(min(n * math.comb(n, d - 1), 10**300))

    @classmethod
    def refusal(cls, n: int, d: int, method: str, *, queries: int | None = None) -> str | None:
        if d in cls.sweeps:
            return super().refusal(n, d, method, queries=queries)
        if (n if queries is None else queries) * cls.cost_of(n, d, method) <= _BUDGET:
            return None
        return (
            f"Halfspace depth is exact only, and {n:,} points in {d}D are past its budget of {_BUDGET:.0e} tests: "
            "use fewer points or columns, or another depth."
        )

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
