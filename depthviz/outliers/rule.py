"""What every rule for outliers offers, and what it is told."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.parallel import Workers
from depthviz.support.wording import Separators

STRICTNESS = 2.576  # the 99.5% point of the normal distribution


class Code(NamedTuple):
    """A value that is suspected of standing for a missing one, and how many cells of its column hold it."""

    column: str
    value: float
    count: int  # type: ignore[assignment]  # the public name hides a tuple's method


class Suspicion(NamedTuple):
    code: Code
    position: int  # of the column, since names may repeat
    is_far: bool  # further from the other values than their whole range


class Context(NamedTuple):
    names: list[str]
    seed: int
    lengths: Floats | None  # for a scan or a map, how long a 1 in each column is; None for a table
    suspicions: Sequence[Suspicion]
    is_scan: bool
    numbers: Ints  # of the rows, from 1
    separators: Sequence[Separators]  # with which each column writes its numbers

    def of(self, rows: Ints | Mask) -> "Context":
        return self._replace(numbers=self.numbers[rows])


class Rule:
    """Fitted to some rows, it scores those or any others. A NaN in a row is a missing cell."""

    title: ClassVar[str]
    about: ClassVar[str]
    prepares: ClassVar[bool] = False  # whether longitudes are joined across 180°, and far codes are set aside
    needs_more_rows_than_columns: ClassVar[bool] = True
    scores: Floats  # of the rows that it was fitted to
    notes: list[str]

    def __init__(self, rows: Floats, context: Context, workers: Workers) -> None:
        raise NotImplementedError

    @staticmethod
    def fewest_rows(d: int) -> int:
        """The size from which a group gets a rule of its own."""
        return max(10, 3 * d)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        raise NotImplementedError

    def oddness(self, rows: Floats, cutoff: float) -> Floats:
        """The scores as shares of the cutoff, by which two repairs of a row are compared."""
        return self.score(rows, Workers()) / cutoff

    def causes(self, rows: Floats) -> Array:
        """The name of the score that is highest for each row."""
        return np.full(len(rows), "far")

    def remarks(self, rows: Floats) -> list[str]:
        """What it can add to each row's reason."""
        return [""] * len(rows)

    def cutoff(self, strictness: float) -> float:
        return strictness

    def clusters(self, rows: Floats) -> Ints:
        """The separate group that each row is nearest to."""
        return np.zeros(len(rows), np.int64)

    @property
    def powers(self) -> dict[int, float]:
        """The power of the transform of each column that it found to be skewed; below 1 for a long upper tail."""
        return {}
