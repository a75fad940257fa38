"""Rough running times on one core, to warn before long work. docs/performance.md checks them against measurements.

Nothing that a run computes depends on these.
"""

import math

from depthviz.depths import DEPTHS
from depthviz.depths.timing import exact_seconds, sample_test_seconds
from depthviz.engine.base_task import BaseTask

_CHAMPION_GAIN = 4  # on runs long enough to be forecast


def run_seconds(
    kind: str, n: int, d: int, task: BaseTask, *, method: str = "sweep", strategy: str = "elimination"
) -> float:
    """For a run on a Gaussian-like cloud, in which depths spread about evenly over their range."""
    depth = DEPTHS[kind]
    each = exact_seconds(kind, n, d, method=method)
    if not depth.sampled:
        return n * each
    level = math.log(4e4 * n)
    top = 2.0**-d
    limit = depth.cost_of(n, d, method)
    epsilon = max(task.tolerance(top), 1e-100)
    samples = min(limit, 8 * top * level / epsilon**2)
    share = 1 if depth.shared else min(1, task.difficulty * math.sqrt(2 * level / top / samples))
    exact = n * share * each if samples == limit else 0
    sampling = 0.5 * n * share * samples * sample_test_seconds(kind, d)
    seconds = exact + (sampling if depth.shared or not exact or share == 1 else min(sampling, exact))
    return seconds / _CHAMPION_GAIN if strategy == "champion" and not depth.shared else seconds
