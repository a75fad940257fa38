"""What every rule for outliers offers, and what it is told."""

from typing import ClassVar, NamedTuple

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers

STRICTNESS = 2.576  # the 99.5% point of the normal distribution


class Context(NamedTuple):
    names: list[str]
    seed: int
    lengths: Floats | None  # for a scan or a map, how long a 1 in each column is; None for a table


class Rule:
    """Fitted to some rows, it scores those or any others. A NaN in a row is a missing cell."""

    title: ClassVar[str]
    about: ClassVar[str]
    odd_within_range: ClassVar[str] = "Far out in its mix of values"  # opens the reason when no value is extreme
    unwraps: ClassVar[bool] = False  # whether longitudes are joined across 180°
    scores: Floats  # of the rows that it was fitted to
    notes: list[str]

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        raise NotImplementedError

    def score(self, rows: Floats, workers: Workers) -> Floats:
        raise NotImplementedError

    def causes(self, rows: Floats) -> Array:
        """The name of the score that is highest for each row."""
        return np.full(len(rows), "far")

    def cutoff(self, strictness: float) -> float:
        return strictness

    def clusters(self, rows: Floats) -> Ints:
        """The separate group that each row is nearest to."""
        return np.zeros(len(rows), np.int64)

    @property
    def powers(self) -> dict[int, float]:
        """The power of the transform of each column that it found to be skewed; below 1 for a long upper tail."""
        return {}
