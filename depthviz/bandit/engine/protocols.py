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
    """What a task sees after a round.

    Parameters
    ----------
    active : ndarray of int
        The points still in play.
    estimate, lower, upper : ndarray of float
        Their depths and confidence intervals, aligned with `active`.
    exact : bool
        If true, ``lower == upper``, and the task must settle every point.
    group : ndarray of int
        For all n points: -1 while in play, else 0 if accepted and 1 if rejected, or as the task decided.

    Examples
    --------
    >>> depths = np.array([0.1, 0.3])
    >>> State(np.arange(2), depths, depths - 0.05, depths + 0.05, False, np.full(2, -1)).upper.round(2).tolist()
    [0.15, 0.35]
    """

    active: Ints
    estimate: Floats
    lower: Floats
    upper: Floats
    exact: bool
    group: Ints


@dataclass(frozen=True)
class Decision:
    """A task's verdict on the active points. The run ends when none is left.

    Parameters
    ----------
    accept, reject : ndarray of bool
        One value for each active point. A point in neither stays in play.
    group : ndarray of int, optional
        A finer label for each settled point, and -1 for the others.
    boundaries : ndarray of shape (m, 2), optional
        A (low, high) pair for each line drawn: wholly below `low` is its shallow side, wholly above `high` its deep.
    ties : tuple, optional
        The size and depth of each tie to report.
    value : (float, float), optional
        An interval for the number that the task is after.

    Examples
    --------
    >>> upper = np.array([0.1, 0.4])
    >>> Decision(accept=np.zeros(2, bool), reject=upper < 0.2).reject.tolist()
    [True, False]
    """

    accept: Mask
    reject: Mask
    group: Ints | None = None
    boundaries: Floats = field(default_factory=lambda: np.empty((0, 2)))
    ties: tuple[Tie, ...] = ()
    value: tuple[float, float] | None = None


@runtime_checkable
class Task(Protocol):
    """A question: it decides from a round's intervals who is settled.

    A task may also have the hooks of `Tolerant`, `Grading` and `Checking`.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 3.

    Examples
    --------
    >>> class Positive:
    ...     def decide(self, state):
    ...         return Decision(accept=state.lower > 0, reject=state.upper <= 0)
    >>> isinstance(Positive(), Task)
    True
    """

    def decide(self, state: State) -> Decision:
        """The verdict on `state.active`."""


@runtime_checkable
class Tolerant(Protocol):
    """A task's optional hook: an `epsilon` above 0 declares that it never needs exact depths."""

    epsilon: float


@runtime_checkable
class Grading(Protocol):
    """A tolerant task's optional hook. Without it, `compare` cannot tell whether such a task's answer is right."""

    def is_right(self, selected: Ints, depths: Floats) -> bool:
        """Whether the accepted points are a right answer, given every exact depth."""


@runtime_checkable
class Checking(Protocol):
    """A task's optional hook."""

    def check(self, n: int) -> None:
        """Raise if the question makes no sense for n points."""


@runtime_checkable
class Schedule(Protocol):
    """How many samples each round brings the total to, and what they prove about a mean in [0, 1].

    A schedule may also have the hook of `SwitchingEarly`.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 1.

    Examples
    --------
    >>> class Doubling:
    ...     def samples(self, number, n, delta):
    ...         return 50 * 2**number
    ...     def interval(self, mean, samples, number, n, delta):
    ...         half = np.sqrt(np.log(4 * n * number**2 / delta) / (2 * samples))
    ...         return mean - half, mean + half
    >>> isinstance(Doubling(), Schedule)
    True
    """

    def samples(self, number: int, n: int, delta: float) -> int:
        """The total after round `number`, counted from 1. It must grow."""

    def interval(self, mean: Floats, samples: int, number: int, n: int, delta: float) -> tuple[Floats, Floats]:
        """The lower and upper end for each mean."""


@runtime_checkable
class SwitchingEarly(Protocol):
    """A schedule's optional hook: if true, go exact once a round would cost more than all survivors' depths."""

    switches_early: bool


@runtime_checkable
class Depth(Protocol):
    """A notion of depth: an exact and an approximate method, with what each costs for one point.

    In every method `points` is the (n, d) cloud, and `at` holds the query points.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985: eDepth and aDepth.

    Examples
    --------
    >>> class NearOrigin:
    ...     def exact(self, points, at):
    ...         return -np.abs(at).sum(axis=1)
    ...     def exact_cost(self, points):
    ...         return 1
    ...     def approximate(self, points, at, epsilon, delta, rng):
    ...         return self.exact(points, at)
    ...     def approximate_cost(self, points, epsilon, delta):
    ...         return 2
    >>> isinstance(NearOrigin(), Depth)
    True
    """

    def exact(self, points: Floats, at: Floats) -> ArrayLike: ...

    def exact_cost(self, points: Floats) -> float: ...

    def approximate(
        self, points: Floats, at: Floats, epsilon: float, delta: float, rng: np.random.Generator
    ) -> ArrayLike:
        """Values that each lie within epsilon of the truth with probability at least 1 - delta."""

    def approximate_cost(self, points: Floats, epsilon: float, delta: float) -> float: ...
