"""The migration of decisions files of version 1, which is done against the table that they meet.

That version summed rows by CRC, and took a row of units for the first row or, if it looked like them, for the names.
"""

import itertools
import zlib
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from depthviz.cleaning.checksums import LOST, RowFinder, summed_cells
from depthviz.io.tables.table import Table, cell_text, tidy_name, typed_column
from depthviz.io.text.numbers import is_numeric_type, trimmed
from depthviz.io.text.units import UnitsRow
from depthviz.support.arrays import Floats, Ints

_MOST_MIXED = 3  # columns that are tried both as numbers and as text, in all their combinations


def present_name(table: Table, name: str) -> str:
    """Today's name of a column that version 1 called by its unit. Any other name stays as it is."""
    wanted = tidy_name(name).casefold()
    if not (table.units and table.units.looks_like_names) or wanted in map(str.casefold, table.names):
        return name
    units = [unit.casefold() for unit in Table(list(map(cell_text, table.units.cells)), []).names[: len(table.names)]]
    return table.names[units.index(wanted)] if wanted in units else name


class OldRowFinder:
    """Finds the rows that a step of version 1 lists."""

    def __init__(self, table: Table) -> None:
        self._finders = list(_crc_finders(table))
        self._extra_rows = int(table.units is not None and not table.units.looks_like_names)

    def find(self, indices: Ints, checksums: Ints | None) -> Ints:
        if checksums is None:
            return indices - self._extra_rows
        found = np.full(len(indices), LOST)
        for finder in self._finders:
            if (found == LOST).any():
                found = np.where(found == LOST, finder.find(indices, checksums), found)
        return found - self._extra_rows


def _crc_finders(table: Table) -> Iterator[RowFinder]:
    """Finders for the rows as version 1 counted them.

    One word in a workbook's column makes it text, and so changes every row's checksum. The later finders undo that.
    """
    if table.units and not table.units.looks_like_names:
        yield RowFinder(_with_units_on_top(table, table.units), crc_checksums_of)
        return
    yield RowFinder(summed_cells(table), crc_checksums_of)
    mixed = [k for k in table.originals if table.kinds[k] != "text"][:_MOST_MIXED]
    for count in range(1, len(mixed) + 1):
        for chosen in itertools.combinations(mixed, count):
            cells = [
                _only_numbers(table.originals[k]) if k in chosen else column
                for k, column in enumerate(summed_cells(table))
            ]
            yield RowFinder(cells, crc_checksums_of)


def _with_units_on_top(table: Table, units: UnitsRow) -> list[pa.Array]:
    """The columns with their units as the first row. A unit makes a workbook's column of numbers text."""
    columns = []
    for k, cells in enumerate(table.cells):
        unit = units.cells[k] if k < len(units.cells) else ""
        if table.lines:
            columns.append(pa.concat_arrays([pa.array([unit], pa.string()), cells]))
        else:
            columns.append(typed_column([unit, *table.originals.get(k, cells.to_pylist())]))
    return columns


def crc_checksums_of(cells: Sequence[pa.Array]) -> Ints:
    """The checksums of format 1, which tell a column of numbers from one of text."""
    checksums = [0] * len(cells[0])
    for column in cells:
        checksums = list(map(zlib.crc32, _as_bytes(column), checksums))
    return np.array(checksums, np.int64)


def _as_bytes(cells: pa.Array) -> list[bytes]:
    """The cells as they are summed. Numbers go by their bits, since a library may change how it prints them."""
    if is_numeric_type(cells):
        values: Floats = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        return np.where(np.isnan(values), np.inf, values).astype("<f8").view("V8").tolist()
    return [cell + b"\x1f" for cell in trimmed(cells).cast(pa.binary()).to_pylist()]


def _only_numbers(values: Sequence[object]) -> pa.Array:
    return pa.array([value if type(value) in (int, float) else None for value in values], pa.float64())
