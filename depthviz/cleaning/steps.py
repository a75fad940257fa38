"""The kinds of step. Each says what it does to a table, how a file holds it, and how it reads in words."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from depthviz.cleaning.edited_table import CellChange, EditedTable, Origin, Verdict, VerdictChange
from depthviz.cleaning.fields import Fields
from depthviz.cleaning.targets import Rows, Target
from depthviz.io.writing.edits import rounded_to_type, unstorable
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import joined, listed, shortened


class Effect(NamedTuple):
    """What one step did to one table."""

    step: "Step"
    indices: Ints  # of the rows that it names, from 0
    cells: tuple[CellChange, ...] = ()
    verdicts: VerdictChange | None = None
    real_values: int = 0  # how many values it newly called real
    problem: str = ""  # why some or all of it does not fit
    moved: int = 0  # how many of its rows were found elsewhere than it says

    @property
    def changes_nothing(self) -> bool:
        return not (self.cells or self.verdicts or self.real_values)

    def undo(self, edited: EditedTable) -> None:
        for change in reversed(self.cells):
            edited.undo_cells(change)
        if self.verdicts:
            edited.undo_verdicts(self.verdicts)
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
        """Its own keys in a file."""
        raise NotImplementedError

    def apply(self, edited: EditedTable) -> Effect:
        """Change the table. An InputError means that nothing was changed."""
        raise NotImplementedError

    @property
    def listed_rows(self) -> int:
        """How many rows it names one by one, which is what makes it long in a file."""
        return 0


@dataclass(frozen=True, eq=False)
class RowStep(Step):
    target: Target

    @property
    def listed_rows(self) -> int:
        return len(self.target.numbers) if isinstance(self.target, Rows) else 0


@dataclass(frozen=True, eq=False)
class _VerdictStep(RowStep):
    verdict: ClassVar[Verdict]

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target())

    def written(self) -> dict[str, Any]:
        return self.target.written()

    def apply(self, edited: EditedTable) -> Effect:
        indices, problem, moved = self.target.locate(edited)
        fresh = indices[edited.verdicts[indices] != self.verdict]
        change = edited.set_verdicts(fresh, self.verdict) if len(fresh) else None
        return Effect(self, indices, verdicts=change, problem=problem, moved=moved)

    def __str__(self) -> str:
        return f"{self.do} {self.target}"


class Keep(_VerdictStep):
    do = "keep"
    verdict = Verdict.KEEP


class Drop(_VerdictStep):
    do = "drop"
    verdict = Verdict.DROP


class CellStep(RowStep):
    """A step that gives new values to some cells of its rows."""

    def new_values(self, edited: EditedTable, indices: Ints) -> tuple[Ints, dict[int, Floats]]:
        """Those of the rows that it can change, and their new values by column."""
        raise NotImplementedError

    def apply(self, edited: EditedTable) -> Effect:
        indices, problem, moved = self.target.locate(edited)
        rows, new = self.new_values(edited, indices)
        fits = np.ones(len(rows), bool)
        for column, values in new.items():
            is_unfit, why = unstorable(edited.table, column, values)
            if is_unfit.any():
                problem = problem or f"It is not applied to row {listed((rows[is_unfit] + 1).tolist(), 5)}. {why}"
            fits &= ~is_unfit
        changes = [
            _changed(edited, column, rows[fits], values[fits], Origin.ROW_STEP) for column, values in new.items()
        ]
        return Effect(self, indices, tuple(filter(None, changes)), problem=problem, moved=moved)


def _changed(edited: EditedTable, column: int, indices: Ints, values: Floats, origin: Origin) -> CellChange | None:
    """Set the cells that would change. Text or a code that was only read as missing is not blank yet."""
    differs = edited.column(column).values[indices] != values
    blanks = np.flatnonzero(np.isnan(values) & np.isnan(edited.column(column).values[indices]))
    differs[blanks] = ~edited.are_blank(column, indices[blanks])
    return edited.set_cells(column, indices[differs], values[differs], origin) if differs.any() else None


@dataclass(frozen=True, eq=False)
class Set(CellStep):
    do = "set"
    column: str
    value: float  # NaN blanks the cells

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target(), fields.text("column"), fields.number("value", may_be_null=True))

    def written(self) -> dict[str, Any]:
        return {"column": self.column, "value": None if math.isnan(self.value) else self.value, **self.target.written()}

    def new_values(self, edited: EditedTable, indices: Ints) -> tuple[Ints, dict[int, Floats]]:
        return indices, {edited.find_numeric(self.column): np.full(len(indices), self.value)}

    def __str__(self) -> str:
        if math.isnan(self.value):
            return f"blank {_name(self.column)} in {self.target}"
        return f"set {_name(self.column)} to {self.value:.15g} in {self.target}"


@dataclass(frozen=True, eq=False)
class Scale(CellStep):
    do = "scale"
    column: str
    by: float

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target(), fields.text("column"), fields.number("by"))

    def written(self) -> dict[str, Any]:
        return {"column": self.column, "by": self.by, **self.target.written()}

    def new_values(self, edited: EditedTable, indices: Ints) -> tuple[Ints, dict[int, Floats]]:
        column = edited.find_numeric(self.column)
        values = edited.column(column).values
        filled = indices[~np.isnan(values[indices])]
        # In decimals, since 780 times the double nearest to 0.1 is not 78.
        products = [float(Decimal(repr(value)) * Decimal(repr(self.by))) + 0.0 for value in values[filled].tolist()]
        return filled, {column: rounded_to_type(edited.table, column, np.array(products))}

    @property
    def action(self) -> str:
        if self.by == -1:
            return f"change the sign of {_name(self.column)}"
        if 0 < self.by < 1 and (divisor := 1 / Decimal(repr(self.by))) == divisor.to_integral_value():
            return f"divide {_name(self.column)} by {float(divisor):,.15g}"
        return f"multiply {_name(self.column)} by {self.by:,.15g}"

    def __str__(self) -> str:
        return f"{self.action} in {self.target}"


@dataclass(frozen=True, eq=False)
class Swap(CellStep):
    do = "swap"
    columns: tuple[str, ...]

    @classmethod
    def read(cls, fields: Fields) -> Self:
        target, columns = fields.target(), fields.texts("columns")
        if len(columns) != 2 or columns[0] == columns[1]:
            raise fields.wrong("columns", "two different names")
        return cls(target, columns)

    def written(self) -> dict[str, Any]:
        return {"columns": list(self.columns), **self.target.written()}

    def new_values(self, edited: EditedTable, indices: Ints) -> tuple[Ints, dict[int, Floats]]:
        one, other = map(edited.find_numeric, self.columns)
        # Text among the numbers cannot be moved, and must not be overwritten.
        for column in (one, other):
            is_filled = ~np.isnan(edited.column(column).values[indices])
            indices = indices[is_filled | edited.are_blank(column, indices)]
        return indices, {one: edited.column(other).values[indices], other: edited.column(one).values[indices]}

    @property
    def action(self) -> str:
        return f"swap {' and '.join(map(_name, self.columns))}"

    def __str__(self) -> str:
        return f"{self.action} in {self.target}"


@dataclass(frozen=True, eq=False)
class _ValueStep(Step):
    """A step about one value, wherever it stands in some columns."""

    columns: tuple[str, ...]
    value: float

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(
            fields.texts("columns") if fields.has("columns") else (fields.text("column"),), fields.number("value")
        )

    def written(self) -> dict[str, Any]:
        named = {"column": self.columns[0]} if len(self.columns) == 1 else {"columns": list(self.columns)}
        return {**named, "value": self.value}

    def _words(self, meaning: str) -> str:
        return f"take {self.value:.15g} in {joined(list(map(_name, self.columns)), most=4)} as {meaning}"


@dataclass(frozen=True, eq=False)
class Missing(_ValueStep):
    """The value is a code for a missing one."""

    do = "missing"
    overwrites: bool = False  # whether it goes by the file's values, and so blanks corrected cells too, as in format 1

    @classmethod
    def read(cls, fields: Fields) -> Self:
        step = super().read(fields)
        return cls(step.columns, step.value, fields.truth("overwrites", fields.version == 1))

    def written(self) -> dict[str, Any]:
        return super().written() | ({"overwrites": True} if self.overwrites else {})

    def apply(self, edited: EditedTable) -> Effect:
        hits = {column: self._hits(edited, column) for column in map(edited.find_numeric, self.columns)}
        for column in hits:
            is_unfit, why = unstorable(edited.table, column, np.array([np.nan]))
            if is_unfit.any():
                raise InputError(why)
        changes = [_changed(edited, k, own, np.full(len(own), np.nan), Origin.CODE_STEP) for k, own in hits.items()]
        return Effect(self, np.unique(np.concatenate(list(hits.values()))), tuple(filter(None, changes)))

    def _hits(self, edited: EditedTable, column: int) -> Ints:
        values = edited.in_file(column).values
        if not self.overwrites:
            values = np.where(edited.origins_of(column) == Origin.FILE, values, edited.column(column).values)
        return np.flatnonzero(values == self.value)

    def __str__(self) -> str:
        return self._words("missing")


class Real(_ValueStep):
    """The value is no code, though it looks like one."""

    do = "real"

    def apply(self, edited: EditedTable) -> Effect:
        columns = list(dict.fromkeys(map(edited.find, self.columns)))
        fresh = [(column, self.value) for column in columns if (column, self.value) not in edited.real_values]
        edited.real_values += fresh
        holds_it = np.any([edited.column(column).values == self.value for column in columns], axis=0)
        return Effect(self, np.flatnonzero(holds_it), real_values=len(fresh))

    def __str__(self) -> str:
        return self._words("a real value")


def _name(column: str) -> str:
    return shortened(column, most=30)


STEPS: dict[str, type[Step]] = {kind.do: kind for kind in (Keep, Drop, Set, Scale, Swap, Missing, Real)}
