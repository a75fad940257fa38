"""The kinds of step. Each says what it does to a table, how a file holds it, and how it reads in words."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, ClassVar, Self

import numpy as np

from depthviz.cleaning.base_step import Effect, RowStep, Step
from depthviz.cleaning.edited_table import CellChange, EditedTable, Origin, Verdict
from depthviz.cleaning.fields import Fields
from depthviz.cleaning.targets import Located, Rows, Target, not_applied
from depthviz.io.writing.edits import rounded_to_type, unstorable
from depthviz.support.arrays import Array, Ints
from depthviz.support.checks import InputError
from depthviz.support.widening import decimal_products
from depthviz.support.wording import exact, joined, shortened


@dataclass(frozen=True, eq=False)
class _VerdictStep(RowStep):
    verdict: ClassVar[Verdict]

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target())

    def written(self) -> dict[str, Any]:
        return self.target.written()

    def apply(self, edited: EditedTable) -> Effect:
        indices, problem, moved = self.locate(edited)
        fresh = indices[edited.verdicts[indices] != self.verdict]
        change = edited.set_verdicts(fresh, self.verdict) if len(fresh) else None
        return Effect(self, indices, verdicts=change, problem=problem, moved=moved)

    def __str__(self) -> str:
        return f"{self.do} {self.target}"


class Keep(_VerdictStep):
    do = "keep"
    verdict = Verdict.KEEP


@dataclass(frozen=True, eq=False)
class Drop(_VerdictStep):
    do = "drop"
    verdict = Verdict.DROP
    repeats: tuple[int, ...] | None = None  # those of its rows that were copies of another; None if its file is silent
    suspects_repeats: bool = False  # whether, for want of those, any row that has moved up is taken for one

    @classmethod
    def of(cls, target: Target, edited: EditedTable) -> Self:
        """The step on rows of this table, knowing which of them are repeats."""
        if not isinstance(target, Rows):
            return cls(target)
        return cls(target, tuple(target.numbers[edited.finder.are_repeats(target.numbers - 1)].tolist()))

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target(), tuple(fields.row_numbers("repeats").tolist()) if fields.has("repeats") else None)

    def written(self) -> dict[str, Any]:
        return super().written() | ({} if self.repeats is None else {"repeats": list(self.repeats)})

    def locate(self, edited: EditedTable) -> Located:
        """A row that was dropped as a repeat stays if it is now the only copy."""
        located = self.target.locate(edited)
        if not isinstance(self.target, Rows) or not (self.repeats or self.suspects_repeats):
            return located
        found, numbers = self.target.indices_in(edited), self.target.numbers
        was_repeat = found < numbers - 1 if self.suspects_repeats else np.isin(numbers, self.repeats or ())
        only_copies = np.setdiff1d(located.indices[~edited.finder.are_repeats(located.indices)], found[~was_repeat])
        if not len(only_copies):
            return located
        why = "It may have dropped a repeat" if self.suspects_repeats else "It dropped a repeat"
        problem = not_applied(only_copies + 1, f"{why}, and this table has only one copy.")
        return Located(np.setdiff1d(located.indices, only_copies), problem)


class CellStep(RowStep):
    """A step that gives new values to some cells of its rows."""

    def read_columns(self) -> tuple[str, ...]:
        """The columns whose numbers it computes with."""
        return ()

    def new_values(self, edited: EditedTable, indices: Ints) -> dict[int, Array]:
        """The new values of some rows, by column."""
        raise NotImplementedError

    def possible(self, edited: EditedTable, indices: Ints) -> tuple[Ints, dict[int, Array], str]:
        """Those of the rows that it can change, their new values by column, and why any others are left."""
        problems = []
        for column in map(edited.find_numeric, self.read_columns()):
            is_text = edited.hold_text(column, indices)
            name = shortened(edited.table.names[column])
            problems.append(not_applied(indices[is_text] + 1, f"'{name}' holds no plain number there."))
            indices = indices[~is_text]
        new = self.new_values(edited, indices)
        fits = np.ones(len(indices), bool)
        for column, values in new.items():
            is_unfit, why = unstorable(edited.table, column, values)
            problems.append(not_applied(indices[is_unfit] + 1, why))
            fits &= ~is_unfit
        return indices[fits], {k: values[fits] for k, values in new.items()}, " ".join(filter(None, problems))

    def apply(self, edited: EditedTable) -> Effect:
        indices, lost, moved = self.locate(edited)
        rows, new, left = self.possible(edited, indices)
        changes = [_changed(edited, column, rows, values, Origin.ROW_STEP) for column, values in new.items()]
        return Effect(self, indices, tuple(filter(None, changes)), problem=f"{lost} {left}".strip(), moved=moved)


def _changed(edited: EditedTable, column: int, indices: Ints, values: Array, origin: Origin) -> CellChange | None:
    """Set the cells that would change. Text, a limit or a code differs even from what it is read as."""
    now = edited.column(column)
    stays_blank = np.isnan(values.astype(float)) & np.isnan(now.values[indices])
    differs = (now.exact[indices] != values) & ~stays_blank
    differs[~differs] = edited.hold_text(column, indices[~differs])
    return edited.set_cells(column, indices[differs], values[differs], origin) if differs.any() else None


@dataclass(frozen=True, eq=False)
class Set(CellStep):
    do = "set"
    column: str
    value: float  # NaN blanks the cells; an int is too long for a double

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target(), fields.text("column"), fields.number("value", may_be_null=True))

    def written(self) -> dict[str, Any]:
        return {"column": self.column, "value": None if math.isnan(self.value) else self.value, **self.target.written()}

    def new_values(self, edited: EditedTable, indices: Ints) -> dict[int, Array]:
        values = np.full(len(indices), self.value, object if isinstance(self.value, int) else float)
        return {edited.find_numeric(self.column): values}

    def __str__(self) -> str:
        if math.isnan(self.value):
            return f"blank {_name(self.column)} in {self.target}"
        return f"set {_name(self.column)} to {exact(self.value)} in {self.target}"


@dataclass(frozen=True, eq=False)
class Scale(CellStep):
    do = "scale"
    column: str
    by: float

    @classmethod
    def read(cls, fields: Fields) -> Self:
        return cls(fields.target(), fields.text("column"), float(fields.number("by")))

    def written(self) -> dict[str, Any]:
        return {"column": self.column, "by": self.by, **self.target.written()}

    def read_columns(self) -> tuple[str, ...]:
        return (self.column,)

    def new_values(self, edited: EditedTable, indices: Ints) -> dict[int, Array]:
        column = edited.find_numeric(self.column)
        return {
            column: rounded_to_type(
                edited.table, column, decimal_products(edited.column(column).exact[indices], self.by)
            )
        }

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

    def read_columns(self) -> tuple[str, ...]:
        return self.columns

    def new_values(self, edited: EditedTable, indices: Ints) -> dict[int, Array]:
        one, other = map(edited.find_numeric, self.columns)
        return {one: edited.column(other).exact[indices], other: edited.column(one).exact[indices]}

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
        return f"take {exact(self.value)} in {joined(list(map(_name, self.columns)), most=4)} as {meaning}"


@dataclass(frozen=True, eq=False)
class Missing(_ValueStep):
    """A step that declares a value to be a code for a missing one."""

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
        changes = [_changed(edited, k, rows, np.full(len(rows), np.nan), Origin.CODE_STEP) for k, rows in hits.items()]
        return Effect(self, np.unique(np.concatenate(list(hits.values()))), tuple(filter(None, changes)))

    def _hits(self, edited: EditedTable, column: int) -> Ints:
        values = edited.in_file(column).exact
        if not self.overwrites:
            values = np.where(edited.origins_of(column) == Origin.FILE, values, edited.column(column).exact)
        return np.flatnonzero(values == self.value)

    def __str__(self) -> str:
        return self._words("missing")


class Real(_ValueStep):
    """A step that declares a value to be no code, though it looks like one."""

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
