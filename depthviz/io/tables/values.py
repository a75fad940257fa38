"""Any column as one value a row, with its type and spelling. Conditions, the filter and edits all go by this."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.columns import Numbers, read_numbers, shown_separators
from depthviz.io.tables.table import Table, cell_text
from depthviz.io.text.dates import ORDERS, read_times
from depthviz.io.text.numbers import is_missing, long_whole, matches, read_both_ways, trimmed
from depthviz.support.arrays import Array, Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_GLANCE = 100  # distinct values, which show whether a column may hold dates
_DATE = r"[0-9][-/.][0-9]|^[0-9]{6}|[A-Za-z]{3}.*[0-9]{2}"
_MOSTLY = 0.9  # of a column's values must be dates for it to be one of dates; a judgement, as for slips in numbers
_LAST_EXACT = 2**53  # past it, a double no longer holds every whole number


class Spelling(NamedTuple):
    """How a column writes its numbers."""

    decimal: str = "."
    shows_decimal: bool = False  # otherwise its cells have no mark, and `decimal` is the table's
    groups_thousands: bool = False  # with the other mark
    before: str = ""  # a currency, with any space
    after: str = ""  # a unit, with any space

    def number(self, value: float) -> str:
        return cell_text(value).replace(".", self.decimal)

    def cell(self, value: float) -> str:
        return self.before + self.number(value) + self.after

    def read(self, typed: str) -> float:
        """A typed number, with either decimal mark; NaN if it is none. One that has two readings is refused."""
        typed = typed.strip()
        if (whole := long_whole(typed)) is not None:
            return whole
        unit = (self.before + self.after).strip()
        point, comma, _, is_limit, units = (part[0] for part in read_both_ways(pa.array([typed]), unit=unit))
        if is_limit or units not in ("", unit) or typed.endswith("-"):
            return math.nan
        usual, other = map(float, (point, comma) if self.decimal == "." else (comma, point))
        if math.isnan(usual):
            return other
        if math.isnan(other) or usual == other or self.decimal in typed or self.groups_thousands:
            return usual
        raise InputError(
            f"'{shortened(typed)}' can be read in two ways: write {self.number(other)} or {self.number(usual)}."
        )


class Calendar(NamedTuple):
    """How a column writes its dates."""

    orders: Mapping[str, Floats] = {}  # its values under each order of day and month that reads them all
    offsets: frozenset[str] = frozenset()  # from UTC
    has_order: bool = False  # whether it has dates such as 01/04/2024 at all


@dataclass(frozen=True, eq=False)
class Column:
    """A column's values, with NaN for none. A date is milliseconds since 1970, and a category a place in `levels`."""

    name: str
    values: Floats = field(repr=False)
    kind: Literal["number", "log", "date", "category"] = "number"
    levels: pa.Array | None = None
    spelling: Spelling = Spelling()
    calendar: Calendar = Calendar()
    long_values: Array | None = field(default=None, repr=False)  # as Python's numbers, if doubles would round some
    is_limit: Mask | None = field(default=None, repr=False)  # such as <0.5, if any cell is

    @property
    def exact(self) -> Array:
        return self.values if self.long_values is None else self.long_values


_read: WeakKeyDictionary[Table, dict[int, Column]] = WeakKeyDictionary()


def read_column(table: Table, index: int) -> Column:
    """One of a table's columns. Whatever does not read as numbers or dates is a category."""
    known = _read.setdefault(table, {})
    if index not in known:
        numbers = _numbers(table, index)
        is_measured = numbers is not None and table.holds_numbers(index)
        dates = None if is_measured else _dates(table, index)
        known[index] = dates or numbers or _categories(table, index)
    return known[index]


def _numbers(table: Table, index: int) -> Column | None:
    cells = table.cells[index]
    if table.kinds[index] == "text" or pa.types.is_boolean(cells.type):
        return None
    try:
        numbers = read_numbers(table, index, strict=False)
    except InputError:
        return None
    values = np.where(np.isinf(numbers.values), np.nan, numbers.with_missing)
    if np.isnan(values).all() and table.kinds[index] != "empty":
        return None
    is_limit = numbers.readings.is_limit & ~np.isnan(values) if numbers.readings else None
    spelling = _spelling(table, index, numbers)
    return Column(
        table.names[index], values, spelling=spelling, long_values=_long_values(cells, values), is_limit=is_limit
    )


def _spelling(table: Table, index: int, numbers: Numbers) -> Spelling:
    is_read = ~np.isnan(numbers.values)
    separators = shown_separators(table, index, numbers)
    spelling = (
        Spelling(separators.decimal, True, separators.groups_thousands) if separators else Spelling(table.decimal)
    )
    if numbers.readings is None or not is_read.any():
        return spelling
    units = numbers.readings.units[is_read].tolist()
    unit = Counter(units).most_common(1)[0][0]
    example = trimmed(table.cells[index].filter(is_read))[units.index(unit)].as_py()
    if not unit:
        return spelling
    if after := re.search(rf"(?<=[0-9.,])\s?{re.escape(unit)}", example):
        return spelling._replace(after=after[0])
    return spelling._replace(before=unit + " " * (f"{unit} " in example))


def _long_values(cells: pa.Array, values: Floats) -> Array | None:
    rows = np.flatnonzero(np.abs(values) >= _LAST_EXACT)
    wholes = list(map(long_whole, trimmed(cells.take(rows)).to_pylist()))
    if not any(wholes):
        return None
    exact = values.astype(object)
    exact[rows] = [whole or value for whole, value in zip(wholes, exact[rows], strict=True)]
    return exact


def _dates(table: Table, index: int) -> Column | None:
    coded = pc.if_else(table.is_data, trimmed(table.cells[index]), "").dictionary_encode()
    texts, codes = coded.dictionary, coded.indices.to_numpy()
    if matches(texts[:_GLANCE], _DATE).mean() <= 0.5:
        return None
    readings = {order: read_times(texts, order) for order in ORDERS}
    counts = {order: np.isfinite(times.first).sum() for order, times in readings.items()}
    if max(counts.values()) < _MOSTLY * sum(not is_missing(text) for text in texts.to_pylist()):
        return None
    orders = [order for order, count in counts.items() if count == max(counts.values())]
    if len(orders) > 1 and matches(texts, r"^[0-9]{1,2}\.[0-9]{1,2}\.").any():
        orders = ["day first"]  # nobody who writes dates with points puts the month first
    # An axis needs one order, and takes that of the smaller steps. A condition never rests on this guess.
    likeliest = readings[min(orders, key=lambda order: np.nansum(np.abs(np.diff(readings[order].first))))]
    has_order = not np.array_equal(readings[ORDERS[0]].first, readings[ORDERS[1]].first, equal_nan=True)
    by_order = {order: readings[order].first[codes] for order in orders}
    calendar = Calendar(by_order, frozenset(likeliest.offsets), has_order)
    return Column(table.names[index], likeliest.first[codes], "date", calendar=calendar)


def _categories(table: Table, index: int) -> Column:
    coded = composed(trimmed(table.cells[index])).dictionary_encode()
    order = pc.sort_indices(coded.dictionary).to_numpy()
    positions = np.argsort(order)[coded.indices.to_numpy()]
    return Column(table.names[index], positions.astype(float), "category", coded.dictionary.take(order))


def composed(texts: pa.Array) -> pa.Array:
    """Texts with each accent joined to its letter, so that those which look alike are equal."""
    if not matches(texts, r"[\pM\x{1100}-\x{11ff}]").any():
        return texts
    return pa.array([unicodedata.normalize("NFC", text) for text in texts.to_pylist()], pa.string())
