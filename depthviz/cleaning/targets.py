"""How a step names its rows: by their numbers, or by conditions on their cells."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from depthviz.cleaning.conditions import matching
from depthviz.cleaning.edited_table import EditedTable
from depthviz.support.arrays import Ints
from depthviz.support.wording import counted, listed, shortened


class Located(NamedTuple):
    indices: Ints  # of the table's rows, from 0
    problem: str = ""  # why some rows were not found
    moved: int = 0  # how many were found elsewhere than the step says


@dataclass(frozen=True, eq=False)
class Rows:
    numbers: Ints  # from 1
    checksums: Ints | None = None  # of the rows' cells when the step was taken; a hand-written step has none
    version: int = 2  # of the file format whose numbers and checksums these are; version 3 kept those of 2

    @classmethod
    def at(cls, indices: Ints, edited: EditedTable) -> Self:
        indices = np.unique(indices)
        return cls(indices + 1, edited.finder.checksums(indices))

    def locate(self, edited: EditedTable) -> Located:
        found = self.indices_in(edited)
        is_lost = (found < 0) | (found >= len(edited.table))
        moved = int(np.count_nonzero(~is_lost & (found != self.numbers - 1)))
        if not is_lost.any():
            return Located(np.unique(found), moved=moved)
        why = "No one row has the cells that it had when the step was taken."
        if self.checksums is None:
            why = f"The table has only {counted(len(edited.table), 'row')}."
        problem = not_applied(self.numbers[is_lost], why)
        return Located(np.unique(found[~is_lost]), problem, moved)

    def indices_in(self, edited: EditedTable) -> Ints:
        """Where each row is now. One that cannot be found is outside the table."""
        indices = self.numbers - 1
        if self.version == 2:
            return indices if self.checksums is None else edited.finder.find(indices, self.checksums)
        return edited.old_finder.find(indices, self.checksums)

    def written(self) -> dict[str, Any]:
        written: dict[str, Any] = {"rows": self.numbers.tolist()}
        if self.checksums is not None:
            written["checksums"] = self.checksums.tolist()
        return written | ({"version": self.version} if self.version == 1 else {})

    def __str__(self) -> str:
        return f"row {self.numbers[0]}" if len(self.numbers) == 1 else counted(len(self.numbers), "row")


@dataclass(frozen=True, eq=False)
class Where:
    conditions: Mapping[str, str]  # by column; all must hold

    def locate(self, edited: EditedTable) -> Located:
        met = [matching(edited, edited.find(name), typed) for name, typed in self.conditions.items()]
        return Located(np.flatnonzero(np.all(met, axis=0)))

    def written(self) -> dict[str, Any]:
        return {"where": dict(self.conditions)}

    def __str__(self) -> str:
        clauses = (f"{shortened(name, most=30)} is {shortened(typed)}" for name, typed in self.conditions.items())
        return f"the rows where {' and '.join(clauses)}"


Target = Rows | Where


def not_applied(numbers: Ints, why: str) -> str:
    """The sentences on rows, by their numbers, that a step leaves as they are. Empty if there are none."""
    return f"It is not applied to row {listed(numbers.tolist(), 5)}. {why}" if len(numbers) else ""
