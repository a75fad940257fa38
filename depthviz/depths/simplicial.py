"""Simplicial depth (Liu, 1990), and the open/closed variant of Burr, Rafalin and Souvaine (2006)."""

import numpy as np

from depthviz.depths.base import BoundDepth
from depthviz.geometry.containment import count_holding
from depthviz.geometry.sweeps.counts import Tally, sweep
from depthviz.support.arrays import Array, Ints
from depthviz.support.parallel import Work


class Simplicial(BoundDepth):
    title = "Simplicial"
    about = "The share of all triangles (tetrahedra in 3D) on the data's points that hold the point."
    shape = "simplex"
    tests_per_job = 1e9
    counts_inside_twice = False

    def score(self, subsets: Ints, sites: Ints) -> Array:
        inside, boundary = count_holding(self.frame, subsets, sites)
        return self.top_score * inside + boundary

    def swept(self, sites: Ints, work: Work) -> Array:
        if self.d == 1:
            below, above = (side[sites] for side in self.line_counts())
            closed = self.subsets - below * (below - 1) // 2 - above * (above - 1) // 2
            return closed + below * above if self.counts_inside_twice else closed
        twelfths = np.zeros(len(sites), object)
        for group, tally in self.sweep_jobs(_sweep, sites, work):
            twelfths[group] += tally.inside - tally.missing
        return self.subsets + twelfths // 12


class Burr(Simplicial):
    title = "Burr (open/closed)"
    about = "Simplicial depth in which a point on a triangle's edge or corner counts half."
    top_score = 2
    counts_inside_twice = True


def _sweep(depth: Simplicial, job: tuple[Ints, range]) -> Tally:
    return sweep(depth.frame, *job, strict=depth.counts_inside_twice)
