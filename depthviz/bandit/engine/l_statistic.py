"""The one question whose answer is a number: a weighted sum of the sorted depths."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from depthviz.bandit.engine.base_task import Answer, BaseTask
from depthviz.bandit.engine.protocols import ACTIVE, Decision, State
from depthviz.bandit.engine.ranks import by_estimate, split, vacancies_in
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError


@dataclass(frozen=True, eq=False)
class LStatistic(BaseTask):
    """The sum of ``weights[i]`` times the i-th greatest depth.

    A point drops out once every rank that it could have has weight 0, so sparse weights are cheap.

    Parameters
    ----------
    weights : array-like of shape (n,)
        One weight for each rank, deepest first.
    epsilon : float
        The error that the sum may have.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 3.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.LStatistic([1, 0, 0, 0, 0], 0)).value
    0.8
    """

    name = "lstatistic"
    weights: ArrayLike
    epsilon: float

    def __post_init__(self) -> None:
        super().__post_init__()
        weights = checks.as_points(self.weights, "weights")
        if weights.shape[1] != 1:
            raise InputError("weights must be a flat list, one number for each rank.")
        self._set("weights", weights[:, 0])

    def check(self, n: int) -> None:
        if np.size(self.weights) != n:
            raise InputError(f"There must be one weight for each of the {n:,} points, not {np.size(self.weights):,}.")

    @cached_property
    def _stretches(self) -> tuple[Ints, Floats]:
        """The length of each stretch of ranks that is all weighted or all unweighted, and its first weight."""
        weights = np.asarray(self.weights)
        starts = np.flatnonzero(np.r_[True, np.diff(weights != 0)])
        return np.diff([*starts, len(weights)]), weights[starts]

    def decide(self, state: State) -> Decision:
        sizes, first = self._stretches
        vacancies = vacancies_in(state, sizes)
        weighted = first != 0
        weights = np.zeros(len(state.active))
        weights[np.repeat(weighted, vacancies)] = np.compress(np.not_equal(self.weights, 0), self.weights)
        ends = np.sort([state.lower, state.upper])[:, ::-1] * weights
        value = (float(ends.min(axis=0).sum()), float(ends.max(axis=0).sum()))
        group, boundaries, _ = split(state, vacancies, 0)
        if value[1] - value[0] <= 2 * self.epsilon:
            group = by_estimate(state, vacancies)
        else:
            group[weighted[group]] = ACTIVE
        settled = group != ACTIVE
        return Decision(settled & weighted[group], settled & ~weighted[group], group, boundaries, value=value)

    @property
    def difficulty(self) -> float:
        return float(1 + 100 * np.count_nonzero(self.weights) / np.size(self.weights))

    def cuts(self, n: int) -> list[int]:
        return np.cumsum(self._stretches[0]).tolist()

    def is_right(self, answer: Answer, depths: Floats, *, any_of_tied: bool = False) -> bool:
        truth = np.sort(depths)[::-1] @ np.asarray(self.weights)
        return bool(np.isclose(answer.value or 0, truth, rtol=1e-9, atol=self.epsilon + 1e-12 * depths.max()))
