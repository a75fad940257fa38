"""Was a run right? Judged against the exact depths of all points."""

from typing import NamedTuple

import numpy as np

from depthviz.engine.loop import answer_from_depths
from depthviz.engine.records import Run
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
from depthviz.support.arrays import Floats, Mask

_ROUNDING = 1e-9  # depths too close for a double may sit a few steps apart in two computations


class Verdict(NamedTuple):
    right: bool
    intervals: int  # over all points and sampling rounds
    misses: int
    missed: Mask  # the points whose interval ever missed


def judge(run: Run, depths: Floats) -> Verdict:
    missed, misses, intervals = np.zeros(run.n, bool), 0, 0
    for step in run.rounds:
        if not step.exact:
            truth = depths[step.active]
            outside = (truth * (1 + _ROUNDING) < step.lower) | (truth * (1 - _ROUNDING) > step.upper)
            missed[step.active] |= outside
            misses, intervals = misses + int(outside.sum()), intervals + len(truth)
    return Verdict(is_right(run, depths), intervals, misses, missed)


def is_right(run: Run, depths: Floats) -> bool:
    """Whether the answer keeps its task's promise."""
    task, chosen = run.setup.task, np.isin(np.arange(run.n), run.selected)
    epsilon, exact = getattr(task, "epsilon", 0), answer_from_depths(task, depths)
    if isinstance(task, LStatistic):
        return bool(np.isclose(run.value or 0, (exact.value or (0,))[0], _ROUNDING, epsilon + 1e-12 * depths.max()))
    if not epsilon:
        return np.array_equal(chosen, exact.accept) if exact.group is None else np.array_equal(run.group, exact.group)
    if isinstance(task, Median):
        return bool(depths[chosen].min() >= depths.max() - epsilon * (depths.max() if task.relative else 1))
    if isinstance(task, Threshold):
        level = exact.boundaries[0, 0]
        return bool((depths[chosen] >= level - epsilon).all() and (depths[~chosen] < level + epsilon).all())
    assert isinstance(task, Deepest | Shallowest | Ranking)
    signed = -depths if isinstance(task, Shallowest) else depths
    in_answer_order = signed[np.lexsort((-signed, run.group))]
    return bool((in_answer_order - np.minimum.accumulate(in_answer_order) <= epsilon).all())
