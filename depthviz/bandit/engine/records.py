"""What a run leaves behind. A Run holds its setup and its rounds; the rest is derived from them."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from depthviz.bandit.engine.base_task import BaseTask, as_base_task
from depthviz.bandit.engine.protocols import ACTIVE, Tie
from depthviz.bandit.engine.schedules import is_guaranteed
from depthviz.cloud import Cloud
from depthviz.support import run_hooks
from depthviz.support.arrays import Array, Floats, Ints, Mask


class Contest(NamedTuple):
    """What the champion strategy did in a round."""

    computed: Ints  # the points that got their exact depths
    champions: Ints  # the best of all those computed, best first
    opponent: int  # whom the round's duels were against, or -1
    wins: Floats  # of each active point, over all rounds so far
    losses: Floats
    beaten: Ints  # the points that lost their duel


@dataclass(frozen=True, eq=False)
class Round:
    """One round of a run. The exact step, if there is one, is the last, with ``lower == upper``.

    Parameters
    ----------
    number, pulls : int
        The round, from 1, and the samples drawn so far.
    active : ndarray of int
        The points that entered the round.
    estimate, lower, upper : ndarray of float
        Their depths and confidence intervals, aligned with `active`.
    accepted, rejected : ndarray of int
        The points that the round settled.
    samples : ndarray of int
        Up to 8 of the subsets of rows that the round drew.
    exact : bool
        Whether this is the exact step.
    charged : int
        The tests charged so far to each active point: `pulls`, plus its share of common work.
    boundaries, group, ties, value
        As in the round's `Decision`.
    contest : optional
        Under the champion strategy: the points `computed`, the `champions`, the `opponent`, each active point's
        `wins` and `losses`, and those `beaten`.

    Examples
    --------
    >>> import depthviz as dv
    >>> step = next(dv.rounds(np.random.RandomState(0).normal(size=(100, 2))))
    >>> step.number, step.pulls, len(step.active)
    (1, 32, 100)
    """

    number: int
    pulls: int
    active: Ints
    estimate: Floats
    lower: Floats
    upper: Floats
    accepted: Ints
    rejected: Ints
    samples: Ints = field(repr=False)
    exact: bool
    charged: int
    boundaries: Floats = field(repr=False)
    group: Ints | None = field(repr=False)
    ties: tuple[Tie, ...]
    value: tuple[float, float] | None
    contest: Contest | None = field(default=None, repr=False)

    @property
    def left(self) -> int:
        """How many points stay in play after the round."""
        return len(self.active) - len(self.accepted) - len(self.rejected)

    @property
    def lost_duels(self) -> int:
        """How many points were dropped for losing their duel."""
        return int(np.isin(self.contest.beaten, self.rejected).sum()) if self.contest else 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Setup:
    """What was asked. A user's own depth or schedule is named "custom"."""

    points: Floats = field(repr=False)
    task: Any
    kind: str
    delta: float
    seed: int
    schedule: str
    exact_method: str
    switch: float
    exact_cost: float
    exact_is_shared: bool  # the exact method can only compute all points at once
    strategy: str = "elimination"
    cloud: Cloud | None = field(default=None, repr=False)  # the points with their names, if they came with any

    @property
    def is_guaranteed(self) -> bool:
        return is_guaranteed(self.schedule, self.strategy)


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The rounds that `solve` played, and what follows from them. In a notebook it shows the player.

    Parameters
    ----------
    setup : Setup
        What was asked.
    rounds : list of Round

    Attributes
    ----------
    selected : ndarray of int
        The answer's indices, sorted; for a ranking, the deepest group.
    location : ndarray of float or None
        Their mean: the median, or the trimmed mean of `Deepest`.
    groups, value
        The result of `Ranking` and of `LStatistic`; otherwise None.
    ties : tuple
        The `size` and `depth` of each tie at the top or across a boundary.
    pulls, exact : ndarray
        For each point, the tests spent on samples and whether it was computed exactly.
    exact_cost, cost : float
        The cost of one exact depth, and ``pulls.sum() + exact.sum() * exact_cost``.

    Examples
    --------
    >>> import depthviz as dv
    >>> dv.solve([[0, 0], [4, 0], [0, 4], [1, 1]]).location.tolist()
    [1.0, 1.0]
    """

    setup: Setup
    rounds: list[Round]

    def __repr__(self) -> str:
        return f"Run(selected={self.selected}, rounds={len(self.rounds)}, cost={self.cost:,.0f})"

    def _repr_html_(self) -> str:
        return run_hooks.html_of_run(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run as a JSON file, which the app opens under Upload."""
        run_hooks.save_run(self, path)

    @property
    def n(self) -> int:
        return len(self.setup.points)

    @property
    def task(self) -> BaseTask:
        return as_base_task(self.setup.task)

    @property
    def finished(self) -> bool:
        return self.rounds[-1].left == 0

    def fresh_samples(self, step: Round) -> int:
        """How many samples one round drew."""
        return step.pulls - (self.rounds[step.number - 2].pulls if step.number > 1 else 0)

    @cached_property
    def selected(self) -> Ints:
        """The answer, as sorted indices. For a ranking, its deepest group."""
        return np.sort(np.concatenate([step.accepted for step in self.rounds]))

    @property
    def location(self) -> Floats | None:
        """The mean of the selected points: the median, or for Deepest the trimmed mean."""
        chosen = self.setup.points[self.selected]
        return chosen[0] + (chosen / len(chosen) - chosen[0] / len(chosen)).sum(axis=0) if len(chosen) else None

    @cached_property
    def group(self) -> Ints:
        """Each point's group; see State."""
        group = np.full(self.n, ACTIVE)
        for step in self.rounds:
            record_groups(group, step)
        return group

    @property
    def groups(self) -> list[Ints] | None:
        """The sorted indices of each group of a ranking, deepest first."""
        sizes = self.task.group_sizes
        return np.split(np.argsort(self.group, kind="stable"), np.cumsum(sizes)[:-1]) if sizes else None

    @property
    def value(self) -> float | None:
        interval = self.rounds[-1].value
        return None if interval is None else (interval[0] + interval[1]) / 2

    @property
    def ties(self) -> tuple[Tie, ...]:
        return self.rounds[-1].ties

    def last(self, name: str) -> Array:
        """An attribute of the last round that each point entered."""
        values = np.zeros(self.n, np.asarray(getattr(self.rounds[0], name)).dtype)
        for step in self.rounds:
            values[step.active] = getattr(step, name)
        return values

    @cached_property
    def pulls(self) -> Ints:
        return self.last("charged")

    @cached_property
    def exact(self) -> Mask:
        exact = self.last("exact") | (self.rounds[-1].exact and self.setup.exact_is_shared)
        for step in self.rounds:
            if step.contest:
                exact[step.contest.computed] = True
        return exact

    @property
    def exact_cost(self) -> float:
        return self.setup.exact_cost

    @property
    def cost(self) -> float:
        return float(self.pulls.sum() + self.exact.sum() * self.exact_cost)

    @property
    def every_depth_cost(self) -> float:
        """What computing every depth exactly would cost."""
        return self.n * self.exact_cost

    @property
    def cost_by_round(self) -> list[float]:
        """The total cost after each round."""
        charged = np.diff([0, *(step.charged for step in self.rounds)])
        computed = np.array([len(step.contest.computed) if step.contest else 0 for step in self.rounds])
        totals = np.cumsum(
            charged * [float(len(step.active)) for step in self.rounds] + computed * self.exact_cost
        ).tolist()
        return [*totals[:-1], self.cost]


def record_groups(group: Ints, step: Round) -> None:
    if step.group is None:
        group[step.accepted] = 0
        group[step.rejected] = 1
    else:
        group[step.active] = step.group
