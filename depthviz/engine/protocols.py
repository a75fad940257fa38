"""The three parts that a user can replace: a depth, a task and a schedule."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from depthviz.support.arrays import Floats, Ints, Mask

ACTIVE = -1  # the group of a point that is still in play


class Tie(NamedTuple):
    """Points of equal depth at the top, or on both sides of a boundary."""

    size: int
    depth: float


@dataclass(frozen=True)
class State:
    """What a task sees after a round. `estimate`, `lower` and `upper` are aligned with `active`."""

    active: Ints
    estimate: Floats
    lower: Floats
    upper: Floats
    exact: bool  # if so, lower == upper, and the task must settle every point
    group: Ints  # for all n points: -1 while active, else 0 if accepted and 1 if rejected, or as decided


@dataclass(frozen=True)
class Decision:
    """A task's verdict on the active points. The run ends when none is left."""

    accept: Mask
    reject: Mask
    group: Ints | None = None  # a finer label for each settled point, -1 for the others
    # One (low, high) pair a boundary: wholly below `low` is its shallow side, wholly above `high` its deep one.
    boundaries: Floats = field(default_factory=lambda: np.empty((0, 2)))
    ties: tuple[Tie, ...] = ()
    value: tuple[float, float] | None = None  # an interval for the number that the task is after


@runtime_checkable
class Task(Protocol):
    """Decides from the intervals who is settled. An `epsilon` above 0 declares that it never needs exact depths."""

    def decide(self, state: State) -> Decision: ...


@runtime_checkable
class Schedule(Protocol):
    """Says how many samples each round brings the total to, and what they prove about a mean in [0, 1]."""

    def samples(self, number: int, n: int, delta: float) -> int: ...

    def interval(self, mean: Floats, samples: int, number: int, n: int, delta: float) -> tuple[Floats, Floats]: ...


@runtime_checkable
class Depth(Protocol):
    """The paper's eDepth and aDepth, with what each costs for one point. `at` holds the query points."""

    def exact(self, points: Floats, at: Floats) -> ArrayLike: ...

    def exact_cost(self, points: Floats) -> float: ...

    def approximate(
        self, points: Floats, at: Floats, epsilon: float, delta: float, rng: np.random.Generator
    ) -> ArrayLike:
        """Values that each lie within epsilon of the truth with probability at least 1 - delta."""

    def approximate_cost(self, points: Floats, epsilon: float, delta: float) -> float: ...
