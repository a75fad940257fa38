"""A table as a user's steps have left it. Rows and columns count from 0."""

from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depthviz.cleaning.checksums import RowFinder, checksums_of, summed_cells
from depthviz.cleaning.version_1 import OldRowFinder, present_name
from depthviz.cloud import Cloud
from depthviz.io.tables.codes import named_codes
from depthviz.io.tables.table import Edit, Edits, tidy_name
from depthviz.io.tables.values import Column, read_column
from depthviz.io.tables.whole_table import table_of
from depthviz.io.text.numbers import is_missing, trimmed
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened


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
    old: Array
    new: Array
    old_origins: Array


class VerdictChange(NamedTuple):
    indices: Ints
    old: Array
    new: Verdict


class EditedTable:
    def __init__(self, as_read: Cloud) -> None:
        self.table = table_of(as_read)
        self.verdicts = np.zeros(len(self.table), np.int8)
        self.notes = np.full(len(self.table), "", object)  # of the last step on each row that had one
        self.origins: dict[int, Array] = {}  # of the edited columns
        self.real_values: list[tuple[int, float]] = []  # that are known to be no codes, each with its column
        self.edit_count = 0  # grows with each change of cells, and with each undoing of one
        self._as_read = as_read
        self._columns: dict[int, Column] = {}

    def has_column(self, name: str) -> bool:
        return tidy_name(present_name(self.table, name)).casefold() in map(str.casefold, self.table.names)

    def find(self, name: str) -> int:
        """A column by its name. Unlike a flag, a step never names a column by its number."""
        if not self.has_column(name):
            raise InputError(f"The table has no column '{shortened(name)}'.")
        return self.table.find(present_name(self.table, name))

    def find_numeric(self, name: str) -> int:
        index = self.find(name)
        if self.column(index).kind != "number":
            raise InputError(f"Only numbers can be edited, and '{shortened(self.table.names[index])}' holds none.")
        return index

    def in_file(self, index: int) -> Column:
        """A column as the file has it, with any codes for a missing value."""
        return read_column(self.table, index)

    def column(self, index: int) -> Column:
        """A column as it is now. Each edit gives a new object, but may write into the old one's values."""
        if index not in self._columns:
            self._columns[index] = self._without_codes(index)
        return self._columns[index]

    def _without_codes(self, index: int) -> Column:
        """A column as the file has it. In a judged one, the codes that the reader was given are missing."""
        column = self.in_file(index)
        codes = named_codes(self.table, self._as_read.missing) if column.name in self._as_read.columns else []
        if not codes:
            return column
        is_coded = np.any([code.hits(self.table, index, column.values) for code in codes], axis=0)
        long_values = None if column.long_values is None else np.where(is_coded, np.nan, column.long_values)
        return replace(column, values=np.where(is_coded, np.nan, column.values), long_values=long_values)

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

    def hold_text(self, column: int, indices: Ints) -> Mask:
        """Whether cells hold more than a number or nothing: a word, a code, or a limit such as <0.5."""
        now = self.column(column)
        is_text = np.isnan(now.values[indices])
        is_text[is_text] = ~self.are_blank(column, indices[is_text])
        if now.is_limit is None:
            return is_text
        return is_text | (now.is_limit[indices] & (self.origins_of(column)[indices] == Origin.FILE))

    def set_cells(self, column: int, indices: Ints, values: Array, origin: Origin) -> CellChange:
        now = self.column(column)
        if column not in self.origins:
            self.origins[column] = self.origins_of(column)
            long_values = None if now.long_values is None else now.long_values.copy()
            self._columns[column] = replace(now, values=now.values.copy(), long_values=long_values)
        change = CellChange(column, indices, now.exact[indices], values, self.origins[column][indices])
        self._write(column, indices, values, origin)
        return change

    def undo_cells(self, change: CellChange) -> None:
        self._write(change.column, change.indices, change.old, change.old_origins)

    def _write(self, column: int, indices: Ints, values: Array, origins: Array | Origin) -> None:
        now = self.column(column)
        if values.dtype == object and now.long_values is None:
            now = replace(now, long_values=now.values.astype(object))
        now.values[indices] = values
        now.exact[indices] = values
        self.origins[column][indices] = origins
        self._columns[column] = replace(now)
        self.edit_count += 1

    def reset(self) -> None:
        """Undo every step."""
        self.verdicts[:] = Verdict.NONE
        self.notes[:] = ""
        for record in (self.origins, self.real_values, self._columns):
            record.clear()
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
        return {k: Edit(indices, self.column(k).exact[indices]) for k, indices in edited.items() if len(indices)}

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
            if names[column] in cloud.logs and cloud.source is not None:  # a saved run's table holds the logs
                values = np.log10(np.where(values > 0, values, np.nan))
            points[:, cloud.columns.index(names[column])] = values[cloud.rows - 1]
        return replace(cloud, points=points) if changed else cloud

    @cached_property
    def finder(self) -> RowFinder:
        return RowFinder(summed_cells(self.table), checksums_of)

    @cached_property
    def old_finder(self) -> OldRowFinder:
        return OldRowFinder(self.table)
