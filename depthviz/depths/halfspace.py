"""Halfspace depth (Tukey, 1975). It is a minimum, not a mean, so there is nothing to sample."""

import numpy as np

from depthviz.depths.base import EXACT_STAGE, SWEEP_JOB, BoundDepth
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.simplices.any_dimension import halfspace_count
from depthviz.depths.geometry.sweeps.counts import Tally, sweep
from depthviz.depths.geometry.sweeps.squares import UNRESOLVED, fewest_beyond
from depthviz.depths.past_3d import SWEEPS, missing_polynomials
from depthviz.depths.samples import NO_SAMPLE
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers, spans

_FEWEST_BOUNDED = 60  # sites; among fewer, the full sweep is as quick
_BOUNDED_JOB = 5e5  # sites times queries in one job: some 50 ms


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
        return self._counts(distinct, workers)[inverse]

    def _counts(self, sites: Ints, workers: Workers) -> Ints:
        """The depths of distinct sites in 2D or 3D, in rows."""
        counts = np.full(len(sites), UNRESOLVED)
        size = self.frame.sample_sites
        if self.d == 3 and self.rank < 3:
            return self._counts_if_flat(sites, workers)
        if self.d == 3 and size >= _FEWEST_BOUNDED:
            jobs = [
                sites[span.start : span.stop] for span in spans(len(sites), min(_BOUNDED_JOB / size, len(sites) / 2))
            ]
            counts = np.concatenate(list(workers.map(_bounded, self, jobs, EXACT_STAGE)))
        left = np.flatnonzero(counts == UNRESOLVED)
        fullest = np.zeros(len(left), np.int64)
        for group, tally in self.sweep_jobs(_sweep, sites[left], workers) if len(left) else ():
            fullest[group] = np.maximum(fullest[group], tally.fullest)
        counts[left] = self.n - fullest
        return counts

    def _counts_if_flat(self, sites: Ints, workers: Workers) -> Ints:
        """The counts in a flat cloud in 3D, which are those of its view along some axis, and 0 off its flat."""
        view = self.frame.without_axis(min({0, 1, 2} - set(self.frame.flat_axes)))
        on_flat = np.flatnonzero(self.frame.on_flat[sites])
        jobs = [sites[on_flat[span.start : span.stop]] for span in spans(len(on_flat), SWEEP_JOB / view.sample_sites)]
        counts = np.zeros(len(sites), np.int64)
        counts[on_flat] = [
            self.n - fullest for part in workers.map(_fullest_in_plane, view, jobs, EXACT_STAGE) for fullest in part
        ]
        return counts

    def from_totals(self, totals: Array) -> Floats:
        return totals / self.n


def _sweep(depth: Halfspace, job: tuple[Ints, range]) -> Tally:
    return sweep(depth.frame, *job, strict=False)


def _bounded(depth: Halfspace, sites: Ints) -> Ints:
    counts = fewest_beyond(depth.frame, sites)
    return np.where(counts == UNRESOLVED, UNRESOLVED, counts + depth.frame.weights[sites])


def _fullest_in_plane(frame: Frame, sites: Ints) -> Array:
    return sweep(frame, sites, range(0), strict=False).fullest
