"""Rough running times on one core, to warn before long work. docs/performance.md checks them against measurements.

Nothing that a run computes depends on these.
"""

import dataclasses
import math
import time
from typing import Any

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest
from depthviz.work import CORES

VERY_LONG = 120  # seconds
_SORT_NS = 12.0  # a point in one angular sort, while the cloud fits in cache
_SORT_NS_LARGE = 18.0
_TEST_NS = {"simplex": 0.3, "hyperplane": 0.7, "volume": 0.7, "kernel": 6.0, "none": 2000.0}
_ANY_DIMENSION_NS = 10.0  # a test outside 2D and 3D, for each dimension


def _test_seconds(kind: str, d: int) -> float:
    shape = DEPTHS[kind].shape
    return 1e-9 * (_TEST_NS[shape] if d in (2, 3) or shape in ("kernel", "none") else _ANY_DIMENSION_NS * d)


def exact_seconds(kind: str, n: int, d: int, method: str = "sweep") -> float:
    """For one of n points' exact depths."""
    depth = DEPTHS[kind]
    if depth.method_for(d, method) != "sweep":
        return depth.cost_of(n, d, method) * (_test_seconds(kind, d) + 1e-7 / n * (depth.shape != "kernel"))
    sorted_points = n ** (d - 1) / (2 if d == 3 and kind in ("simplicial", "halfspace", "majority") else 1)
    return 1e-9 * sorted_points * (_SORT_NS if n < 60_000 else _SORT_NS_LARGE)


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
    sampling = 0.5 * n * share * samples * _test_seconds(kind, d)
    return exact + (sampling if depth.shared or not exact or share == 1 else min(sampling, exact))


def spoken(seconds: float) -> str:
    for size, unit in ((86_400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 1.5 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(2, round(seconds))} seconds"


class Countdown:
    """Says how a stage of work is going, with the time left at its pace so far."""

    def __init__(self) -> None:
        self._stage, self._began = "", 0.0

    def describe(self, stage: str, done: float) -> str:
        if stage != self._stage:
            self._stage, self._began = stage, time.monotonic()
        spent = time.monotonic() - self._began
        left = f", about {spoken(spent * (1 - done) / done)} left" if 0 < done < 1 and spent > 0.5 else ""
        return f"{stage}: {done:.0%}{left}"


def slow_warning(kind: str, n: int, d: int, task: Any, method: str) -> tuple[str, float | None] | None:
    """For a run that would take very long: a sentence, and an ε that would make it quick, if there is one."""
    seconds = run_seconds(kind, n, d, task, method) / CORES
    if seconds < VERY_LONG or (not task.epsilon and DEPTHS[kind].refusal(n, d, method)):
        return None
    text = f"This run may take about {spoken(seconds)}."
    for epsilon in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1):
        quicker = run_seconds(kind, n, d, dataclasses.replace(task, epsilon=epsilon), method) / CORES
        if quicker < VERY_LONG / 4:
            return f"{text} With ε = {epsilon} it would take about {spoken(quicker)}.", epsilon
    return text, None
