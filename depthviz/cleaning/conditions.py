"""Conditions on a column, as they are typed into the table's filter and stored in a step.

One that can be read in two ways is refused, and the message says how to write each reading.
"""

import math
import operator
import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from depthviz.cleaning.alternatives import EMPTY, any_of, split_alternatives, split_sign, two_readings, unquoted
from depthviz.cleaning.edited_table import EditedTable
from depthviz.cleaning.text_conditions import meets_text
from depthviz.io.tables.values import Column
from depthviz.io.text.dates import ORDERS, read_times
from depthviz.support.arrays import Array, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_EXAMPLES = {"number": "0, <290, 1..5, >another column, or empty", "date": ">2024-05-01 or 2024-05-01..2024-06-01"}
_NAMED_ORDER = re.compile(rf"(.*?)\s*\(({'|'.join(ORDERS)})\)\s*", re.DOTALL)
_BETWEEN_DIGITS = "(?<=[0-9]),(?=[0-9])"
_BEFORE_YEAR = r"(?<=[A-Za-z.] )([0-9]{1,2}), (?=[0-9]{4})"  # as in May 10, 2024

Span = tuple[Array | float, Array | float]  # the least and the greatest value that a bound stands for


class _UnreadableError(InputError):
    """The error for a part of a condition that is no value and no column."""


def matching(edited: EditedTable, index: int, typed: str) -> Mask:
    """The rows of data in which a column meets a condition."""
    return meets(edited.column(index), typed, edited) & edited.table.is_data


def meets(column: Column, typed: str, edited: EditedTable) -> Mask:
    """Whether each value meets any of the alternatives, which commas separate."""
    if not typed.strip():
        raise InputError(f"The condition on '{shortened(column.name)}' is blank.")
    if column.levels is not None:
        return meets_text(column, typed)
    if column.kind == "date":
        return _meets_dates(column, re.sub(_BEFORE_YEAR, r"\1 ", typed), edited)
    return _Comparer(column, edited).meets(typed)


def _meets_dates(column: Column, typed: str, edited: EditedTable) -> Mask:
    """The rows whose date meets a condition. If the order of day and month is open, both must give the same rows."""
    orders = dict(column.calendar.orders)
    if named := _NAMED_ORDER.fullmatch(typed):
        if named[2] not in orders:
            raise InputError(f"The dates of '{shortened(column.name)}' are not written {named[2]}.")
        typed, orders = named[1], {named[2]: orders[named[2]]}
    first, *others = (
        _Comparer(replace(column, values=values), edited, order=order).meets(typed) for order, values in orders.items()
    )
    if others and (first != others[0]).any():
        raise two_readings(typed, *(f"{shortened(typed)} ({order})" for order in orders))
    return first


class _Comparer:
    """Compares a column of numbers or dates with values, or with another column."""

    def __init__(self, column: Column, edited: EditedTable, *, order: str = "") -> None:
        self._column = column
        self._edited = edited
        self._order = order

    def meets(self, typed: str) -> Mask:
        is_one = self._other_column(split_sign(typed)[1]) is not None  # a name may hold commas
        parts = [typed] if is_one else split_alternatives(typed, but_not=_BETWEEN_DIGITS)
        return any_of([piece for part in parts for piece in self._split_at_digits(part)], self._meets_one)

    def _split_at_digits(self, typed: str) -> list[str]:
        """Settle whether the commas between digits belong to numbers, as in 1,5, or separate alternatives."""
        pieces = re.split(_BETWEEN_DIGITS, typed)
        if len(pieces) == 1 or self._column.kind == "date":
            return pieces
        spelling = self._column.spelling
        is_own_mark = spelling.decimal == "," and spelling.shows_decimal
        whole = self._tried(typed)
        if is_own_mark or (whole is not None and re.search(",[0-9]{3}(?![0-9])", typed)):
            return [typed]
        if whole is None:
            return pieces
        apart = [met for met in map(self._tried, pieces) if met is not None]
        if len(apart) < len(pieces):
            return [typed]
        is_bare = not split_sign(typed)[0] and ".." not in typed
        if is_bare and not whole.any():
            return pieces
        only_by = np.array(apart) & (np.sum(apart, axis=0) == 1)
        if only_by.any() if is_bare else only_by.any(axis=1).all():
            raise two_readings(typed, typed.replace(",", "."), ", ".join(pieces))
        return [typed]

    def _tried(self, typed: str) -> Mask | None:
        try:
            return self._meets_one(*split_sign(typed))
        except _UnreadableError:
            return None

    def _meets_one(self, sign: str, rest: str) -> Mask:
        values = self._column.exact
        if rest.casefold() == EMPTY and sign in ("", "=", "!="):
            return np.isnan(self._column.values) != (sign == "!=")
        with np.errstate(invalid="ignore"):  # Python's own NaN, beside long whole numbers
            if not sign and ".." in rest and unquoted(rest) == rest:
                low, high = self._range(rest)
            else:
                low, high = self._span(rest)
            if sign == "!=":
                return (values < low) | (values > high)
            if sign in ("", "="):
                return (low <= values) & (values <= high)
            compare = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}[sign]
            return compare(values, low if sign in ("<", ">=") else high)

    def _range(self, typed: str) -> Span:
        first, last = typed.split("..", 1)
        low, high = self._span(first)[0], self._span(last)[1]
        if np.ndim(low) == np.ndim(high) == 0 and low > high:
            raise _UnreadableError(f"The range '{shortened(typed)}' runs backwards: write its lower end first.")
        return low, high

    def _span(self, typed: str) -> Span:
        typed = typed.strip()
        other = self._other_column(typed)
        is_date = self._column.kind == "date"
        low, high = self._period(typed) if is_date else (self._column.spelling.read(typed),) * 2
        if other is not None and not math.isnan(low):
            as_value = _day(low) if is_date else f"+{typed}"
            raise two_readings(typed, f'"{shortened(typed)}" for the column', f"{as_value} for the value")
        if other is not None:
            return other.exact, other.exact
        if math.isnan(low):
            kind = self._column.kind
            raise _UnreadableError(f"'{shortened(typed)}' is no {kind} and no column of them. Try {_EXAMPLES[kind]}.")
        return low, high

    def _other_column(self, typed: str) -> Column | None:
        for name in (typed, unquoted(typed)):
            if self._edited.has_column(name):
                other = self._edited.column(self._edited.find(name))
                return other if other.kind == self._column.kind else None
        return None

    def _period(self, typed: str) -> tuple[float, float]:
        """The first and the last moment of a typed date. Day and month are in the column's order, if it has one."""
        calendar = self._column.calendar
        readings = {order: read_times(pa.array([typed]), order) for order in ORDERS}
        periods = {
            order: (reading.first[0], reading.last[0])
            for order, reading in readings.items()
            if np.isfinite(reading.first[0])
        }
        if (offset := readings[self._order].offsets[0]) not in ("", *calendar.offsets):
            raise InputError(
                f"Times are compared as they are written, and none here has the offset {offset}: leave it out."
            )
        if len(set(periods.values())) > 1 and not calendar.has_order:
            raise two_readings(typed, *(_day(first) for first, _ in periods.values()))
        return periods.get(self._order) or next(iter(periods.values()), (np.nan, np.nan))


def _day(milliseconds: float) -> str:
    return str(np.datetime64(int(milliseconds), "ms").astype("datetime64[D]"))
