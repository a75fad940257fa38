"""Sort active points into groups of consecutive ranks, as far as their intervals allow."""

from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.protocols import ACTIVE, State, Tie
from depthviz.support.arrays import Floats, Ints


class Split(NamedTuple):
    group: Ints
    boundaries: Floats
    ties: tuple[Tie, ...] = ()


def vacancies_in(state: State, sizes: Ints) -> Ints:
    """How many members each group still lacks."""
    return sizes - np.bincount(state.group + 1, minlength=len(sizes) + 1)[1:]


def split(state: State, vacancies: Ints, epsilon: float) -> Split:
    """Settle the points that are sure of their group; or all, if the estimates are right to within epsilon."""
    cuts = np.cumsum(vacancies)[:-1]
    # A point is surely outside the best c if it lies below the c-th highest lower bound,
    # and surely among them if it lies above the (c + 1)-th highest upper bound.
    low = np.r_[np.inf, np.sort(state.lower)[::-1]][cuts]
    high = np.r_[np.sort(state.upper)[::-1], -np.inf][cuts]
    low[cuts == len(state.active)] = -np.inf
    high[cuts == 0] = np.inf
    open_cuts = np.unique(cuts[(cuts > 0) & (cuts < len(state.active))])
    shown = np.searchsorted(cuts, open_cuts)
    boundaries = np.column_stack([low[shown], high[shown]])
    if state.exact:
        return Split(by_estimate(state, vacancies), boundaries, _ties(state, boundaries))
    if epsilon and _close_enough(state, open_cuts, epsilon):
        return Split(by_estimate(state, vacancies), boundaries)
    below = np.searchsorted(-low, -state.upper, "left")
    not_above = np.searchsorted(-high, -state.lower, "right")
    return Split(np.where(below == not_above, below, ACTIVE), boundaries)


def by_estimate(state: State, vacancies: Ints) -> Ints:
    """Fill the groups in order of estimate; equal estimates go by row order."""
    group = np.empty(len(state.active), np.int64)
    group[np.argsort(-state.estimate, kind="stable")] = np.repeat(np.arange(len(vacancies)), vacancies)
    return group


def _close_enough(state: State, cuts: Ints, epsilon: float) -> bool:
    order = np.argsort(-state.estimate, kind="stable")
    worst_before = np.minimum.accumulate(state.lower[order])
    best_after = np.maximum.accumulate(state.upper[order][::-1])[::-1]
    return bool((worst_before[cuts - 1] >= best_after[cuts] - epsilon).all())


def _ties(state: State, boundaries: Floats) -> tuple[Tie, ...]:
    depths, sizes = np.unique(state.estimate, return_counts=True)
    tied = np.isin(depths, boundaries[boundaries[:, 0] == boundaries[:, 1], 0])
    return tuple(Tie(int(size), float(depth)) for size, depth in zip(sizes[tied], depths[tied], strict=True))[::-1]
