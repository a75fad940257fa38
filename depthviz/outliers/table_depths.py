"""Depths for a whole table within a time budget: exact where that is quick, otherwise sampled."""

import itertools
import math
import time
from typing import NamedTuple

import numpy as np

from depthviz.depths import DEPTHS, BoundDepth
from depthviz.depths.timing import exact_seconds
from depthviz.engine.intervals import kl_interval
from depthviz.geometry.subsets import draw_subsets
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Work

EXACT_SECONDS = 8  # of forecast work on one core; past it, depths are sampled
TOLERANCES = (0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)
_USUAL = 0.02  # unless told, sampling stops at an error of this share of the greatest depth
_RISK = 0.01


class Depths(NamedTuple):
    values: Floats
    error: float  # all values are within this of the truth with probability 0.99; 0 if exact
    outermost: float  # the share of the rows that no simplex on other rows was seen to hold

    @property
    def ranks(self) -> Ints | None:
        """1 for the deepest, and tied rows share their best rank. None where ranks would be only noise."""
        if self.error and self.outermost > 0.5:
            return None
        return 1 + np.searchsorted(np.sort(-self.values), -self.values)


def is_quick(bound: BoundDepth, kind: str, seconds: float) -> bool:
    queries, sites = len(np.unique(bound.frame.queries)), bound.frame.sample_sites
    if bound.refusal(bound.n, bound.dimensions, bound.method, queries=min(queries, bound.n)):
        return False
    size = sites if bound.method == "sweep" else bound.n
    return queries * exact_seconds(kind, size, bound.dimensions, method=bound.method) <= seconds


def table_depths(
    points: Floats,
    work: Work,
    *,
    at: Floats | None = None,
    kind: str = "simplicial",
    method: str = "sweep",
    seconds: float | None = None,
    epsilon: float | None = None,
) -> Depths:
    """The depths of all rows, or of `at`. With an `epsilon`, sampling takes as long as that needs."""
    bound, seconds = DEPTHS[kind](points, at, method=method), seconds or EXACT_SECONDS
    if bound.sampled and epsilon != 0 and not is_quick(bound, kind, seconds):
        return _sampled(bound, work, epsilon, seconds / 2 if epsilon is None else math.inf)
    bound.check_budget(len(bound.frame.queries), takes_epsilon=True)
    values = bound.exact(np.arange(bound.n), work) if at is None else bound.at_queries(work)
    own = bound.own_mean(bound.frame.queries)
    return Depths(values, 0, float((values <= own * (1 + 1e-9)).mean()) if own.any() else 0)


def _sampled(bound: BoundDepth, work: Work, epsilon: float | None, seconds: float) -> Depths:
    """Rounds of half as many samples again. What a row gets as a corner of its own simplices is known, not drawn."""
    sites, place = np.unique(bound.frame.queries, return_inverse=True)
    own, totals, count, began = bound.own_mean(sites), np.zeros(len(sites)), 0, time.monotonic()
    for number in itertools.count(1):
        jobs = [
            (sites, len(span), (number, k)) for k, span in enumerate(bound.batches(max(32, count // 2), len(sites)))
        ]
        totals += sum(work.map(_score_others, bound, jobs, "Sampling depths")) / bound.top_score
        count += sum(job[1] for job in jobs)
        mean, level = np.clip(totals / count, 0, 1), math.log(2 * len(sites) * number * (number + 1) / _RISK)
        values, lower, upper = bound.to_depths(*(own + part for part in (mean, *kl_interval(mean, level / count))))
        error = float(np.maximum(upper - values, values - lower).max())
        if error <= (epsilon or _USUAL * values.max()) or (number > 1 and 1.5 * (time.monotonic() - began) > seconds):
            break
    return Depths(values[place], error, float((totals[place] == 0).mean()) if own.any() else 0)


def _score_others(bound: BoundDepth, job: tuple[Ints, int, tuple[int, int]]) -> Array:
    sites, count, seed = job
    subsets = bound.frame.rows[draw_subsets(bound.n, bound.subset_size(bound.d), count, seed)]
    return bound.score(subsets, sites) - bound.own_score(subsets, sites)


def affordable_tolerance(bound: BoundDepth, seconds: float) -> float:
    """The least ε of a short list that a run can reach in about so long, going by a few timed samples."""
    rows, work, count, spent = np.arange(bound.n), Work(), 4, 0.0
    bound.sample(rows, 1, (0, 0), work)  # so that the timing leaves out compiling
    while spent < seconds / 50:
        count, began = 4 * count, time.monotonic()
        mean = bound.sample(rows, count, (0, 0), work)[0] / count
        spent = time.monotonic() - began
    # The last round may overshoot by half.
    _, lower, upper = bound.to_depths(
        mean, *kl_interval(mean, math.log(4e5 * bound.n) / (count * seconds / spent / 1.5))
    )
    return next((own for own in TOLERANCES if own >= (upper - lower).max()), float((upper - lower).max()))
