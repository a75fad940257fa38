"""Rough running times on one core, to warn before long work. docs/performance.md checks them against measurements.

Nothing that a run computes depends on these.
"""

import math
from typing import Any

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.depths.timing import exact_seconds, pull_seconds
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest


def _boundaries(task: Any) -> float:
    """How many places in the ranking must be told apart; all of them for weights that are not sparse."""
    if isinstance(task, Ranking):
        return 2 * (len(task.sizes) - 1)
    if isinstance(task, LStatistic):
        return 1 + 100 * np.count_nonzero(task.weights) / np.size(task.weights)
    return 1 if isinstance(task, Median | Deepest | Shallowest) else 2


def run_seconds(kind: str, n: int, d: int, task: Any, method: str = "sweep") -> float:
    """For a run on a Gaussian-like cloud, in which depths spread about evenly over their range."""
    depth, each = DEPTHS[kind], exact_seconds(kind, n, d, method)
    if not depth.sampled:
        return n * each
    level, top = math.log(4e4 * n), 2.0**-d
    limit = depth.cost_of(n, d, method)
    epsilon = max(getattr(task, "epsilon", 0), 1e-100) * (top if getattr(task, "relative", False) else 1)
    samples = min(limit, 8 * top * level / epsilon**2)
    share = 1 if depth.shared else min(1, _boundaries(task) * math.sqrt(2 * level / top / samples))
    exact = n * share * each if samples == limit else 0
    sampling = 0.5 * n * share * samples * pull_seconds(kind, d)
    return exact + (sampling if depth.shared or not exact or share == 1 else min(sampling, exact))
