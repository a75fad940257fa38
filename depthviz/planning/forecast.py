"""Rough running times on one core, to warn before long work. docs/performance.md checks them against measurements.

Nothing that a run computes depends on these.
"""

import math

from depthviz.bandit.engine.base_task import BaseTask
from depthviz.depths import DEPTHS
from depthviz.depths.costs.timing import exact_seconds, sample_test_seconds

_ROUNDS_OVER_RISK = 4e4  # 4 r² / δ, for 10 rounds and δ = 0.01
_CHAMPION_GAIN = 4  # on runs long enough to be forecast


def run_seconds(
    kind: str, n: int, d: int, task: BaseTask, *, method: str = "sweep", strategy: str = "elimination"
) -> float:
    """The forecast time for a run on a Gaussian-like cloud, in which depths spread about evenly over their range."""
    depth = DEPTHS[kind]
    each = exact_seconds(kind, n, d, method=method)
    if not depth.sampled:
        return n * each
    top = 2.0**-d  # the greatest simplicial depth of a symmetric cloud
    level = math.log(_ROUNDS_OVER_RISK * n)
    epsilon = max(task.tolerance(top), 1e-100)
    switch = depth.cost_of(n, d, method)
    samples = min(switch, 8 * top * level / epsilon**2)  # until an interval at the top is shorter than ε
    survivors = n if depth.shared else n * min(1, task.difficulty * math.sqrt(2 * level / top / samples))
    sampling = 0.5 * survivors * samples * sample_test_seconds(kind, d)
    exact = survivors * each if samples == switch else 0
    switches_early = exact > 0 and survivors < n  # so that sampling never outlasts the exact step
    seconds = exact + (min(sampling, exact) if switches_early else sampling)
    return seconds / _CHAMPION_GAIN if strategy == "champion" and not depth.shared else seconds
