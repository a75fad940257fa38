"""Oja depth (Oja, 1983): 1 / (1 + the mean volume of the simplices that the point spans with d rows)."""

import math

import numpy as np

from depthviz.depths.base import EXACT_STAGE, BoundDepth
from depthviz.depths.geometry.sweeps.volumes import integer_volumes, sum_volumes, sweep_volumes
from depthviz.depths.samples import VOLUME
from depthviz.depths.whiten import ROUNDING, log_integer_cell, unit_from_log, whiten
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers

_DOUBT = 1e-10  # totals this close are put in order by integers
_FAR = 1e3  # standard deviations; around a query beyond, the sweep's terms cancel


class Oja(BoundDepth):
    title = "Oja"
    formula = "D(x) = 1 / (1 + Σ vol conv(S ∪ {x}) / C(n, d)), over all d-subsets S"
    reference = "Oja (1983), Statistics and Probability Letters 1, 327–332"
    about = "High where the triangles (tetrahedra in 3D) that the point spans with the data's points are small."
    sample_kind = VOLUME
    tests_per_job = 5e7
    rounding = ROUNDING
    rises = False

    def __init__(self, points: Floats, at: Floats | None = None, *, method: str = "sweep") -> None:
        super().__init__(points, at, method=method)
        d = self.d
        if self.frame.rank == d:
            self.coordinates, log_unit = whiten(self.frame)
        else:
            self.coordinates = self.frame.offsets
            log_unit = 0.0
        self._log_unit = log_unit
        self.top_score = _largest_determinant(self.coordinates[: self.frame.sample_sites]) or 1.0
        self._top_volume = unit_from_log(math.log(self.top_score) + log_unit - math.lgamma(d + 1), "Oja's volume")

    @staticmethod
    def subset_size(d: int) -> int:
        return d

    @classmethod
    def without_own_row(cls, depths: Floats, n: int, d: int) -> Floats:
        """The depths without the row. A share d / n of the subsets hold the row itself, and span no volume with it."""
        return 1 / (1 + (1 / depths - 1) / (1 - d / n))

    def from_mean(self, mean: Floats) -> Floats:
        return 1 / (1 + self._top_volume * mean)

    def to_mean(self, depths: Floats) -> Floats:
        return (1 / depths - 1) / self._top_volume

    def score(self, subsets: Ints, sites: Ints) -> Array:
        return self._without_noise(sum_volumes(self.coordinates, subsets, sites), sites)

    def duel(self, subsets: Ints, sites: Ints, opponent: int) -> tuple[Array, Array]:
        wins = sum_volumes(self.coordinates, subsets, sites, opponent=opponent)
        return self.score(subsets, sites), self._without_noise(wins, sites)

    def swept(self, sites: Ints, workers: Workers) -> Array:
        if self.d == 1:
            return self._distances_on_line()[sites]
        totals = np.zeros(len(sites))
        for group, part in self.sweep_jobs(_sweep, sites, workers):
            totals[group] += part
        far = np.flatnonzero((np.abs(self.coordinates[sites]).max(axis=1) > _FAR) & (sites >= self.frame.sample_sites))
        if len(far) and self.frame.rank == self.d:
            logs = np.array([math.log(total) for total in self._integer_totals(sites[far], workers)])
            totals[far] = np.exp(logs + log_integer_cell(self.frame) - self._log_unit)
        return self._without_noise(totals, sites)

    def distinct_totals(self, sites: Ints, workers: Workers) -> tuple[Array, Ints]:
        if self.d > 3 or self.frame.rank < self.d:
            return super().distinct_totals(sites, workers)
        distinct, inverse = np.unique(sites, return_inverse=True)
        totals = self.totals_once(distinct, workers)
        order = np.argsort(totals)
        rising = totals[order]
        fresh = np.r_[True, np.diff(rising) > _DOUBT * rising[1:]]
        doubtful = np.flatnonzero(~fresh | ~np.r_[fresh[1:], True])
        if len(doubtful):
            exact = self._integer_totals(distinct[order[doubtful]], workers)
            order[doubtful] = order[doubtful][np.argsort(exact)]
            fresh[doubtful[1:]] = np.diff(np.sort(exact)) != 0
        return rising[fresh], (np.cumsum(fresh) - 1)[np.argsort(order)][inverse]

    def _integer_totals(self, sites: Ints, workers: Workers) -> Array:
        return np.array(list(workers.map(integer_volumes, self.frame, sites.tolist(), EXACT_STAGE)), object)

    def _without_noise(self, totals: Floats, sites: Ints) -> Floats:
        """The rows of a flat cloud span no volume at all, whatever rounding says."""
        return totals if self.frame.rank == self.d else np.where(sites < self.frame.sample_sites, 0, totals)

    def _distances_on_line(self) -> Floats:
        x = self.coordinates[:, 0]
        weights = self.frame.weights
        order = np.argsort(x)
        count = np.cumsum(weights[order])
        moment = np.cumsum((weights * x)[order])
        totals = np.empty(len(x))
        totals[order] = x[order] * (2 * count - self.n) + moment[-1] - 2 * moment
        return totals


def _largest_determinant(points: Floats) -> float:
    """d! times the volume of the largest simplex that fits in the cloud's ball, or in its box."""
    d = points.shape[1]
    with np.errstate(over="ignore"):
        radius = np.linalg.norm(points - (points.min(axis=0) + points.max(axis=0)) / 2, axis=1).max()
        in_ball = np.sqrt(d + 1) * (np.sqrt(1 + 1 / d) * radius) ** d
        in_box = np.ptp(points, axis=0).prod() * {1: 1, 2: 1, 3: 2}[d] if d <= 3 else np.inf
    return float(min(in_ball, in_box))


def _sweep(depth: Oja, job: tuple[Ints, range]) -> Floats:
    return sweep_volumes(depth.frame, depth.coordinates, *job)
