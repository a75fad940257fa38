"""Read a table's columns as numbers, settling what a comma or a point means, or saying that it cannot be told."""

import re
from typing import NamedTuple

import numpy as np

from depthviz.io.table import Table
from depthviz.io.text.numbers import CURRENCY, Readings, is_numeric_type, matches, plain_numbers, read_both_ways
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError

DECIMALS = {"point": ".", "comma": ","}
_MARK_NAMES = {mark: name for name, mark in DECIMALS.items()}


class Numbers(NamedTuple):
    values: Floats  # NaN where a cell is missing or is no number
    missing: Mask
    notes: list[str]


def read_numbers(table: Table, column: int) -> Numbers:
    cells, decimal = table.cells[column], table.used.decimal
    values = plain_numbers(cells)
    if values is not None and (is_numeric_type(cells) or decimal == "." or not _may_group(table, column)):
        return Numbers(values, np.isnan(values), [])
    readings = read_both_ways(cells)
    name, notes = table.names[column], _unit_notes(table, column, readings)
    decimal = decimal or _evident_mark(table, column, readings)
    if decimal is None:
        decimal = _borrowed_mark(table, column, readings, notes)
    elif decimal == ",":
        notes.append(f"Read '{name}' with a decimal comma.")
    return Numbers(readings.point if decimal == "." else readings.comma, readings.missing, notes)


def cell_at(table: Table, column: int, index: int) -> str:
    return f"Row {index + 1} of column '{table.names[column]}' is '{str(table.cells[column][index]).strip()[:60]}'"


def _may_group(table: Table, column: int) -> bool:
    """Whether the points in a column of plain numbers could be thousands separators."""
    could = matches(table.cells[column][:200], r"^[-+]?([1-9][0-9]{0,2}\.[0-9]{3}|[0-9]+)$").all()
    return bool(could) or table.used.decimal == ","


def _only(one: Floats, other: Floats) -> Mask:
    return ~np.isnan(one) & np.isnan(other)


def _evident_mark(table: Table, column: int, readings: Readings) -> str | None:
    """The decimal mark, if some cell can only be read with it."""
    point, comma = _only(readings.point, readings.comma), _only(readings.comma, readings.point)
    if point.any() and comma.any():
        rare, usual = sorted((point, comma), key=np.count_nonzero)
        raise InputError(
            f"{cell_at(table, column, int(rare.argmax()))}, but row {usual.argmax() + 1} has the other decimal "
            "mark: write the whole column one way."
        )
    return "." if point.any() else "," if comma.any() else None


def _borrowed_mark(table: Table, column: int, readings: Readings, notes: list[str]) -> str:
    """Where the column itself leaves 1,234 open, the other columns may tell."""
    open_cells = np.flatnonzero(~np.isnan(readings.point) & (readings.point != readings.comma))
    if not len(open_cells):
        return "."
    index = int(open_cells[0])
    cell = str(table.cells[column][index])
    marks = set()
    for other, kind in enumerate(table.kinds[:50]):
        if kind == "number" and not is_numeric_type(table.cells[other]):
            theirs = read_both_ways(table.cells[other][:2000])
            if _only(theirs.point, theirs.comma).any():
                marks.add(".")
            if _only(theirs.comma, theirs.point).any():
                marks.add(",")
    if "." in cell and "," not in marks and (marks or table.used.delimiter != "semicolon"):
        return "."
    point, comma = readings.point[index], readings.comma[index]
    if len(marks) != 1:
        raise InputError(
            f"{cell_at(table, column, index)}, which could be {point:g} or {comma:g}: "
            "set the decimal mark to point or comma (--decimal)."
        )
    mark = marks.pop()
    value = point if mark == "." else comma
    notes.append(
        f"{cell_at(table, column, index)}, read as {value:g}: other columns have a decimal {_MARK_NAMES[mark]}."
    )
    return mark


def _unit_notes(table: Table, column: int, readings: Readings) -> list[str]:
    units = sorted(readings.units, key=readings.units.__getitem__)
    signs = [unit for unit in units if unit]
    # Accountants write the currency on some rows only; any other unit must be on all.
    if len(signs) > 1 or (len(units) > 1 and not re.fullmatch(CURRENCY, signs[0])):
        one, other = signs[:2] if len(signs) > 1 else units
        raise InputError(
            f"{cell_at(table, column, readings.units[other])}, but row {readings.units[one] + 1} is in "
            f"{one or 'no unit'}: write the whole column in one unit."
        )
    return [f"Read '{table.names[column]}' as plain numbers, without the {sign}." for sign in signs]
