"""Depths for a whole table within a budget of work: exact where that is quick, otherwise sampled.

Budgets are in forecast seconds of one core (depths/costs/timing.py). No clock is read, so every machine gives the same.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.intervals import kl_interval
from depthviz.depths import DEPTHS, BoundDepth
from depthviz.depths.base import Draws
from depthviz.depths.costs.timing import exact_seconds, sample_seconds
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers

EXACT_SECONDS = 8  # past this, depths are sampled
_USUAL_ERROR = 0.02  # unless told, sampling stops at an error of this share of the greatest depth
_RISK = 0.01
_FIRST_SAMPLES = 32
_GROWTH = 0.5  # each round adds this share of the samples so far


class Depths(NamedTuple):
    values: Floats
    error: float  # all values are within this of the truth with probability 0.99; 0 if nothing was sampled
    unheld: float  # the share of the rows that were seen in no simplex but those that they are corners of
    samples: int = 0

    @property
    def ranks(self) -> Ints | None:
        """1 for the deepest, and tied rows share their best rank. None where ranks would be only noise."""
        if self.error and self.unheld > 0.5:
            return None
        return 1 + np.searchsorted(np.sort(-self.values), -self.values)


def all_exact_seconds(bound: BoundDepth, kind: str) -> float:
    """Infinite if the exact method would refuse."""
    queries = len(np.unique(bound.frame.queries))
    if bound.why_out_of_reach(queries):
        return math.inf
    size = bound.frame.sample_sites if bound.method == "sweep" else bound.n
    return queries * exact_seconds(kind, size, bound.dimensions, method=bound.method)


def table_depths(
    points: Floats,
    workers: Workers,
    *,
    at: Floats | None = None,
    kind: str = "simplicial",
    method: str = "sweep",
    seconds: float | None = None,
    epsilon: float | None = None,
) -> Depths:
    """The depths of all rows, or of `at`. With an `epsilon`, sampling takes as long as that needs."""
    bound = DEPTHS[kind](points, at, method=method)
    seconds = seconds or EXACT_SECONDS
    if bound.sampled and epsilon != 0 and all_exact_seconds(bound, kind) > seconds:
        most = affordable_samples(bound, kind, seconds / 2) if epsilon is None else math.inf
        return sampled_depths(bound, workers, epsilon=epsilon, most=most)
    bound.check_budget(len(bound.frame.queries), takes_epsilon=True)
    values = bound.exact(np.arange(bound.n), workers) if at is None else bound.at_queries(workers)
    as_corner = bound.corner_mean(bound.frame.queries)
    is_unheld = values <= as_corner * (1 + 1e-9)
    return Depths(values, 0, float(is_unheld.mean()) if as_corner.any() else 0)


def affordable_samples(bound: BoundDepth, kind: str, seconds: float) -> float:
    tested = bound.n if bound.shared else len(np.unique(bound.frame.queries))
    return seconds / sample_seconds(kind, tested, bound.d)


def sampled_depths(bound: BoundDepth, workers: Workers, *, epsilon: float | None, most: float) -> Depths:
    """Estimate depths in growing rounds, up to `most` samples.

    What a row gets as a corner of its own simplices is known, not drawn.
    """
    sites, site_of = np.unique(bound.frame.queries, return_inverse=True)
    as_corner = bound.corner_mean(sites)
    totals = np.zeros(len(sites))
    count = 0
    for number in itertools.count(1):
        fresh = max(_FIRST_SAMPLES, int(_GROWTH * count))
        jobs = [(sites, draws) for draws in bound.batching.jobs(fresh, len(sites), (number,))]
        totals += sum(workers.map(_score_others, bound, jobs, "Sampling depths")) / bound.top_score
        count += fresh
        mean = np.clip(totals / count, 0, 1)
        low, high = kl_interval(mean, math.log(2 * len(sites) * number * (number + 1) / _RISK) / count)
        values, lower, upper = bound.to_depths(as_corner + mean, as_corner + low, as_corner + high)
        error = float(np.maximum(upper - values, values - lower).max())
        if error <= (epsilon or _USUAL_ERROR * values.max()) or (1 + _GROWTH) * count > most:
            break
    unheld = float((totals[site_of] == 0).mean()) if as_corner.any() else 0
    return Depths(values[site_of], error, unheld, count)


def _score_others(bound: BoundDepth, job: tuple[Ints, Draws]) -> Array:
    sites, draws = job
    subsets = bound.frame.rows[bound.batching.subsets(draws)]
    return bound.score(subsets, sites) - bound.corner_score(subsets, sites)
