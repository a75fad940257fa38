"""Checksums of rows, by which a stored step finds its rows again. Files hold them, so they must never change."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.table import LazyCells, Table
from depthviz.io.text.numbers import is_numeric_type, plain_numbers, trimmed
from depthviz.support.arrays import Ints, Mask

LOST = -1  # in place of a row that cannot be found
_BLOCK_ROWS = 64  # are summed with a single row, so that many steps on single rows cost little more than one on all
_BYTES = 6  # of a checksum: a JSON number holds them, and five million rows seldom share one by chance
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_MIDNIGHT = re.compile(r"(?<=-[0-9]{2}) 00:00:00(\.0+)?$|(?<=:[0-9]{2})\.0+$")


def checksums_of(cells: Sequence[pa.Array]) -> Ints:
    """The checksums of format 2. Each depends on its row's cells alone, and not on the types of their columns."""
    rows = zip(*map(_canonical, cells), strict=True)
    digests = (hashlib.blake2b("\x1f".join(row).rstrip("\x1f").encode(), digest_size=_BYTES) for row in rows)
    return np.array([int.from_bytes(digest.digest()) for digest in digests], np.int64)


def summed_cells(table: Table) -> Sequence[pa.Array]:
    return LazyCells(len(table.cells), lambda k: table.summed[k] if k in table.summed else table.cells[k])


def _canonical(cells: pa.Array) -> list[str]:
    """One spelling for each cell, whether its column holds it as a number, a date, a truth value or text."""
    if is_numeric_type(cells):
        return [_number_text(value) for value in np.asarray(plain_numbers(cells)).tolist()]
    texts = trimmed(cells).to_pylist()
    return [_number_text(float(text)) if _NUMBER.fullmatch(text) else _MIDNIGHT.sub("", text).lower() for text in texts]


def _number_text(value: float) -> str:
    return "" if np.isnan(value) else (value + 0.0).hex()


class RowFinder:
    """Finds rows by their checksums. Only the rows that are asked about are summed, until one has moved."""

    def __init__(self, cells: Sequence[pa.Array], checksum: Callable[[Sequence[pa.Array]], Ints]) -> None:
        self._cells = cells
        self._checksum = checksum
        self._known = np.full(len(cells[0]), LOST)

    def checksums(self, indices: Ints) -> Ints:
        rows = indices[self._known[indices] == LOST]
        if len(rows) == 1:
            start = rows[0] - rows[0] % _BLOCK_ROWS
            rows = np.arange(start, min(start + _BLOCK_ROWS, len(self._known)))
        if len(rows):
            self._known[rows] = self._checksum([column.take(rows) for column in self._cells])
        return self._known[indices]

    def find(self, indices: Ints, checksums: Ints) -> Ints:
        """Where rows are now: where they were, or else at the one row that has their checksum, or else LOST.

        Copies of a row cannot be told apart, so they are followed only if all of them are asked for.
        """
        is_there = indices < len(self._known)
        is_there[is_there] = self.checksums(indices[is_there]) == checksums[is_there]
        if is_there.all():
            return indices
        found = np.where(is_there, indices, LOST)
        asked = defaultdict(list)
        for position, checksum in enumerate(checksums.tolist()):
            asked[checksum].append(position)
        for checksum, positions in asked.items():
            if not is_there[positions].all() and len(rows := self._rows_with(checksum)) == len(positions):
                found[positions] = rows
        return found

    def are_repeats(self, indices: Ints) -> Mask:
        """Whether each of some rows has a copy among the other rows."""
        alike = np.arange(len(self._known))
        for column in self._cells:  # far quicker than summing every row
            if len(alike) == len(indices):
                return np.zeros(len(indices), bool)
            cells = column if len(alike) == len(column) else column.take(alike)
            if not pa.types.is_decimal(cells.type) and not pa.types.is_float16(cells.type):
                alike = alike[pc.is_in(cells, column.take(indices)).to_numpy(zero_copy_only=False)]
        return np.isin(self.checksums(indices), self.checksums(np.setdiff1d(alike, indices)))

    def _rows_with(self, checksum: int) -> Ints:
        order, rising = self._sorted
        return order[np.searchsorted(rising, checksum, "left") : np.searchsorted(rising, checksum, "right")]

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        checksums = self.checksums(np.arange(len(self._known)))
        order = np.argsort(checksums, kind="stable")
        return order, checksums[order]
