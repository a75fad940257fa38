"""What every step has in common: how it is taken and undone, and how much work a list of them may be."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from depthviz.cleaning.edited_table import CellChange, EditedTable, VerdictChange
from depthviz.cleaning.fields import Fields
from depthviz.cleaning.targets import Located, Rows, Target
from depthviz.support.arrays import Array, Ints
from depthviz.support.checks import InputError

MOST_VISITS = 200_000_000  # of rows by steps that look at every row; they take under a minute


class Effect(NamedTuple):
    """What one step did to one table."""

    step: "Step"
    indices: Ints  # of the rows that it names, from 0
    cells: tuple[CellChange, ...] = ()
    verdicts: VerdictChange | None = None
    real_values: int = 0  # how many values it newly called real
    problem: str = ""  # why some or all of it does not fit
    moved: int = 0  # how many of its rows were found elsewhere than it says
    old_notes: Array | None = None  # of its rows, if it has a note

    @property
    def changes_nothing(self) -> bool:
        return not (self.cells or self.verdicts or self.real_values)

    def undo(self, edited: EditedTable) -> None:
        for change in reversed(self.cells):
            edited.undo_cells(change)
        if self.verdicts:
            edited.undo_verdicts(self.verdicts)
        if self.old_notes is not None:
            edited.notes[self.indices] = self.old_notes
        del edited.real_values[len(edited.real_values) - self.real_values :]


@dataclass(frozen=True, eq=False, kw_only=True)
class Step:
    do: ClassVar[str]  # its name in a file
    note: str = ""

    @classmethod
    def read(cls, fields: Fields) -> Self:
        """The step that a file's object describes, less its note."""
        raise NotImplementedError

    def written(self) -> dict[str, Any]:
        """The step's keys in a decisions file."""
        raise NotImplementedError

    def apply(self, edited: EditedTable) -> Effect:
        """Change the table. An InputError means that nothing was changed."""
        raise NotImplementedError

    def take(self, edited: EditedTable) -> Effect:
        """Apply the step as far as it fits, and leave its note on its rows."""
        try:
            effect = self.apply(edited)
        except InputError as error:
            return Effect(self, np.zeros(0, np.int64), problem=str(error))
        if self.note:
            effect = effect._replace(old_notes=edited.notes[effect.indices])
            edited.notes[effect.indices] = self.note
        return effect

    @property
    def listed_rows(self) -> int:
        """How many rows it names one by one, which is what makes it long in a file."""
        return 0

    @property
    def is_on_all_rows(self) -> bool:
        """Whether it has to look at every row of a table."""
        return not self.listed_rows


@dataclass(frozen=True, eq=False)
class RowStep(Step):
    target: Target

    def locate(self, edited: EditedTable) -> Located:
        return self.target.locate(edited)

    @property
    def listed_rows(self) -> int:
        return len(self.target.numbers) if isinstance(self.target, Rows) else 0


def check_work(steps: Sequence[Step], rows: int) -> None:
    count = sum(step.is_on_all_rows for step in steps)
    if count * rows > MOST_VISITS:
        raise InputError(
            f"{count:,} steps have a condition or a code, and so look at each of the {rows:,} rows. "
            f"The limit for a table of this length is {MOST_VISITS // rows:,} such steps."
        )
