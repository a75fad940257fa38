"""Was a run right? Judged against the exact depths of all points."""

from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.base_task import Answer
from depthviz.bandit.engine.records import Run
from depthviz.support.arrays import Floats, Mask

_ROUNDING = 1e-9  # depths too close for a double may sit a few steps apart in two computations


class Verdict(NamedTuple):
    right: bool | None  # None for a user's tolerant task that does not say what is right
    intervals: int  # over all points and sampling rounds
    misses: int
    missed: Mask  # the points whose interval ever missed


def judge(run: Run, depths: Floats) -> Verdict:
    missed = np.zeros(run.n, bool)
    misses = 0
    intervals = 0
    for step in run.rounds:
        if not step.exact:
            truth = depths[step.active]
            outside = (truth * (1 + _ROUNDING) < step.lower) | (truth * (1 - _ROUNDING) > step.upper)
            missed[step.active] |= outside
            misses = misses + int(outside.sum())
            intervals = intervals + len(truth)
    return Verdict(is_right(run, depths), intervals, misses, missed)


def is_right(run: Run, depths: Floats) -> bool | None:
    """Whether the answer keeps its task's promise. Among tied points, the champion promises only some."""
    answer = Answer(np.isin(np.arange(run.n), run.selected), run.group, run.value)
    return run.task.is_right(answer, depths, any_of_tied=run.setup.strategy == "champion")
