"""A user's edits, put into cells in the source's own dialect and type."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.table import Edit, Edits, Table, cell_text
from depthviz.io.text.numbers import CURRENCY
from depthviz.support.arrays import Floats, Mask
from depthviz.support.widening import widened
from depthviz.support.wording import shortened

_AROUND_NUMBER = re.compile(
    rf"(?P<before>(?:{CURRENCY}) ?)?[-+−]?[0-9.,]*[0-9](?P<after> ?[^\s0-9.,()+-][^0-9]*[23]?)?"
)


def number_text(value: float, decimal: str) -> str:
    return cell_text(float(value)).replace(".", decimal)


def edited_text(table: Table, old: str, value: float) -> str:
    """A cell's new text, with the table's decimal mark and the cell's own currency or unit."""
    if math.isnan(value):
        return _blank(table)
    parts = _AROUND_NUMBER.fullmatch(old.strip())
    before, after = (parts["before"] or "", parts["after"] or "") if parts else ("", "")
    return before + number_text(value, table.decimal) + after


def rounded_to_type(table: Table, column: int, values: Floats) -> Floats:
    """Computed values with no more digits than a narrow float has."""
    stored = _stored_type(table, column)
    if stored is None or stored.kind != "f":
        return values
    with np.errstate(over="ignore"):
        rounded = widened(values.astype(stored))
    return np.where(np.isclose(rounded, values, rtol=float(np.finfo(stored).eps), atol=0), rounded, values)


def unstorable(table: Table, column: int, values: Floats) -> tuple[Mask, str]:
    """Which values the file's own format cannot hold in a column, and why not. NaN stands for a blank."""
    name = shortened(table.names[column])
    is_blank = np.isnan(values)
    stored = _stored_type(table, column)
    kind = table.cells[column].type
    if np.isinf(values).any():
        return np.isinf(values), f"The new value of '{name}' would be beyond the largest number, 1.8e308."
    if table.native and table.is_scan and is_blank.any():
        holds_blanks = table.native.holds_nan and (stored is None or stored.kind == "f")
        if not holds_blanks:
            return is_blank, f"This file cannot hold a blank in '{name}': drop the row instead."
    if pa.types.is_decimal(kind):
        fits = np.array([_fits_decimal(value, kind.precision, kind.scale) for value in values.tolist()], bool)
        held = f"decimals with {kind.precision - kind.scale} digits before the point and {kind.scale} after it"
    elif stored is not None and stored.kind in "iu":
        low, high = np.iinfo(stored).min, np.iinfo(stored).max
        fits = (values % 1 == 0) & (low <= values) & (values < high + 1)
        held = f"whole numbers from {low:,} to {high:,}"
    elif stored is not None and stored.kind == "f":
        with np.errstate(over="ignore"):
            narrow = values.astype(stored)
        fits = (widened(narrow) == values) | (narrow.astype(float) == values)
        held = f"numbers of about {np.finfo(stored).precision + 1} digits, up to {np.finfo(stored).max:.2g}"
    else:
        return np.zeros(len(values), bool), ""
    return ~fits & ~is_blank, f"This file holds '{name}' as {held}."


def _stored_type(table: Table, column: int) -> np.dtype | None:
    """The type in which a file of typed columns holds one. None where any number will do."""
    if not table.native:
        return None
    if table.native.types:
        return table.native.types[column]
    kind = table.cells[column].type
    return np.dtype(kind.to_pandas_dtype()) if pa.types.is_integer(kind) or pa.types.is_floating(kind) else None


def _fits_decimal(value: float, precision: int, scale: int) -> bool:
    if math.isnan(value):
        return True
    units = Fraction(repr(value)) * Fraction(10) ** scale
    return units.denominator == 1 and abs(units) < 10**precision


def with_edits(table: Table, edits: Edits) -> Table:
    cells = list(table.cells)
    originals = dict(table.originals)
    for column, edit in edits.items():
        cells[column] = edited_cells(cells[column], edit, decimal=table.decimal, blank=_blank(table))
        if column in originals:
            originals[column] = own = list(originals[column])
            for index, value in zip(edit.indices.tolist(), edit.values.tolist(), strict=True):
                own[index] = None if math.isnan(value) else value
    return replace(table, cells=cells, originals=originals)


def _blank(table: Table) -> str:
    """The text of a blanked cell. Between spaces, an empty cell would shift the others."""
    return "NaN" if table.used.delimiter == "space" or table.is_scan else ""


def edited_cells(cells: pa.Array, edit: Edit, *, decimal: str = ".", blank: str | None = None) -> pa.Array:
    order = np.argsort(edit.indices)
    values = edit.values[order]
    is_edited = np.zeros(len(cells), bool)
    is_edited[edit.indices] = True
    if pa.types.is_integer(cells.type) and (values % 1 > 0).any():
        cells = cells.cast(pa.float64())  # a workbook's column is whole only by chance
    if pa.types.is_decimal(cells.type):
        decimals = [None if math.isnan(value) else Decimal(repr(value)) for value in values.tolist()]
        return pc.replace_with_mask(cells, is_edited, pa.array(decimals, cells.type))
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type):
        return pc.replace_with_mask(cells, is_edited, pa.array(values, from_pandas=True).cast(cells.type, safe=False))
    texts = pa.array(
        [blank if math.isnan(value) else number_text(value, decimal) for value in values], pa.large_string()
    )
    return pc.replace_with_mask(cells.cast(pa.large_string()), is_edited, texts).cast(cells.type)
