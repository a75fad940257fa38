"""Why each point left a run, from the record of the round in which it did."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.records import Round, Run
from depthviz.report.narration import is_exact
from depthviz.support.arrays import Floats, Ints


class Reason(IntEnum):
    LINES = 0  # its interval cleared the lines around its own group, which the player names
    DUEL = 1
    COMPUTED = 2
    TOLERANCE = 3
    UNRIVALLED = 4
    NO_OTHER_PLACE = 5


class Reasons(NamedTuple):
    """The reason of each point, with its lines. A line is NaN unless it is part of the reason."""

    reason: Ints
    line_above: Floats  # which its upper bound fell below
    line_below: Floats


def reason_words(run: Run) -> list[str]:
    """The words for each `Reason`."""
    return [
        "",
        "so many losses are no chance",
        f"its {'exact' if is_exact(run) else 'approximate'} depth settled it",
        "the answer was already within ε, so the points left went by their estimates",
        "no rival could still beat it",
        "the other points left it no other place",
    ]


def reasons(run: Run) -> Reasons:
    found = Reasons(np.zeros(run.n, np.int64), np.full(run.n, np.nan), np.full(run.n, np.nan))
    exits = run.last("number")
    for step in run.rounds:
        leaving = np.r_[step.accepted, step.rejected]
        places = np.searchsorted(step.active, leaving)
        above, below = _own_lines(run, step, leaving, settled=run.group[exits < step.number])
        is_open = np.isfinite(above) | np.isfinite(below)
        is_clear = is_open & ~(step.upper[places] >= above) & ~(step.lower[places] < below)
        reason = np.where(is_clear, Reason.LINES, _without_lines(run, step, leaving))
        if step.contest:
            reason[np.isin(leaving, np.setdiff1d(step.contest.beaten, step.accepted))] = Reason.DUEL
        if step.exact:
            reason[:] = Reason.COMPUTED
        found.reason[leaving] = reason
        found.line_above[leaving] = np.where(reason == Reason.LINES, above, np.nan)
        found.line_below[leaving] = np.where(reason == Reason.LINES, below, np.nan)
    return found


def _own_lines(run: Run, step: Round, leaving: Ints, *, settled: Ints) -> tuple[Floats, Floats]:
    """The lines above and below each point's own group. `settled` holds the groups of the points that left before."""
    lines = np.r_[[[np.nan, np.nan]], step.boundaries, [[np.nan, np.nan]]]
    lines[~np.isfinite(lines)] = np.nan
    if step.group is None:
        is_deep_side = np.isin(leaving, step.accepted) == (run.task.sign > 0)
        return np.where(is_deep_side, np.nan, lines[1, 0]), np.where(is_deep_side, lines[1, 1], np.nan)
    sizes = np.diff([0, *run.task.cuts(run.n)])
    # There is a boundary between each two groups that still have room.
    places = np.cumsum(sizes > np.bincount(settled, minlength=len(sizes)))[run.group[leaving]]
    return lines[places - 1, 0], lines[places, 1]


def _without_lines(run: Run, step: Round, leaving: Ints) -> Ints:
    if run.task.epsilon and not step.left and len(step.boundaries):
        return np.full(len(leaving), Reason.TOLERANCE)
    is_unrivalled = np.isin(leaving, step.accepted) & (step.contest is not None or run.task.name == "median")
    return np.where(is_unrivalled, Reason.UNRIVALLED, Reason.NO_OTHER_PLACE)
