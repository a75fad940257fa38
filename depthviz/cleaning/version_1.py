"""How rows are found again from a decisions file of version 1, which summed them by CRC and counted some otherwise."""

import itertools
import zlib
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from depthviz.cleaning.checksums import LOST, RowFinder, summed_cells
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import is_numeric_type, trimmed
from depthviz.support.arrays import Floats, Ints

_MOST_MIXED = 3  # columns that are tried both as numbers and as text, in all their combinations


class OldRowFinder:
    """Finds the rows that a step of version 1 lists."""

    def __init__(self, table: Table) -> None:
        self._finders = list(_crc_finders(table))
        self._extra_rows = table.former.extra_rows if table.former else 0

    def find(self, indices: Ints, checksums: Ints | None) -> Ints:
        if checksums is None:
            return indices - self._extra_rows
        found = np.full(len(indices), LOST)
        for finder in self._finders:
            if (found == LOST).any():
                found = np.where(found == LOST, finder.find(indices, checksums), found)
        return found - self._extra_rows


def _crc_finders(table: Table) -> Iterator[RowFinder]:
    """Finders for format 1, on the rows as release 0.4 counted them.

    One word in a workbook's column makes it text, and so changes every row's checksum. The later finders undo that.
    """
    if table.former:
        yield RowFinder(table.former.cells(), crc_checksums_of)
        return
    yield RowFinder(summed_cells(table), crc_checksums_of)
    mixed = [k for k in table.originals if table.kinds[k] != "text"][:_MOST_MIXED]
    for count in range(1, len(mixed) + 1):
        for chosen in itertools.combinations(mixed, count):
            cells = [
                _only_numbers(table.originals[k]) if k in chosen else own for k, own in enumerate(summed_cells(table))
            ]
            yield RowFinder(cells, crc_checksums_of)


def crc_checksums_of(cells: Sequence[pa.Array]) -> Ints:
    """The checksums of format 1, which tell a column of numbers from one of text."""
    checksums = [0] * len(cells[0])
    for column in cells:
        checksums = list(map(zlib.crc32, _as_bytes(column), checksums))
    return np.array(checksums, np.int64)


def _as_bytes(cells: pa.Array) -> list[bytes]:
    """Numbers go by their bits, since how they are printed may change from one version of a library to the next."""
    if is_numeric_type(cells):
        values: Floats = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
        return np.where(np.isnan(values), np.inf, values).astype("<f8").view("V8").tolist()
    return [cell + b"\x1f" for cell in trimmed(cells).cast(pa.binary()).to_pylist()]


def _only_numbers(values: Sequence[object]) -> pa.Array:
    return pa.array([value if type(value) in (int, float) else None for value in values], pa.float64())
