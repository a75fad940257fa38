"""The steps, and what they do to a table. The page, the command and the downloads all go through `apply`."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from depthviz.cloud import Cloud
from depthviz.io.tables.columns import read_numbers
from depthviz.io.tables.table import Edit, Edits, Table
from depthviz.io.tables.whole_table import table_of
from depthviz.io.text.numbers import is_numeric_type, trimmed
from depthviz.io.writing.edits import check_storable
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, listed, shortened

ON_ROWS = ("keep", "drop", "set")
ON_COLUMNS = ("missing", "real")  # a value is a code for a missing one, or is known not to be
UNDECIDED, KEEP, DROP = range(3)


@dataclass(frozen=True, eq=False)
class Step:
    do: str
    rows: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # from 1, as in the file
    column: str = ""
    value: float = math.nan  # NaN blanks a cell
    note: str = ""
    marks: Ints | None = None  # of the rows' cells when the step was taken; a hand-written step has none

    def __str__(self) -> str:
        rows = f"row {self.rows[0]}" if len(self.rows) == 1 else counted(len(self.rows), "row")
        column = shortened(self.column, most=30)
        if self.do in ON_COLUMNS:
            return f"take {self.value:.15g} in {column} as {'missing' if self.do == 'missing' else 'a real value'}"
        if self.do != "set":
            return f"{self.do} {rows}"
        return f"blank {column} in {rows}" if math.isnan(self.value) else f"set {column} to {self.value:.15g} in {rows}"


def marked(step: Step, table: Table) -> Step:
    return replace(step, marks=row_marks(table, step.rows - 1))


def row_marks(table: Table, indices: Ints) -> Ints:
    """A checksum of each row's cells. Decisions files store it, so it must never change."""
    marks = [0] * len(indices)
    for cells in table.cells:
        marks = list(map(zlib.crc32, _as_bytes(cells.take(indices)), marks))
    return np.array(marks, np.int64)


def _as_bytes(cells: pa.Array) -> list[bytes]:
    """Numbers go by their bits, since how they are printed may change from one version of a library to the next."""
    if is_numeric_type(cells):
        values = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        return np.where(np.isnan(values), np.inf, values).astype("<f8").view("V8").tolist()
    return [cell + b"\x1f" for cell in trimmed(cells).cast(pa.binary()).to_pylist()]


class Effect(NamedTuple):
    """What one step does to one table."""

    step: Step
    indices: Ints  # of the table's rows, from 0
    column: int | None
    misfit: str  # why some or all of it does not fit; empty if it does


def effect_of(step: Step, table: Table) -> Effect:
    try:
        column = _editable_column(step, table)
        if step.do in ON_COLUMNS:
            return Effect(
                step, np.flatnonzero(read_numbers(table, column or 0, strict=False).values == step.value), column, ""
            )
    except InputError as error:
        return Effect(step, step.rows[:0], None, str(error))
    fits = step.rows <= len(table)
    why = f"The table has only {counted(len(table), 'row')}."
    if step.marks is not None and fits.any():
        is_same = row_marks(table, step.rows[fits] - 1) == step.marks[fits]
        why = why if is_same.all() else "The cells are not what they were when the step was taken."
        fits[fits] = is_same
    misfit = "" if fits.all() else f"{why} It is not applied to row {listed(step.rows[~fits].tolist(), 5)}."
    return Effect(step, step.rows[fits] - 1, column, misfit)


def _editable_column(step: Step, table: Table) -> int | None:
    if step.do in ("keep", "drop"):
        return None
    if step.column.casefold() not in map(str.casefold, table.names):
        raise InputError(f"The table has no column '{shortened(step.column)}'.")
    column = table.find(step.column)
    if step.do != "real":
        check_storable(table, column, step.value if step.do == "set" else math.nan)
    return column


class Outcome(NamedTuple):
    verdicts: Array  # for each row of the table
    edits: Edits
    is_corrected: Mask  # whether one of the row's cells was set or blanked by hand
    effects: Sequence[Effect]

    @property
    def misfits(self) -> list[str]:
        return [
            f"Step {number} ({effect.step}) does not fit. {effect.misfit}"
            for number, effect in enumerate(self.effects, 1)
            if effect.misfit
        ]


def apply(effects: Sequence[Effect], rows: int) -> Outcome:
    """Later steps win."""
    verdicts = np.full(rows, UNDECIDED, np.int8)
    is_corrected = np.zeros(rows, bool)
    edits: dict[int, Edit] = {}
    for step, indices, column, _ in effects:
        if step.do in ("keep", "drop"):
            verdicts[indices] = KEEP if step.do == "keep" else DROP
        elif step.do != "real" and column is not None and len(indices):
            is_corrected[indices] |= step.do == "set"
            edit = Edit(indices, np.full(len(indices), step.value if step.do == "set" else np.nan))
            edits[column] = edits[column].then(edit) if column in edits else edit
    return Outcome(verdicts, edits, is_corrected, effects)


def edited(cloud: Cloud, edits: Edits) -> Cloud:
    """The same rows, with the edits to its columns put in."""
    own = {
        table_of(cloud).names[column]: edit
        for column, edit in edits.items()
        if table_of(cloud).names[column] in cloud.columns
    }
    if not own:
        return cloud
    points = cloud.points.copy()
    for name, (indices, values) in own.items():
        positions = np.searchsorted(cloud.rows, indices + 1).clip(max=len(points) - 1)
        is_judged = cloud.rows[positions] == indices + 1
        points[positions[is_judged], cloud.columns.index(name)] = values[is_judged]
    return replace(cloud, points=points)


def kept_rows(cloud: Cloud, outcome: Outcome, flagged: Ints, *, unreviewed: str) -> Mask:
    """Of the whole table. `unreviewed` says what becomes of the flagged rows that have no verdict."""
    is_kept = outcome.verdicts != DROP
    if unreviewed == "drop":
        indices = cloud.rows[flagged] - 1
        is_kept[indices] = outcome.verdicts[indices] == KEEP
    return is_kept
