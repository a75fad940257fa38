"""The most that an elimination run can cost on its own schedule. docs/method.md has the proof.

With probability 1 - δ every interval holds its depth. The interval then lies within the widest one that can
hold that depth. So the run settles each point no later than a run that always sees the widest intervals.
"""

import bisect
import dataclasses
import math
from functools import lru_cache
from typing import Any

import numpy as np

from depthviz.bandit.engine.estimators import Estimates
from depthviz.bandit.engine.loop import play
from depthviz.bandit.engine.records import Run, Setup
from depthviz.bandit.engine.schedules import SCHEDULES, Halving, Tight
from depthviz.bandit.engine.switching import Switch
from depthviz.bandit.theory.obstacles import schedule_bound_obstacle
from depthviz.depths import BoundDepth
from depthviz.support.arrays import Floats, Ints

_CELLS = 2048  # into which the possible means are cut; fewer make the bound looser, never wrong
_RANGE_STEP = 4  # over √samples: the cells' range is rounded outwards to this, so that similar clouds share their cells


def schedule_bound(run: Run, depths: Floats, depth: BoundDepth | None) -> list[float]:
    """The greatest total cost after each round that can happen. Empty if the proof does not cover the run.

    `depth` is bound to the run's points.
    """
    if depth is None or schedule_bound_obstacle(run):
        return []
    setup = run.setup
    widest = _WidestIntervals(setup, np.sort(depths), depth)
    task: Any = run.task
    sampling_cost = 0.0
    totals = [0.0]
    for step in play(run.n, widest, dataclasses.replace(task, epsilon=0)):
        in_play = len(step.active)
        switching = min(in_play, widest.most_at_switch(step.number))
        computed = run.n if switching and setup.exact_is_shared else switching
        cost_of_switch = sampling_cost + computed * setup.exact_cost
        if switching == in_play:
            totals.append(max(totals[-1], cost_of_switch))
            break
        fresh = widest.fresh_samples(step.number)
        sampling_cost += fresh * run.n + in_play if depth.shared else fresh * in_play
        totals.append(max(totals[-1], cost_of_switch, sampling_cost))
        if widest.longest < task.tolerance(depths.max()):
            break
    return totals[1:]


class _WidestIntervals:
    """An estimator that draws nothing. It gives each point the union of the intervals that can hold its depth."""

    def __init__(self, setup: Setup, depths: Floats, depth: BoundDepth) -> None:
        self._setup = setup
        self._depths = depths
        self._depth = depth
        self._schedule = SCHEDULES[setup.schedule]
        self._budget = setup.switch * setup.exact_cost
        self.pulls = self.charged = 0
        self.longest = np.inf  # of the intervals that the last round can have had

    def _total(self, number: int) -> int:
        return self._schedule.samples(number, len(self._depths), self._setup.delta) if number else 0

    def fresh_samples(self, number: int) -> int:
        return self._total(number) - self._total(number - 1)

    def most_at_switch(self, number: int) -> int:
        """The most points in play with which the round turns to exact depths."""
        draw_cost = self._depth.draw_cost_of(self._depth.d, self._setup.exact_method)
        switch = Switch(self._budget, draw_cost, self._schedule.switches_early)
        total, fresh = self._total(number), self.fresh_samples(number)
        counts = range(1, len(self._depths) + 1)
        return bisect.bisect_left(counts, True, key=lambda in_play: not switch.is_due(total, fresh, in_play))

    def prefers_exact(self, number: int, active: Ints) -> bool:
        return self._total(number) > self._budget

    def exact(self, active: Ints) -> Floats:
        return self._depths[active]

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        depths = self._depths[active]
        cell_lower, cell_upper = self._cells(number, depths)
        # Both ends rise with the mean, so the cells that can hold a depth are consecutive.
        first = np.searchsorted(cell_upper, depths, "left").clip(max=len(cell_upper) - 1)
        last = (np.searchsorted(cell_lower, depths, "right") - 1).clip(min=first)
        self.longest = (cell_upper - cell_lower)[first.min() : last.max() + 1].max()
        return Estimates(depths, cell_lower[first], cell_upper[last])

    def _cells(self, number: int, depths: Floats) -> tuple[Floats, Floats]:
        """The lowest and highest end of an interval around a mean in each cell of means, by rising depth."""
        total = self._total(number)
        lowest, highest = np.sort(self._depth.to_mean(depths[[0, -1]])).clip(0, 1)
        step = 2.0 ** math.ceil(math.log2(_RANGE_STEP / math.sqrt(total)))
        means = (step * math.floor(lowest / step), min(step * math.ceil(highest / step), 1))
        cells = _intervals_at_edges(self._schedule, means, total, number, len(self._depths), self._setup.delta)
        _, lower, upper = self._depth.to_depths(*cells)
        if not self._depth.rises:
            lower = lower[::-1]
            upper = upper[::-1]
        return lower[:-1], upper[1:]


@lru_cache(maxsize=256)  # some 12 MB
def _intervals_at_edges(
    schedule: Tight | Halving, means: tuple[float, float], *of_round: Any
) -> tuple[Floats, Floats, Floats]:
    """The cells' edges and the interval around each. The cells are fine within two half-widths of the range of
    `means`, and one coarse cell covers each side beyond."""
    near_lower, near_upper = schedule.interval(np.array(means), *of_round)
    fine = np.linspace(2 * near_lower[0] - means[0], 2 * near_upper[1] - means[1], _CELLS)
    edges = np.unique(np.r_[0, fine.clip(0, 1), 1])
    return edges, *schedule.interval(edges, *of_round)
