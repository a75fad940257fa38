"""Exact regions of halfspace depth in 3D, and Tukey's median. docs/method.md has the reasoning.

A region is what a box has left once it is cut by every plane through three sites that bounds it.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from depthviz.depths.geometry.sweeps.facets import bounding_planes, find_cuts
from depthviz.depths.halfspace import Halfspace
from depthviz.summaries.plane import Axis
from depthviz.summaries.polytope import ROUNDING, Polytope, plane_through
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers, spans

MOST_SITES = 2000  # the work grows with their cube, and takes about half a minute of one core here
_LEVELS_AT_ONCE = 4  # above the deepest place that is known; the greatest depth is seldom further
_GUESSES = (7, 24)  # rounds of the search for a deep place, and places tried in each; chosen for time
_JOB = 5e6  # rays that one job sorts, at most: some 30 ms
_CUTTING = "Cutting the regions"
_FINDING = "Finding the regions' planes"


class SolidRegions:
    """The regions of one cloud that is not flat. A depth is given as a count of rows."""

    def __init__(self, points: Floats, depth: Halfspace, progress: Progress | None = None) -> None:
        self.n = len(points)
        self._points = points
        self._depth = depth
        self._frame = frame = depth.frame
        if frame.sample_sites > MOST_SITES:
            raise InputError(
                f"Exact regions in 3D take at most {MOST_SITES:,} distinct rows, and there are "
                f"{frame.sample_sites:,}: use a sample of them."
            )
        self._workers = Workers(progress=progress)
        sites = np.empty((frame.sample_sites, 3))
        sites[frame.rows] = points + 0.0
        self._axes = [Axis(column) for column in sites.T]
        self._whole = np.column_stack([axis.whole[:] for axis in self._axes]).tolist()
        rough = np.column_stack([*(axis.floats for axis in self._axes), np.ones(len(sites))])
        self._rough = rough / np.abs(rough).max(axis=1, keepdims=True)
        self._found: dict[int, Polytope] = {}

    def at(self, count: int) -> Floats:
        """The corners. There are two for a segment, one for a point, and none if it is empty."""
        return self.at_each([count])[0]

    def at_each(self, counts: Sequence[int]) -> list[Floats]:
        """Several regions, in little more time than one."""
        if fresh := sorted(set(counts) - self._found.keys()):
            planes = self._planes(fresh)
            for count in fresh:
                self._found[count] = self._region(count, planes)
        return [self._in_units(self._found[count].corners) for count in counts]

    @cached_property
    def greatest_count(self) -> int:
        """The greatest depth of any place. The search goes up from that of the deepest place that is known."""
        count, step = self._guessed_count(), _LEVELS_AT_ONCE
        while True:
            levels = list(range(count, count + step + 1))
            planes = self._planes(levels)
            for level in levels:
                self._found[level] = self._region(level, planes)
                if not self._found[level]:
                    return level - 1
            count, step = levels[-1], 2 * step

    def median(self) -> Floats:
        return self._in_units(self._found[self.greatest_count].centroid()[None])[0]

    @cached_property
    def _site_counts(self) -> Ints:
        return self._depth.totals(np.arange(self._frame.sample_sites), self._workers)

    def _guessed_count(self) -> int:
        """The depth of a deep place, which is sought among ever nearer ones around the best so far."""
        row_counts = self._site_counts[self._frame.rows]
        places = self._points[np.argsort(-row_counts, kind="stable")[: _GUESSES[1]]] / 2  # halves cannot overflow
        best, most = np.median(places, axis=0), 0
        rng = np.random.default_rng(0)
        for done in range(_GUESSES[0]):
            self._workers.report("Seeking the deepest place", done / _GUESSES[0])
            shares = 0.6**done * rng.dirichlet(np.full(len(places), 0.2), _GUESSES[1])
            tried = best * (1 - 0.6**done) + shares @ places
            bound = Halfspace(self._points, 2 * tried)
            counts = bound.totals(bound.frame.queries, Workers())
            if counts.max() >= most:
                best, most = tried[counts.argmax()], int(counts.max())
        return max(most, int(row_counts.max()), -(-self.n // 4))  # the last by the centrepoint theorem

    def _planes(self, counts: list[int]) -> Array:
        """The planes that bound any of some regions.

        Such a plane holds three sites that are shallow enough to lie on the region's edge or outside it. Two of any
        three have the same place in turn, odd or even, so only half of the pairs need be turned about.
        """
        levels_up_to = np.searchsorted(counts, np.arange(self.n + 1), "right")
        shallow = np.flatnonzero(self._site_counts - self._frame.weights < max(counts))
        jobs = [(shallow[k], shallow[k + 2 :: 2].copy()) for k in range(len(shallow) - 2)]
        jobs = [job for pair in zip(jobs, jobs[::-1], strict=True) for job in pair][: len(jobs)]  # for an even bar

        def turn(regions: "SolidRegions", span: range) -> list[Array]:
            return [bounding_planes(regions._frame, *jobs[k], levels_up_to) for k in span]

        found = self._workers.map(turn, self, spans(len(jobs), _JOB / len(self._whole) ** 2), _FINDING)
        return np.concatenate([planes for part in found for planes in part])

    def _region(self, count: int, planes: Array) -> Polytope:
        """Cut a box by the plane that passes deepest under each corner, until no plane passes under any."""
        region = self._box(count)
        triples = planes[:, :3].compress((planes[:, 3] < count) & (count <= planes[:, 4]), axis=0)
        used = set()
        while region and len(triples):
            may_cut, deepest = self._cuts(triples, region)
            for triple in triples[deepest].tolist():
                if (plane := plane_through(*(self._whole[site] for site in triple))) not in used:
                    used.add(plane)
                    region.cut(plane)
            may_cut[deepest] = False
            triples = triples.compress(may_cut, axis=0)
        return region

    def _cuts(self, triples: Array, region: Polytope) -> tuple[Mask, Ints]:
        """Which planes may cut a region, and those to cut it by next. Once none surely cuts, that is all of them."""
        self._workers.report(_CUTTING, len(self._found) / (len(self._found) + 1))
        corners = np.ascontiguousarray(region.rough_corners.T)
        may_cut = np.empty(len(triples), bool)
        deepest = np.full(corners.shape[1], -1)
        find_cuts(triples, self._rough, corners, ROUNDING, may_cut, (deepest, np.zeros(len(deepest))))
        return may_cut, np.unique(deepest[deepest >= 0]) if deepest.max() >= 0 else np.flatnonzero(may_cut)

    def _box(self, count: int) -> Polytope:
        """The box between the rows that come `count`-th from each end of each axis."""
        rising = np.sort(np.array(self._whole, object)[self._frame.rows], axis=0)
        low, high = (rising[count - 1], rising[-count]) if count <= self.n else ([1] * 3, [0] * 3)
        return Polytope(low, high, [axis.reach for axis in self._axes])

    def _in_units(self, corners: Array) -> Floats:
        columns = [
            [float(axis.value(part)) for part in values] for axis, values in zip(self._axes, corners.T, strict=True)
        ]
        return np.unique(np.transpose(columns).reshape(-1, 3), axis=0)
