"""What a run leaves behind. A Run holds its setup and its rounds; the rest is derived from them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from depthviz.engine.protocols import ACTIVE, Tie
from depthviz.support.arrays import Array, Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Round:
    """One round. The exact step, if there is one, is the last, with lower == upper."""

    number: int
    pulls: int  # samples drawn so far, t_r
    active: Ints  # the points that entered the round
    estimate: Floats
    lower: Floats
    upper: Floats
    accepted: Ints
    rejected: Ints
    samples: Ints = field(repr=False)  # the first few subsets of rows that this round drew
    exact: bool
    charged: int  # tests charged so far to each active point: `pulls`, plus its share of common work
    boundaries: Floats = field(repr=False)  # see Decision
    group: Ints | None = field(repr=False)
    ties: tuple[Tie, ...]
    value: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The rounds played so far, and what follows from them."""

    setup: Setup
    rounds: list[Round]

    def __repr__(self) -> str:
        return f"Run(selected={self.selected}, rounds={len(self.rounds)}, cost={self.cost:,.0f})"

    @property
    def n(self) -> int:
        return len(self.setup.points)

    @property
    def finished(self) -> bool:
        last = self.rounds[-1]
        return len(last.accepted) + len(last.rejected) == len(last.active)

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
        """For a ranking, the sorted indices of each group, deepest first."""
        sizes = getattr(self.setup.task, "sizes", None)
        return None if sizes is None else np.split(np.argsort(self.group, kind="stable"), np.cumsum(sizes)[:-1])

    @property
    def value(self) -> float | None:
        interval = self.rounds[-1].value
        return None if interval is None else (interval[0] + interval[1]) / 2

    @property
    def ties(self) -> tuple[Tie, ...]:
        return self.rounds[-1].ties

    def last(self, name: str) -> Array:
        """For each point, an attribute of the last round that it entered."""
        values = np.zeros(self.n, np.asarray(getattr(self.rounds[0], name)).dtype)
        for step in self.rounds:
            values[step.active] = getattr(step, name)
        return values

    @cached_property
    def pulls(self) -> Ints:
        return self.last("charged")

    @cached_property
    def exact(self) -> Mask:
        return self.last("exact") | (self.rounds[-1].exact and self.setup.exact_is_shared)

    @property
    def exact_cost(self) -> float:
        return self.setup.exact_cost

    @property
    def cost(self) -> float:
        return float(self.pulls.sum() + self.exact.sum() * self.exact_cost)

    @property
    def cost_by_round(self) -> list[float]:
        """The total cost after each round."""
        charged = np.diff([0, *(step.charged for step in self.rounds)])
        totals = np.cumsum(charged * [float(len(step.active)) for step in self.rounds]).tolist()
        return [*totals[:-1], self.cost]


def record_groups(group: Ints, step: Round) -> None:
    if step.group is None:
        group[step.accepted], group[step.rejected] = 0, 1
    else:
        group[step.active] = step.group
