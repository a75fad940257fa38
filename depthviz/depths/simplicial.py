"""Simplicial depth (Liu, 1990), and the open/closed variant of Burr, Rafalin and Souvaine (2006)."""

from math import comb

import numpy as np

from depthviz.depths.base import BoundDepth
from depthviz.depths.past_3d import SWEEPS, missing_polynomials
from depthviz.depths.samples import SIMPLEX
from depthviz.geometry.containment import count_holding
from depthviz.geometry.exact.predicates import BOUNDARY, OUTSIDE
from depthviz.geometry.sweeps.counts import Tally, sweep
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Work


class Simplicial(BoundDepth):
    title = "Simplicial"
    about = "The share of all triangles (tetrahedra in 3D) on the data's points that hold the point."
    sample_kind = SIMPLEX
    sweeps = SWEEPS
    tests_per_job = 1e9
    counts_inside_twice = False

    def score(self, subsets: Ints, sites: Ints) -> Array:
        inside, boundary = count_holding(self.frame, subsets, sites)[0]
        return self.top_score * inside + boundary

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        counts = count_holding(self.frame, subsets, sites, opponent=opponent)
        scores = self.top_score * counts[:, 0] + counts[:, 1]
        return scores.sum(axis=0), scores[OUTSIDE] + (self.top_score - 1) * counts[BOUNDARY, 0]

    def own_mean(self, sites: Ints) -> Floats:
        copies, place = np.unique(self.frame.weights[sites], return_inverse=True)
        holding = [self.subsets - comb(self.n - count, self.d + 1) for count in copies.tolist()]
        return np.array([count / (self.subsets * self.top_score) for count in holding])[place]

    def own_score(self, subsets: Ints, sites: Ints) -> Array:
        """A simplex has its own corners on its boundary."""
        corners = np.sort(subsets, axis=1)
        first = np.diff(corners, axis=1, prepend=-1) != 0
        return np.bincount(corners[first], minlength=len(self.frame.weights))[sites]

    def swept(self, sites: Ints, work: Work) -> Array:
        if self.d == 1:
            below, above = (side[sites] for side in self.line_counts())
            closed = self.subsets - below * (below - 1) // 2 - above * (above - 1) // 2
            return closed + below * above if self.counts_inside_twice else closed
        if self.d > 3:
            return np.array(
                [self.subsets - self._missing(own) for own in missing_polynomials(self, sites, work)], object
            )
        twelfths = np.zeros(len(sites), object)
        for group, tally in self.sweep_jobs(_sweep, sites, work):
            twelfths[group] += tally.inside - tally.missing
        return self.subsets + twelfths // 12

    def _missing(self, powers: Ints) -> int:
        return sum(int(powers[m]) * comb(m, self.d + 1) for m in np.flatnonzero(powers).tolist())


class Burr(Simplicial):
    title = "Burr (open/closed)"
    about = "Simplicial depth in which a point on a triangle's edge or corner counts half."
    sweeps = (1, 2, 3)
    top_score = 2
    counts_inside_twice = True


def _sweep(depth: Simplicial, job: tuple[Ints, range]) -> Tally:
    return sweep(depth.frame, *job, strict=depth.counts_inside_twice)
