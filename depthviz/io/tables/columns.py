"""Read a table's columns as numbers, settling what a comma or a point means, or saying that it cannot be told."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from depthviz.io.tables.roles import sample_of
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import (
    CURRENCY,
    SLIPS,
    Readings,
    are_slips,
    is_numeric_type,
    matches,
    plain_numbers,
    read_both_ways,
    trimmed,
)
from depthviz.io.text.units import usual_unit
from depthviz.support.arrays import Array, Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import Separators, counted, shortened

DECIMALS = {"point": ".", "comma": ","}
_MARK_NAMES = {mark: name for name, mark in DECIMALS.items()}
_MULTIPLIERS = "%|‰|[kKMB]|mn|bn"  # 5k is not 5, so a bare number beside it is in another unit
_MOST_MARKERS = 3  # distinct words such as "Unreliable" and "Suppressed"
_FEWEST_GROUPED = 3  # cells that must agree before they settle what their separator means


class MixedUnitsError(InputError):
    """The error for a column in several units, whose numbers cannot be compared."""


class Numbers(NamedTuple):
    values: Floats  # NaN where a cell is missing or is no number
    missing: Mask
    notes: list[str]
    is_mixed: bool = False  # whether it holds so much text that it is more likely a column of names
    first_text: int = 0
    decimal: str = "."  # the mark with which it was read
    readings: Readings | None = None  # None if its cells needed no interpreting

    @property
    def with_missing(self) -> Floats:
        return np.where(self.missing, np.nan, self.values) if self.missing.any() else self.values


def shown_separators(table: Table, column: int, numbers: Numbers) -> Separators | None:
    """The separators that a column of text shows, or None if all its numbers are plain whole ones."""
    cells = table.cells[column]
    if is_numeric_type(cells):
        return None
    if numbers.readings is None:
        return Separators() if pc.any(pc.match_substring(cells, ".")).as_py() else None
    texts = cells.filter(~np.isnan(numbers.values))
    grouping = "," if numbers.decimal == "." else "."
    separators = Separators(numbers.decimal, bool(matches(texts, f"[0-9][{grouping}][0-9]").any()))
    return separators if matches(texts, "[.,][0-9]").any() else None


def read_numbers(table: Table, column: int, *, strict: bool = True) -> Numbers:
    """Read a column as numbers.

    Unless `strict`, a stray cell in another unit or with the other decimal mark is no error.
    """
    cells = table.cells[column]
    if table.ragged:
        cells = pc.if_else(np.isin(np.arange(len(cells)), table.ragged), None, cells)
    decimal = table.decimals.get(column, table.used.decimal)
    values = plain_numbers(cells)
    if values is not None and (is_numeric_type(cells) or decimal == "." or not (decimal or _may_group(table, column))):
        return Numbers(values, np.isnan(values), [])
    readings = read_both_ways(cells, unit=usual_unit(sample_of(cells)))
    notes: list[str] = []
    decimal = decimal or _evident_mark(table, column, readings, strict=strict)
    if decimal is None:
        decimal = _borrowed_mark(table, column, readings, notes)
    elif decimal == ",":
        notes.append(f"Read '{shortened(table.names[column])}' with a decimal comma.")
    values = readings.point if decimal == "." else readings.comma
    values = _in_one_unit(table, column, values, readings.units, notes, strict=strict)
    if (limits := np.flatnonzero(readings.is_limit & ~np.isnan(values))).size:
        notes.append(f"{cell_at(table, column, int(limits[0]))}, read as that limit{_and_others(len(limits))}.")
    return Numbers(values, readings.missing, notes, decimal=decimal, readings=readings)


def text_as_missing(table: Table, column: int, numbers: Numbers, is_data: Mask) -> Numbers:
    """Count a cell as missing if it is no number, in a column that is mostly numbers."""
    texts = np.flatnonzero(is_data & ~numbers.missing & np.isnan(numbers.values))
    if not len(texts):
        return numbers
    words = trimmed(table.cells[column].take(texts)).unique()
    are_markers = len(words) <= _MOST_MARKERS and not matches(words, "[0-9]").any()
    missing = numbers.missing.copy()
    missing[texts] = True
    note = f"{cell_at(table, column, int(texts[0]))}, which is not a number like the rest, so it is taken as missing"
    is_mixed = not are_markers and len(texts) > SLIPS * is_data.sum()
    return Numbers(
        numbers.values, missing, [*numbers.notes, f"{note}{_and_others(len(texts))}."], is_mixed, int(texts[0])
    )


def infinite_as_missing(table: Table, column: int, numbers: Numbers) -> Numbers:
    """Count an infinite cell as missing. In a scan it is a ray that hit nothing, which needs no note."""
    infinite = np.flatnonzero(np.isinf(numbers.values) & ~numbers.missing)
    if not len(infinite):
        return numbers
    note = f"{cell_at(table, column, int(infinite[0]))}, which is infinite, so it is taken as missing"
    notes = [] if table.is_scan else [f"{note}{_and_others(len(infinite))}."]
    return numbers._replace(missing=numbers.missing | np.isinf(numbers.values), notes=[*numbers.notes, *notes])


def _and_others(count: int) -> str:
    return f", and likewise {counted(count - 1, 'more cell')}" if count > 1 else ""


def cell_at(table: Table, column: int, index: int) -> str:
    cell = str(table.cells[column][index]).strip()
    return f"Row {index + 1} of column '{shortened(table.names[column])}' is '{shortened(cell)}'"


def _may_group(table: Table, column: int) -> bool:
    """Whether the points in a column of plain numbers could be thousands separators."""
    could = matches(table.cells[column][:200], r"^[-+]?([1-9][0-9]{0,2}\.[0-9]{3}|[0-9]+)$").all()
    return bool(could)


def _evident_mark(table: Table, column: int, readings: Readings, *, strict: bool) -> str | None:
    """The decimal mark, if some cell can only be read with it."""
    only = {mark: readings.needing(mark) for mark in ".,"}
    rare, usual = sorted(only, key=lambda mark: only[mark].sum())
    if only[rare].any() and (strict or not are_slips(only[rare].sum(), only[rare].sum() + only[usual].sum())):
        raise InputError(
            f"{cell_at(table, column, int(only[rare].argmax()))}, but row {only[usual].argmax() + 1} has the other "
            "decimal mark: write the whole column one way."
        )
    return usual if only[usual].any() else None


def _groups_thousands(readings: Readings) -> bool:
    """Whether 1,587 stands beside a plain 843. Were those decimals, 843 would have three too, or others fewer."""
    is_open = ~np.isnan(readings.point) & (readings.point > readings.comma)
    is_plain = (readings.point == readings.comma) & (np.abs(readings.point) < 1000) & (readings.point != 0)
    return bool(is_open.sum() >= _FEWEST_GROUPED and is_plain.any())


def _borrowed_mark(table: Table, column: int, readings: Readings, notes: list[str]) -> str:
    """The decimal mark that the other columns show, where the column itself leaves 1,234 open."""
    open_cells = np.flatnonzero(~np.isnan(readings.point) & (readings.point != readings.comma))
    if not len(open_cells):
        return "."
    index = int(open_cells[0])
    cell = str(table.cells[column][index])
    marks = {mark for mark in ".," if any(theirs.needing(mark).any() for theirs in table.glances)}
    is_grouped = any(map(_groups_thousands, table.glances))
    if "." in cell and "," not in marks and (marks or table.used.delimiter != "semicolon"):
        return "."
    point = readings.point[index]
    comma = readings.comma[index]
    if is_grouped and not marks and "," in cell:
        notes.append(f"{cell_at(table, column, index)}, read as {point:g}: whole numbers under 1000 stand beside it.")
        return "."
    if len(marks) != 1:
        problem = f"{cell_at(table, column, index)}, which could be {point:g} or {comma:g}"
        raise InputError(Note(f"{problem}: set the decimal mark to point or comma.", decimal=""))
    mark = marks.pop()
    value = point if mark == "." else comma
    notes.append(
        f"{cell_at(table, column, index)}, read as {value:g}: other columns have a decimal {_MARK_NAMES[mark]}."
    )
    return mark


def _goes_without_saying(sign: str, values: Floats, has_sign: Mask) -> bool:
    """Whether the bare numbers of a column are in the one unit that its other cells name."""
    if re.fullmatch(CURRENCY, sign):
        return True
    if re.fullmatch(_MULTIPLIERS, sign):
        return False
    low, high = values[has_sign].min(), values[has_sign].max()
    bare = values[~has_sign]
    return bool(are_slips(len(bare), len(values)) or (bare.min() <= high and low <= bare.max()))


def _in_one_unit(table: Table, column: int, values: Floats, units: Array, notes: list[str], *, strict: bool) -> Floats:
    """The values that are in the column's usual unit.

    `units` has each cell's sign or unit, or "". A stray one is read if its number fits among the others.
    """
    is_read = ~np.isnan(values)
    found, firsts, counts = np.unique(units[is_read], return_index=True, return_counts=True)
    signs = [sign for sign in found.tolist() if sign]
    if len(found) < 2 or (len(signs) == 1 and _goes_without_saying(signs[0], values[is_read], units[is_read] != "")):
        notes += [f"Read '{shortened(table.names[column])}' as plain numbers, without the {sign}." for sign in signs]
        return values
    usual = found[np.lexsort((firsts, -counts))[0]]
    is_usual = is_read & (units == usual)
    strays = np.flatnonzero(is_read & ~is_usual)
    if strict or not are_slips(len(strays), int(is_read.sum())):
        raise MixedUnitsError(
            f"{cell_at(table, column, int(strays[0]))}, but row {is_usual.argmax() + 1} is in "
            f"{usual or 'no unit'}: write the whole column in one unit."
        )
    low, high = values[is_usual].min(), values[is_usual].max()
    margin = (high - low) / 2
    fits = (len(signs) == 1) & (low - margin <= values[strays]) & (values[strays] <= high + margin)
    if fits.any():
        first = int(strays[fits][0])
        notes.append(
            f"{cell_at(table, column, first)}, read as {values[first]:g} like the rest{_and_others(fits.sum())}."
        )
    values = values.copy()
    values[strays[~fits]] = np.nan
    return values
