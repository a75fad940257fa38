"""How many samples each round takes, and the intervals they buy."""

import math
from dataclasses import dataclass

import numpy as np

from depthviz.bandit.engine.intervals import kl_interval
from depthviz.support.arrays import Floats

# Of the tight schedule. Any values keep the guarantee, and seeded runs depend on these.
_FIRST_SAMPLES = 32
_GROWTH = 1.5


def confidence_level(number: int, n: int, delta: float) -> float:
    """ln(4 n r^2 / delta): both ends of all intervals of all rounds then fail with probability under delta."""
    return math.log(4 * n * number**2) - math.log(delta)


@dataclass(frozen=True)
class Tight:
    about: str = "Ours: short rounds and KL intervals, which are narrow for shallow points. Keeps the guarantee."
    guaranteed: bool = True
    switches_early: bool = True

    def samples(self, number: int, n: int, delta: float) -> int:
        return math.ceil(_FIRST_SAMPLES * _GROWTH ** (number - 1))

    def interval(self, mean: Floats, samples: int, number: int, n: int, delta: float) -> tuple[Floats, Floats]:
        return kl_interval(mean, confidence_level(number, n, delta) / samples)


@dataclass(frozen=True)
class Halving:
    """Intervals of width 2**-r. Hoeffding's inequality backs them when `factor` is 2."""

    about: str
    factor: float
    guaranteed: bool
    switches_early: bool = False

    def samples(self, number: int, n: int, delta: float) -> int:
        return math.ceil(self.factor * 4**number * confidence_level(number, n, delta))

    def interval(self, mean: Floats, samples: int, number: int, n: int, delta: float) -> tuple[Floats, Floats]:
        half = 2.0**-number / 2
        return np.maximum(mean - half, 0), np.minimum(mean + half, 1)


SCHEDULES: dict[str, Tight | Halving] = {
    "tight": Tight(),
    "paper": Halving("The paper's Algorithm 1, for which its cost bounds are proved.", 2, True),
    "experiment": Halving("The paper's experiments: a tenth of the samples, and no guarantee.", 0.2, False),
}
NO_GUARANTEE = "The experiment schedule carries no guarantee: its answer may be wrong more often than δ."


def is_guaranteed(schedule: str, strategy: str) -> bool:
    """Whether δ bounds the chance of a wrong answer.

    A user's own schedule is taken at its word. The champion takes only its round sizes from a schedule.
    """
    return strategy == "champion" or schedule not in SCHEDULES or SCHEDULES[schedule].guaranteed
