"""Depths for a whole table within a time budget, and the summaries that are drawn from them."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.depths import Simplicial
from depthviz.depths.timing import exact_seconds
from depthviz.geometry.subsets import draw_subsets
from depthviz.outliers.result import Outliers
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Work

EXACT_SECONDS = 8  # of forecast work on one core; past it, depths are sampled
_RISK = 0.01


class Depths(NamedTuple):
    values: Floats
    error: float  # all values are within this of the truth with probability 0.99; 0 if exact

    @property
    def note(self) -> str:
        if not self.error:
            return "Simplicial depths are exact."
        return f"Simplicial depths are sampled: with 99% confidence every one is within ±{self.error:.2g}."


def table_depths(points: Floats, work: Work, at: Floats | None = None) -> Depths:
    """Simplicial depths of all rows (or of `at`): exact where that is quick, otherwise sampled."""
    (n, d), bound = points.shape, Simplicial(points, at)
    sites = bound.frame.queries
    distinct, place = np.unique(sites, return_inverse=True)
    if len(distinct) * exact_seconds("simplicial", bound.frame.sample_sites, d) <= EXACT_SECONDS and not (
        Simplicial.refusal(n, d, "sweep")
    ):
        return Depths(bound.from_totals(bound.totals(sites, work)), 0)
    count = 200 * (512 if d <= 3 else int(np.clip(2e7 / n / d**2, 2, 256)))
    jobs = [(distinct, count // 200, batch) for batch in range(200)]
    hits = np.asarray(sum(work.map(_hits, bound, jobs, "Sampling depths")))
    return Depths(hits[place] / count, math.sqrt(math.log(2 * len(sites) / _RISK) / (2 * count)))


def _hits(bound: Simplicial, job: tuple[Ints, int, int]) -> Array:
    sites, count, batch = job
    return bound.score(bound.frame.rows[draw_subsets(bound.n, bound.d + 1, count, [batch])], sites)


def depth_ranks(depths: Floats) -> Ints:
    """1 for the deepest; tied points share the best of their ranks."""
    return 1 + np.searchsorted(np.sort(-depths), -depths)


def result_columns(found: Outliers, depths: Floats) -> dict[str, Array]:
    return {
        "depth": depths,
        "depth_rank": depth_ranks(depths),
        "outlyingness": found.outlyingness,
        "outlier": found.outlyingness > found.cutoff,
    }


def centres(points: Floats, depths: Floats) -> dict[str, Floats]:
    deeper_half = np.argsort(-depths, kind="stable")[: (len(points) + 1) // 2]
    return {
        "Mean": points.mean(axis=0),
        "Coordinate-wise median": np.median(points, axis=0),
        "Simplicial median": points[depths == depths.max()].mean(axis=0),
        "Trimmed mean (deepest half)": points[deeper_half].mean(axis=0),
    }


def mahalanobis(points: Floats) -> tuple[Floats, float]:
    """Classical distances from the mean, and the usual cutoff: the root of chi-squared's 97.5% point."""
    from scipy.special import chdtri

    offsets = points - points.mean(axis=0)
    scale = np.abs(offsets).max(axis=0)
    basis, widths, _ = np.linalg.svd(offsets / np.where(np.ptp(points, axis=0) > 0, scale, np.inf), full_matrices=False)
    basis = basis[:, widths > 1e-9 * widths[0]]
    return np.sqrt((len(points) - 1) * (basis**2).sum(axis=1)), math.sqrt(chdtri(max(basis.shape[1], 1), 0.025))


def deep_hull(points: Floats, depths: Floats, share: float) -> Floats | None:
    """The triangles, (faces, 3, 3), of the hull of the deepest share of a 3D cloud; None if that is flat."""
    from scipy.spatial import ConvexHull, QhullError

    deep = points[np.argsort(-depths, kind="stable")[: math.ceil(share * len(points))]]
    try:
        return deep[ConvexHull((deep - deep[0]) / np.maximum(np.ptp(deep, axis=0), 1e-300)).simplices]
    except QhullError:
        return None
