"""A table as a user's steps have left it. Rows and columns count from 0."""

from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depthviz.cleaning.checksums import RowFinder, checksums_of, crc_finders
from depthviz.cleaning.columns import Column, read_column
from depthviz.cloud import Cloud
from depthviz.io.tables.table import Edit, Edits
from depthviz.io.tables.whole_table import table_of
from depthviz.io.text.numbers import is_missing, matches, trimmed, typed_number
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_GLANCE = 2000  # cells, which show whether a column groups its thousands


class Verdict(IntEnum):
    NONE = 0
    KEEP = 1
    DROP = 2


class Origin(IntEnum):
    """Where a cell's value comes from."""

    FILE = 0
    ROW_STEP = 1
    CODE_STEP = 2  # it was blanked as a code for a missing value


class CellChange(NamedTuple):
    """New values for some cells of a column, with what undoes them."""

    column: int
    indices: Ints
    old: Floats
    new: Floats
    old_origins: Array


class VerdictChange(NamedTuple):
    indices: Ints
    old: Array
    new: Verdict


class EditedTable:
    def __init__(self, as_read: Cloud) -> None:
        self.table = table_of(as_read)
        self.verdicts = np.zeros(len(self.table), np.int8)
        self.origins: dict[int, Array] = {}  # of the edited columns
        self.real_values: list[tuple[int, float]] = []  # that are known to be no codes, each with its column
        self.edit_count = 0  # grows with each change of cells, and with each undoing of one
        self._as_read = as_read
        self._in_file: dict[int, Column] = {}
        self._columns: dict[int, Column] = {}

    def find(self, name: str) -> int:
        """A column by its name. Unlike a flag, a step never names a column by its number."""
        if " ".join(name.split()).casefold() not in map(str.casefold, [*self.table.names, *self.table.former_names]):
            raise InputError(f"The table has no column '{shortened(name)}'.")
        return self.table.find(name)

    def find_numeric(self, name: str) -> int:
        index = self.find(name)
        if self.column(index).kind != "number":
            raise InputError(f"Only numbers can be edited, and '{shortened(self.table.names[index])}' holds none.")
        return index

    def in_file(self, index: int) -> Column:
        """A column as the file has it, with any codes for a missing value."""
        if index not in self._in_file:
            self._in_file[index] = read_column(self.table, index)
        return self._in_file[index]

    def column(self, index: int) -> Column:
        """A column as it is now. Each edit gives a new object, but may write into the old one's values."""
        if index not in self._columns:
            self._columns[index] = self._as_judged(index)
        return self._columns[index]

    def _as_judged(self, index: int) -> Column:
        name = self.table.names[index]
        if name not in self._as_read.columns:
            return self.in_file(index)
        values = self.in_file(index).values.copy() if self._as_read.is_scan else np.full(len(self.table), np.nan)
        values[self._as_read.rows - 1] = self._as_read.points[:, self._as_read.columns.index(name)]
        return Column(name, values)

    def origins_of(self, column: int) -> Array:
        return self.origins[column] if column in self.origins else np.zeros(len(self.table), np.int8)

    def are_blank(self, column: int, indices: Ints) -> Mask:
        """Whether cells hold nothing, or only a word such as NA."""
        if not len(indices):
            return np.zeros(0, bool)
        is_blank = np.array([is_missing(text) for text in trimmed(self.table.cells[column].take(indices)).to_pylist()])
        if column not in self.origins:
            return is_blank
        is_edited = self.origins[column][indices] != Origin.FILE
        return np.where(is_edited, np.isnan(self.column(column).values[indices]), is_blank)

    def typed_value(self, column: int, typed: str) -> float:
        """Read a typed number as the table's own numbers are read. NaN if it is none, or if that cannot be told."""
        groups_thousands = matches(trimmed(self.table.cells[column][:_GLANCE]), "[0-9],[0-9]{3}").any()
        decimal = self.table.decimal if self.table.decimal == "," or groups_thousands else None
        return typed_number(typed, decimal=decimal)

    def set_cells(self, column: int, indices: Ints, values: Floats, origin: Origin) -> CellChange:
        if column not in self.origins:
            self.origins[column] = self.origins_of(column)
            self._columns[column] = replace(self.column(column), values=self.column(column).values.copy())
        change = CellChange(column, indices, self.column(column).values[indices], values, self.origins[column][indices])
        self._write(column, indices, values, origin)
        return change

    def undo_cells(self, change: CellChange) -> None:
        self._write(change.column, change.indices, change.old, change.old_origins)

    def _write(self, column: int, indices: Ints, values: Floats, origins: Array | Origin) -> None:
        self.column(column).values[indices] = values
        self.origins[column][indices] = origins
        self._columns[column] = replace(self.column(column))
        self.edit_count += 1

    def set_verdicts(self, indices: Ints, verdict: Verdict) -> VerdictChange:
        change = VerdictChange(indices, self.verdicts[indices], verdict)
        self.verdicts[indices] = verdict
        return change

    def undo_verdicts(self, change: VerdictChange) -> None:
        self.verdicts[change.indices] = change.old

    def edits(self) -> Edits:
        """The cells that differ from the file's, by column."""
        edited = {column: np.flatnonzero(origins) for column, origins in sorted(self.origins.items())}
        return {k: Edit(indices, self.column(k).values[indices]) for k, indices in edited.items() if len(indices)}

    def edited_rows(self) -> Mask:
        """The rows with a cell that a step on rows has changed."""
        is_edited = np.zeros(len(self.table), bool)
        for origins in self.origins.values():
            is_edited |= origins == Origin.ROW_STEP
        return is_edited

    def stale_formulas(self) -> dict[int, Ints]:
        """The cells of a workbook that were computed from a cell of their row which has been edited since."""
        is_changed = {column: origins != Origin.FILE for column, origins in self.origins.items()}
        stale = {}
        for _ in self.table.formulas:  # one formula may use another
            for column, (indices, sources) in self.table.formulas.items():
                inputs = [is_changed[source][indices] for source in sources & is_changed.keys() - {column}]
                if inputs:
                    is_untouched = self.origins_of(column)[indices] == Origin.FILE
                    stale[column] = indices[np.any(inputs, axis=0) & is_untouched]
                    is_changed[column] = self.origins_of(column) != Origin.FILE
                    is_changed[column][stale[column]] = True
        return {column: indices for column, indices in stale.items() if len(indices)}

    def cloud(self) -> Cloud:
        """The rows to judge, with the edits in. A formula that is out of date counts as missing."""
        cloud, names = self._as_read, self.table.names
        stale = self.stale_formulas()
        changed = [column for column in {*self.origins, *stale} if names[column] in cloud.columns]
        points = cloud.points.copy() if changed else cloud.points
        for column in changed:
            values = self.column(column).values.copy()
            values[stale.get(column, [])] = np.nan
            points[:, cloud.columns.index(names[column])] = values[cloud.rows - 1]
        return replace(cloud, points=points) if changed else cloud

    @cached_property
    def finder(self) -> RowFinder:
        return RowFinder(self.table.cells, checksums_of)

    @cached_property
    def crc_finders(self) -> list[RowFinder]:
        return list(crc_finders(self.table))
