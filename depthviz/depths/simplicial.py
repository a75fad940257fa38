"""Simplicial depth (Liu, 1990), and the open/closed variant of Burr, Rafalin and Souvaine (2006)."""

from math import comb
from typing import NamedTuple

import numpy as np

from depthviz.depths.base import BoundDepth
from depthviz.depths.geometry.exact.predicates import BOUNDARY, OUTSIDE
from depthviz.depths.geometry.simplices.containment import count_holding, count_holding_each
from depthviz.depths.geometry.sweeps.counts import Tally, sweep
from depthviz.depths.geometry.sweeps.wedges import surely_missing
from depthviz.depths.past_3d import SWEEPS, missing_polynomials
from depthviz.depths.samples import SIMPLEX
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers, spans

FEWEST_TO_BOUND = 5000  # distinct points; with fewer, the wedges are too coarse to rule out much
_BOUND_JOB = 1.6e7  # tests' worth of bounds in one job: some 15 ms


class _Resolution(NamedTuple):
    """One resolution of the upper bound. Finer wedges are tighter, but their histogram no longer fits in the cache."""

    sites_a_wedge: float
    tests_a_site: float  # by its measured time beside a sweep's, which counts log2(n)


# The coarse resolution, then the fine one. Their widths were chosen by timing Gaussian and skewed clouds.
_RESOLUTIONS = (_Resolution(sites_a_wedge=12, tests_a_site=1), _Resolution(sites_a_wedge=2, tests_a_site=2.5))


class Simplicial(BoundDepth):
    title = "Simplicial"
    formula = "D(x) = #{(d+1)-subsets S : x ∈ conv S} / C(n, d+1)"
    reference = "Liu (1990), Annals of Statistics 18, 405–414"
    about = "The share of all triangles (tetrahedra in 3D) on the data's points that hold the point."
    sample_kind = SIMPLEX
    sweeps = SWEEPS
    tests_per_job = 1e9
    counts_inside_twice = False

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        is_plain = self.d == 2 and self.method == "sweep" and not self.counts_inside_twice
        if is_plain and self.frame.sample_sites >= FEWEST_TO_BOUND:
            self.upper_bound_costs = tuple(
                resolution.tests_a_site * self.frame.sample_sites for resolution in _RESOLUTIONS
            )

    def upper_means(self, rows: Ints, workers: Workers, *, resolution: int) -> Floats:
        sites, site_of = self.frame.sites_of(rows)
        together = min(_BOUND_JOB / self.upper_bound_costs[resolution], (len(sites) + 1) / 2)  # two jobs at least
        jobs = [(sites[span.start : span.stop], _RESOLUTIONS[resolution]) for span in spans(len(sites), together)]
        missing = np.concatenate(list(workers.map(_surely_missing, self, jobs, "Bounding depths")))
        return 1 - missing[site_of] / self.subsets

    def score(self, subsets: Ints, sites: Ints) -> Array:
        inside, boundary = count_holding(self.frame, subsets, sites)[0]
        return self.top_score * inside.astype(np.int64) + boundary

    def score_each(self, subsets: Ints, sites: Ints) -> Array:
        if self.d not in (2, 3):
            return super().score_each(subsets, sites)
        counts = count_holding_each(self.frame, subsets, sites)
        return self.top_score * counts[:, 0] + counts[:, 1]

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        counts = count_holding(self.frame, subsets, sites, opponent=opponent)
        scores = self.top_score * counts[:, 0] + counts[:, 1]
        return scores.sum(axis=0, dtype=scores.dtype), scores[OUTSIDE] + (self.top_score - 1) * counts[BOUNDARY, 0]

    def corner_mean(self, sites: Ints) -> Floats:
        copies, inverse = np.unique(self.frame.weights[sites], return_inverse=True)
        holding = [self.subsets - comb(self.n - count, self.d + 1) for count in copies.tolist()]
        return np.array([count / (self.subsets * self.top_score) for count in holding])[inverse]

    def corner_score(self, subsets: Ints, sites: Ints) -> Array:
        """What a sample gives each of its own points. A simplex has its own corners on its boundary."""
        corners = np.sort(subsets, axis=1)
        first = np.diff(corners, axis=1, prepend=-1) != 0
        return np.bincount(corners[first], minlength=len(self.frame.weights))[sites]

    def swept(self, sites: Ints, workers: Workers) -> Array:
        if self.d == 1:
            below, above = (side[sites] for side in self.line_counts())
            closed = self.subsets - below * (below - 1) // 2 - above * (above - 1) // 2
            return closed + below * above if self.counts_inside_twice else closed
        if self.d > 3:
            return np.array(
                [self.subsets - self._missing(powers) for powers in missing_polynomials(self, sites, workers)], object
            )
        twelfths = np.zeros(len(sites), object)
        for group, tally in self.sweep_jobs(_sweep, sites, workers):
            twelfths[group] += tally.inside - tally.missing
        return self.subsets + twelfths // 12

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats:
        as_corner = (d + 1) / n  # the share of the simplices that have the row as a corner
        return np.maximum(depths - as_corner / cls.top_score, 0).round(15) / (1 - as_corner)

    @classmethod
    def as_if_a_row(cls, depths: Floats, n: int, d: int) -> Floats:
        as_corner = (d + 1) / n
        return (1 - as_corner) * depths + as_corner / cls.top_score

    def _missing(self, powers: Ints) -> int:
        return sum(int(powers[m]) * comb(m, self.d + 1) for m in np.flatnonzero(powers).tolist())


class Burr(Simplicial):
    title = "Burr (open/closed)"
    formula = "D(x) = (#{S : x ∈ conv S} + #{S : x ∈ int conv S}) / (2 C(n, d+1))"
    reference = "Burr, Rafalin and Souvaine (2006), DIMACS Series 72, 195–209"
    about = "Simplicial depth in which a point on a triangle's edge or corner counts half."
    sweeps = (1, 2, 3)
    top_score = 2
    counts_inside_twice = True


def _sweep(depth: Simplicial, job: tuple[Ints, range]) -> Tally:
    return sweep(depth.frame, *job, strict=depth.counts_inside_twice)


def _surely_missing(depth: Simplicial, job: tuple[Ints, _Resolution]) -> Floats:
    sites, resolution = job
    return surely_missing(depth.frame, sites, sites_a_wedge=resolution.sites_a_wedge)
