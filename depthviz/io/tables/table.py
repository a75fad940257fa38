"""A file's table as it was saved: every column and data row, before any is chosen."""

import datetime
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from depthviz.io.tables.footers import footer_rows
from depthviz.io.tables.roles import column_kinds, sample_of
from depthviz.io.text.numbers import Readings, is_numeric_type, plain_numbers, read_both_ways, trimmed
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.text.units import UnitsRow, usual_unit
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import listed

_GLANCE = 2000  # rows that show which decimal mark a table has
_GLANCED_COLUMNS = 50


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Overrides for what the reader would otherwise guess."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int | None = None  # lines above the table


class Edit(NamedTuple):
    """New values for some cells of one column. NaN blanks a cell."""

    indices: Ints
    values: Array  # doubles; or Python's numbers, where a whole number is too long for a double

    def then(self, later: "Edit") -> "Edit":
        stays = ~np.isin(self.indices, later.indices)
        return Edit(np.r_[self.indices[stays], later.indices], np.r_[self.values[stays], later.values])


Edits = Mapping[int, Edit]  # by column


class Native(NamedTuple):
    """How to write some of a table's rows back in the file's own format."""

    suffixes: tuple[str, ...]  # the usual one first
    write: Callable[[Mask, Edits, str], bytes]  # from the rows to keep, the edits and one of the suffixes
    note: str = ""  # what changes even so
    note_on_drops: str = ""  # what else changes if any row is dropped
    types: Sequence[np.dtype] = ()  # of the columns, where the cells do not show them
    holds_nan: bool = True
    grids: Mapping[int, tuple[float, float]] = {}  # the step and the offset of a column that is stored in whole steps


class NoSuchName(InputError):
    """A table lacks the column, or a workbook the sheet, that was asked for."""

    def __init__(self, message: str, name: Any = None) -> None:
        super().__init__(message)
        self.name = name


class ErrorCell(str):
    """An error in a workbook's cell, such as #DIV/0!."""


class Formula(NamedTuple):
    """The cells of a workbook's column that are computed, and the columns that they are computed from."""

    indices: Ints
    sources: frozenset[int]


class LazyCells(Sequence[pa.Array]):
    """Columns that are converted when first asked for, as most of a scan's never are."""

    def __init__(self, count: int, make: Callable[[int], pa.Array]) -> None:
        self._count = count
        self._make = cache(make)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._count)[index]
        return [self._make(k) for k in chosen] if isinstance(index, slice) else self._make(chosen)


@dataclass(frozen=True, eq=False)
class Table:
    headers: list[str]  # as typed; "" where there is none
    cells: Sequence[pa.Array]  # text as typed, or typed values from a format that has them
    notes: list[str] = field(default_factory=list)
    used: ReadOptions = field(default_factory=ReadOptions)  # as given or guessed
    sheets: Sequence[str] = ()
    coordinates: tuple[int, ...] = ()  # the columns that the format itself calls the points
    declared: Mapping[int, str] = field(default_factory=dict)  # kinds that the format gives, by column
    is_scan: bool = False
    native: Native | None = None
    extras: tuple[str, ...] = ()  # what the file holds beside its cells, such as faces; only `native` keeps these
    originals: Mapping[int, Sequence[object]] = field(default_factory=dict)  # of a workbook's mixed columns
    formulas: Mapping[int, Formula] = field(default_factory=dict)  # by column
    ragged: Sequence[int] = ()  # the rows whose cells do not line up with the columns, from 0
    units: UnitsRow | None = None
    lines: SourceLines | None = None  # of delimited text
    summed: Mapping[int, pa.Array] = field(default_factory=dict)  # what checksums of rows take in place of a column
    decimals: Mapping[int, str] = field(default_factory=dict)  # the marks of columns that come from another table
    as_frame: Callable[[], Any] | None = None  # gives the DataFrame that the table is, if it is one

    def __len__(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    @cached_property
    def names(self) -> list[str]:
        """The headers, trimmed and made distinct."""
        names = []
        seen = Counter[str]()
        for number, header in enumerate(self.headers, 1):
            name = base = tidy_name(header) or f"column {number}"
            while seen[name]:
                seen[base] += 1
                name = f"{base} ({seen[base]})"
            seen[name] += 1
            names.append(name)
        return names

    @cached_property
    def kinds(self) -> list[str]:
        """Each column's kind: a key of roles.LEFT_OUT, or "number" or "empty"."""
        return column_kinds(self.headers, self.cells, self.declared)

    @cached_property
    def glances(self) -> list[Readings]:
        """The first cells of the columns whose numbers are text, read with each decimal mark."""
        numeric = [k for k, kind in enumerate(self.kinds[:_GLANCED_COLUMNS]) if kind == "number"]
        written = [self.cells[k][:_GLANCE] for k in numeric if not is_numeric_type(self.cells[k])]
        return [read_both_ways(cells, unit=usual_unit(sample_of(cells))) for cells in written]

    @cached_property
    def decimal(self) -> str:
        """The decimal mark for a column that shows none itself. Whole numbers between semicolons suggest a comma."""
        if self.used.decimal:
            return self.used.decimal
        commas, points = (sum(readings.needing(mark).sum() for readings in self.glances) for mark in ",.")
        return "," if commas > points or (commas == points and self.used.delimiter == "semicolon") else "."

    @cached_property
    def is_data(self) -> Mask:
        """Whether each row is neither a footer nor a ragged line."""
        is_data = np.ones(len(self), bool) if self.coordinates else ~footer_rows(self.cells, [])
        is_data[list(self.ragged)] = False
        return is_data

    def are_scan_coordinates(self, columns: list[str]) -> bool:
        return self.is_scan and set(columns) <= {self.names[k] for k in self.coordinates}

    def holds_numbers(self, column: int) -> bool:
        return self.kinds[column] not in ("text", "date") and not pa.types.is_boolean(self.cells[column].type)

    def named(self, *kinds: str) -> list[str]:
        return [name for name, kind in zip(self.names, self.kinds, strict=True) if kind in kinds]

    def find(self, wanted: str | int) -> int:
        """A column by name, in any letter case; by its number from 1, as text; or by its index."""
        if isinstance(wanted, int | np.integer):
            found = [int(wanted)] if 0 <= wanted < len(self.names) else []
        else:
            name = tidy_name(str(wanted))
            found = (
                [k for k, header in enumerate(self.names) if header == name]
                or [k for k, header in enumerate(self.names) if header.casefold() == name.casefold()]
                or [k for k in range(len(self.names)) if str(k + 1) == name]
            )
        if len(found) != 1:
            problem = "More than one column is called" if found else "There is no column"
            raise NoSuchName(f"{problem} '{wanted}': the columns are {listed(self.names, 20)}.", wanted)
        return found[0]

    def text(self, column: int) -> list[str]:
        return trimmed(self.cells[column]).to_pylist()


def tidy_name(name: str) -> str:
    """A name with single spaces, and with each accent joined to its letter, which macOS writes apart."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def typed_column(values: Sequence[object]) -> pa.Array:
    """Cells from a format that knows numbers from text. A mixed column becomes text that reads back the same."""
    if all(type(value) in (int, float) or value is None or value == "" for value in values):
        numbers = [None if value == "" else value for value in values]
        try:
            return pa.array(numbers, None if any(value is not None for value in numbers) else pa.float64())
        except (OverflowError, pa.ArrowException):
            pass
    types = {type(value) for value in values if value not in (None, "")}
    if types in ({bool}, {datetime.date}):
        return pa.array([None if value == "" else value for value in values])
    if types and types <= {datetime.date, datetime.datetime}:
        times = np.array([value or None for value in values], "datetime64[us]")
        return pa.array(times if any(times[~np.isnat(times)].view(np.int64) % 10**6) else times.astype("datetime64[s]"))
    return pa.array([cell_text(value) for value in values], pa.string())


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 could be read as 1234
    return "" if value is None else str(value).encode(errors="replace").decode()


def numpy_column(column: np.ndarray) -> pa.Array:
    if column.dtype.kind in "iufb" and column.dtype.itemsize <= 8:
        return pa.array(column.astype(column.dtype.newbyteorder("="), copy=False))
    return pa.array([value.decode(errors="replace") if isinstance(value, bytes) else str(value) for value in column])


def python_values(cells: pa.Array) -> list[Any]:
    """A date that is beyond Python's becomes text."""
    if pa.types.is_floating(cells.type) and cells.type != pa.float64():
        cells = pa.array(plain_numbers(cells), from_pandas=True)  # a single-precision 0.1 stays 0.1
    try:
        return cells.to_pylist()
    except (OverflowError, ValueError):
        return [_date_or_text(cells, index) for index in range(len(cells))]


def _date_or_text(cells: pa.Array, index: int) -> Any:
    try:
        return cells[index].as_py()
    except (OverflowError, ValueError):
        return str(cells[index : index + 1].to_numpy(zero_copy_only=False)[0])
