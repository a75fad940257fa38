"""What every rule for outliers offers, and what it is told."""

from typing import ClassVar, NamedTuple

import numpy as np

from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Work

STRICTNESS = 2.576


class Context(NamedTuple):
    names: list[str]
    seed: int
    lengths: Floats | None  # for a scan or a map, how long a 1 in each column is; None for a table


class Rule:
    """Fitted to some rows, it scores those or any others."""

    title: ClassVar[str]
    about: ClassVar[str]
    unwraps: ClassVar[bool] = False  # whether longitudes are joined across 180°
    scores: Floats  # of the rows that it was fitted to
    notes: list[str]
    bent: list[int] = []  # the columns that it straightened

    def __init__(self, rows: Floats, context: Context, work: Work) -> None:
        raise NotImplementedError

    def score(self, rows: Floats, work: Work) -> Floats:
        raise NotImplementedError

    def cutoff(self, strictness: float) -> float:
        return strictness

    def clusters(self, rows: Floats) -> Ints:
        """The separate group that each row is nearest to."""
        return np.zeros(len(rows), np.int64)

    def are_isolated(self, rows: Floats) -> Mask:
        """Whether it is a gap around each row that makes it odd, more than its distance from the centre."""
        return np.zeros(len(rows), bool)
