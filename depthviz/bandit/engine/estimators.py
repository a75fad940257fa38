"""The paper's two ways to get intervals: a growing mean of shared samples, or a user's (ε, δ) method."""

import math
from fractions import Fraction
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from depthviz.bandit.engine.protocols import Depth, Schedule, SwitchingEarly
from depthviz.bandit.engine.records import Contest, Setup
from depthviz.bandit.engine.switching import Switch
from depthviz.support import checks
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

NO_SAMPLES = np.empty((0, 0), np.int64)


class Estimates(NamedTuple):
    estimate: Floats
    lower: Floats
    upper: Floats
    samples: Ints = NO_SAMPLES
    contest: Contest | None = None


class Sampler(Protocol):
    """A depth bound to a cloud, as the engine sees it: a monotone function of a mean reward in [0, 1]."""

    n: int
    sampled: bool  # False if there is only the exact method
    draw_cost: float  # what drawing one sample takes, in tests
    upper_bound_costs: tuple[float, ...]  # what one of `upper_means` takes, by resolution; a finer one is tighter
    shared: bool  # a sample, and the exact method, always process all n points
    rises: ClassVar[bool]  # whether the depth rises with the reward
    rounding: ClassVar[float]  # the relative error of an exact mean

    @property
    def exact_cost(self) -> float: ...

    @property
    def exact_work(self) -> float:
        """The `exact_cost`, less what repeated points save."""

    def sample(self, rows: Ints, count: int, seed: tuple[int, int], workers: Workers) -> tuple[Floats, Ints]:
        """Each row's total reward from `count` fresh subsets, and the first few of those."""

    def sample_duels(
        self, rows: Ints, opponent: int, count: int, seed: tuple[int, int], workers: Workers
    ) -> tuple[Floats, Floats, Ints]:
        """Each row's total reward, its total excess over the opponent's rewards, and the first few subsets."""

    def exact_means(self, rows: Ints, workers: Workers) -> Floats: ...

    def upper_means(self, rows: Ints, workers: Workers, *, resolution: int) -> Floats:
        """Certain upper bounds on `exact_means`."""

    def to_depths(self, mean: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats, Floats]: ...

    def exact(self, rows: Ints, workers: Workers) -> Floats: ...


class Estimator(Protocol):
    pulls: int
    charged: int

    def prefers_exact(self, number: int, active: Ints) -> bool: ...

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        """Sample for one round. `accepted` counts the points that earlier rounds accepted."""

    def exact(self, active: Ints) -> Floats: ...


class SampleMeans:
    """Algorithms 1 and 2: all active points share each round's samples, and earlier samples still count."""

    def __init__(self, sampler: Sampler, schedule: Schedule, setup: Setup, workers: Workers) -> None:
        self._sampler = sampler
        self._schedule = schedule
        self._workers = workers
        self._delta = setup.delta
        self._seed = setup.seed
        self._budget = setup.switch * setup.exact_cost
        self._rewards = np.zeros(sampler.n)
        self.pulls = self.charged = 0

    def _total(self, number: int) -> int:
        total = self._schedule.samples(number, self._sampler.n, self._delta)
        return checks.whole(total, f"The schedule's total of samples for round {number}", self.pulls + 1)

    def prefers_exact(self, number: int, active: Ints) -> bool:
        total = self._total(number)
        is_early = isinstance(self._schedule, SwitchingEarly) and self._schedule.switches_early
        switch = Switch(self._budget, self._sampler.draw_cost, is_early)
        return not self._sampler.sampled or switch.is_due(total, total - self.pulls, len(active))

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        sampler = self._sampler
        total = self._total(number)
        fresh = total - self.pulls
        rewards, shown = sampler.sample(active, fresh, (self._seed, number), self._workers)
        mean = self._add(active, rewards, fresh)
        ends = self._schedule.interval(mean, total, number, sampler.n, self._delta)
        lower, upper = (one_each(end, len(active), "The schedule's interval") for end in ends)
        if (lower > mean).any() or (upper < mean).any():
            raise InputError("The schedule's interval must hold the mean that it was given.")
        return Estimates(*sampler.to_depths(mean, lower, upper), shown)

    def _add(self, active: Ints, rewards: Floats, fresh: int) -> Floats:
        """Count fresh samples, and give the active points' means."""
        self._rewards[active] += rewards
        self.pulls += fresh
        self.charged += self._charge(fresh, len(active))
        return np.clip(self._rewards[active] / self.pulls, 0, 1)

    def _charge(self, fresh: int, in_play: int) -> int:
        """The tests that each point is charged.

        Where a sample must be tested against all n points, those in play share that cost.
        """
        if not self._sampler.shared:
            return fresh
        return math.ceil(Fraction(fresh * self._sampler.n, in_play))

    def exact(self, active: Ints) -> Floats:
        return self._sampler.exact(active, self._workers)


class Requests:
    """Algorithm 3: round r asks a user's depth for accuracy 2**-r / 2 with risk delta / (2 n r^2)."""

    def __init__(self, depth: Depth, setup: Setup, workers: Workers) -> None:
        self._depth = depth
        self._points = setup.points
        self._workers = workers
        self._delta = setup.delta
        self._seed = setup.seed
        self._budget = setup.switch * setup.exact_cost
        self.pulls = self.charged = 0

    def _request(self, number: int) -> tuple[float, float]:
        return 2.0**-number / 2, self._delta / (2 * len(self._points) * number**2)

    def _cost(self, number: int) -> float:
        cost = self._depth.approximate_cost(self._points, *self._request(number))
        return cost if cost == math.inf else checks.number(cost, "The depth's approximate_cost", 0)

    def prefers_exact(self, number: int, active: Ints) -> bool:
        # Past the precision of a double no request can split a tie, however cheap it is.
        return number > 52 or self._cost(number) > self._budget

    def refine(self, number: int, active: Ints, accepted: int) -> Estimates:
        self._workers.report(f"Round {number}", 0.0)
        epsilon, risk = self._request(number)
        rng = np.random.default_rng([self._seed, number])
        values = self._depth.approximate(self._points, self._points[active], epsilon, risk, rng)
        estimate = one_each(values, len(active), "The depth's approximate")
        self.pulls = self.charged = self.pulls + math.ceil(self._cost(number))
        return Estimates(estimate, estimate - epsilon, estimate + epsilon)

    def exact(self, active: Ints) -> Floats:
        return one_each(self._depth.exact(self._points, self._points[active]), len(active), "The depth's exact")


def one_each(values: ArrayLike, count: int, who: str) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    if array.shape != (count,) or not np.isfinite(array).all():
        raise InputError(f"{who} must return one finite number for each of the {count:,} points it is given.")
    return array
