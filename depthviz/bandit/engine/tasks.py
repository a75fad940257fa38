"""The questions. Each reads a round's intervals and says who is settled; none keeps any state."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from depthviz.bandit.engine.base_task import Answer, BaseTask
from depthviz.bandit.engine.l_statistic import LStatistic
from depthviz.bandit.engine.protocols import Decision, State, Tie
from depthviz.bandit.engine.ranks import split, vacancies_in
from depthviz.support import checks
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError


@dataclass(frozen=True)
class Median(BaseTask):
    """The deepest point, and every point tied with it.

    Parameters
    ----------
    epsilon : float, default 0
        If above 0, the answer is one point within `epsilon` of the greatest depth.
    relative : bool, default False
        Whether `epsilon` is a share of the greatest depth.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 1.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.Median()).selected.tolist()
    [2]
    """

    name = "median"
    theorem = 1
    has_centre = True
    epsilon: float = 0
    relative: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("relative", checks.flag(self.relative, "relative"))
        if self.relative and self.epsilon >= 1:
            raise InputError(f"A relative ε (epsilon) must be below 1, not {self.epsilon:g}.")

    def decide(self, state: State) -> Decision:
        leader = int(np.argmax(state.lower))
        line = state.lower[leader]
        kept = state.upper >= line
        boundaries = np.array([[line, np.nan]])
        if state.exact:
            ties = (Tie(int(kept.sum()), float(line)),) if kept.sum() > 1 else ()
            return Decision(kept, ~kept, boundaries=boundaries, ties=ties)
        rival = np.delete(state.upper, leader).max(initial=-np.inf)
        needed = rival * (1 - self.epsilon) if self.relative else rival - self.epsilon
        if line > needed:
            winner = np.arange(len(kept)) == leader
            return Decision(winner, ~winner, boundaries=boundaries)
        return Decision(np.zeros_like(kept), ~kept, boundaries=boundaries)

    @property
    def winners(self) -> int:
        return 1

    def tolerance(self, greatest: float) -> float:
        return self.epsilon * greatest if self.relative else self.epsilon

    def _is_close(self, answer: Answer, depths: Floats) -> bool:
        return bool(depths[answer.chosen].min() >= depths.max() - self.tolerance(depths.max()))


@dataclass(frozen=True)
class _Extreme(BaseTask):
    theorem = 2
    k: int
    epsilon: float = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("k", checks.whole(self.k, "k", 1))

    def check(self, n: int) -> None:
        checks.whole(self.k, "k", 1, n)

    @property
    def winners(self) -> int:
        return self.k

    def _top(self, state: State) -> Decision:
        vacancies = vacancies_in(state, np.array([self.k, len(state.group) - self.k]))
        group, boundaries, ties = split(state, vacancies, self.epsilon)
        return Decision(group == 0, group == 1, boundaries=boundaries, ties=ties)


class Deepest(_Extreme):
    """The k deepest points. Ties go to the earlier rows.

    Parameters
    ----------
    k : int
        How many points to find.
    epsilon : float, default 0
        If above 0, no chosen point is more than `epsilon` shallower than one left out.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 2 and Theorem 2.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.Deepest(3)).selected.tolist()
    [1, 2, 3]
    """

    name = "deepest"
    has_centre = True

    def cuts(self, n: int) -> list[int]:
        return [self.k]

    def decide(self, state: State) -> Decision:
        return self._top(state)


class Shallowest(_Extreme):
    """The k shallowest points. Ties go to the earlier rows.

    Parameters
    ----------
    k : int
        How many points to find.
    epsilon : float, default 0
        If above 0, no chosen point is more than `epsilon` deeper than one left out.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 2, mirrored.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.Shallowest(2)).selected.tolist()
    [0, 4]
    """

    name = "shallowest"
    sign = -1

    def cuts(self, n: int) -> list[int]:
        return [n - self.k]

    def decide(self, state: State) -> Decision:
        top = self._top(dataclasses.replace(state, estimate=-state.estimate, lower=-state.upper, upper=-state.lower))
        ties = tuple(Tie(size, -depth) for size, depth in top.ties)
        return dataclasses.replace(top, boundaries=-top.boundaries[:, ::-1], ties=ties)


@dataclass(frozen=True)
class Ranking(BaseTask):
    """All points in groups, deepest first. Ties go to the earlier rows.

    Parameters
    ----------
    sizes : sequence of int
        The groups' sizes, which sum to n; n ones make a full sort.
    epsilon : float, default 0
        If above 0, no point is more than `epsilon` deeper than one in an earlier group.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 3.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.Ranking([1, 4])).groups[1].tolist()
    [0, 1, 3, 4]
    """

    name = "ranking"
    sizes: Sequence[int]
    epsilon: float = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        if np.ndim(self.sizes) != 1:
            raise InputError("sizes must be a list of group sizes, deepest first.")
        self._set("sizes", tuple(checks.whole(size, "A group size", 1) for size in self.sizes))

    def check(self, n: int) -> None:
        if sum(self.sizes) != n:
            raise InputError(f"The group sizes must sum to the {n:,} points, but they sum to {sum(self.sizes):,}.")

    def decide(self, state: State) -> Decision:
        group, boundaries, ties = split(state, vacancies_in(state, np.array(self.sizes)), self.epsilon)
        return Decision(group == 0, group > 0, group, boundaries, ties)

    @property
    def group_sizes(self) -> tuple[int, ...]:
        return tuple(self.sizes)

    @property
    def difficulty(self) -> float:
        return 2 * (len(self.sizes) - 1)

    def cuts(self, n: int) -> list[int]:
        return np.cumsum(self.sizes).tolist()


@dataclass(frozen=True)
class Threshold(BaseTask):
    """All points at least as deep as a level.

    Parameters
    ----------
    level : float
        The depth that a point must have.
    relative : bool, default False
        Whether `level` is a share of the greatest depth.
    epsilon : float, default 0
        A point whose depth is within `epsilon` of the level may fall on either side.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 3.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([1, 2, 3, 5, 8], dv.Threshold(0.7)).selected.tolist()
    [1, 2, 3]
    """

    name = "threshold"
    level: float
    relative: bool = False
    epsilon: float = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("relative", checks.flag(self.relative, "relative"))
        if self.relative:
            checks.number(self.level, "A relative level", 0, 1)
        self._set("level", checks.number(self.level, "The level"))

    def decide(self, state: State) -> Decision:
        low = high = self.level
        if self.relative:
            # A depth that equals the product must pass, though the product is rounded.
            share = self.level * (1 - 2.0**-51) if self.level < 1 else 1
            low, high = share * state.lower.max(), share * state.upper.max()
        accept = state.lower >= high
        reject = state.upper < low
        may_pass = state.lower >= high - self.epsilon
        may_fail = state.upper < low + self.epsilon
        if (may_pass | may_fail).all():
            accept = may_pass & (~may_fail | (state.estimate >= (low + high) / 2))
            reject = ~accept
        elif self.relative:
            accept &= state.upper < state.lower.max()  # the level depends on the deepest point, so those stay in play
        return Decision(accept, reject, boundaries=np.array([[low, high]]))

    @property
    def difficulty(self) -> float:
        return 2

    def fixed_level(self, greatest: float) -> float:
        return self.level * greatest if self.relative else self.level

    def _is_close(self, answer: Answer, depths: Floats) -> bool:
        level = self.decide_exactly(depths).boundaries[0, 0]
        chosen = answer.chosen
        return bool((depths[chosen] >= level - self.epsilon).all() and (depths[~chosen] < level + self.epsilon).all())


TASKS: dict[str, type[BaseTask]] = {
    task.name: task for task in (Median, Deepest, Shallowest, Ranking, Threshold, LStatistic)
}
