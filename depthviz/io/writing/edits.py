"""A user's edits, put into cells in the source's own dialect and type."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.table import Edit, Edits, Table
from depthviz.io.tables.values import read_column
from depthviz.io.text.numbers import is_numeric_type
from depthviz.support.arrays import Array, Mask
from depthviz.support.widening import on_grid, widened
from depthviz.support.wording import shortened


def edited_texts(table: Table, column: int, values: Array) -> list[str]:
    """New values as their column writes its numbers. Every file that holds an edited cell as text has this text."""
    spelling = read_column(table, column).spelling
    return [blank_text(table) if math.isnan(value) else spelling.cell(value) for value in values.tolist()]


def blank_text(table: Table) -> str:
    """The text of a blanked cell. Between spaces, an empty cell would shift the others."""
    return "NaN" if table.used.delimiter == "space" or table.is_scan else ""


def rounded_to_type(table: Table, column: int, values: Array) -> Array:
    """Computed values with no more digits than a narrow float, or a scan's grid, has."""
    if table.native and column in table.native.grids:
        step, offset = table.native.grids[column]
        return on_grid(np.round((values - offset) / step), step, offset)
    stored = _stored_type(table, column)
    if stored is None or stored.kind != "f":
        return values
    values = values.astype(float)
    with np.errstate(over="ignore"):
        rounded = widened(values.astype(stored))
    return np.where(np.isclose(rounded, values, rtol=float(np.finfo(stored).eps), atol=0), rounded, values)


def unstorable(table: Table, column: int, exact: Array) -> tuple[Mask, str]:
    """Which values the file's own format cannot hold in a column, and why not. NaN stands for a blank."""
    name = shortened(table.names[column])
    values = exact.astype(float)
    is_blank = np.isnan(values)
    stored = _stored_type(table, column)
    kind = table.cells[column].type
    if np.isinf(values).any():
        return np.isinf(values), f"The new value of '{name}' would be beyond the largest number, 1.8e308."
    if table.native and table.is_scan and is_blank.any():
        holds_blanks = table.native.holds_nan and (stored is None or stored.kind == "f")
        if not holds_blanks:
            return is_blank, f"This file cannot hold a blank in '{name}': drop the row instead."
    if table.native and column in table.native.grids:
        fits = rounded_to_type(table, column, values) == values
        held = f"multiples of {table.native.grids[column][0]:g}"
    elif pa.types.is_decimal(kind):
        fits = np.array([_fits_decimal(value, kind.precision, kind.scale) for value in exact.tolist()], bool)
        held = f"decimals with {kind.precision - kind.scale} digits before the point and {kind.scale} after it"
    elif stored is not None and stored.kind in "iu":
        low, high = np.iinfo(stored).min, np.iinfo(stored).max
        filled = np.where(is_blank, 0, exact)
        fits = (values % 1 == 0) & (low <= filled) & (filled < high + 1)
        held = f"whole numbers from {low:,} to {high:,}"
    elif stored is not None and stored.kind == "f":
        with np.errstate(over="ignore"):
            narrow = values.astype(stored)
        fits = (widened(narrow) == exact) | (narrow.astype(float) == exact)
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
        cells[column] = edited_cells(table, column, edit)
        if column in originals:
            originals[column] = _edited_originals(table, column, edit)
    return replace(table, cells=cells, originals=originals)


def _edited_originals(table: Table, column: int, edit: Edit) -> list[object]:
    """A workbook's cells, with a number for each edit unless the column writes a unit beside its numbers."""
    spelling = read_column(table, column).spelling
    cells = list(table.originals[column])
    for index, value in zip(edit.indices.tolist(), edit.values.tolist(), strict=True):
        cells[index] = (
            None if math.isnan(value) else spelling.cell(value) if spelling.before or spelling.after else value
        )
    return cells


def edited_cells(table: Table, column: int, edit: Edit) -> pa.Array:
    cells = table.cells[column]
    values = edit.values[np.argsort(edit.indices)]
    is_edited = np.zeros(len(cells), bool)
    is_edited[edit.indices] = True
    if not is_numeric_type(cells):
        texts = pa.array(edited_texts(table, column, values), pa.string())
        return pc.replace_with_mask(cells.cast(pa.string()), is_edited, texts)
    if pa.types.is_integer(cells.type) and (values.astype(float) % 1 > 0).any():
        cells = cells.cast(pa.float64(), safe=False)  # a workbook's column is whole only by chance
    if pa.types.is_floating(cells.type):
        new = pa.array(values.astype(float), from_pandas=True).cast(cells.type, safe=False)
    else:
        as_cell = int if pa.types.is_integer(cells.type) else lambda value: Decimal(repr(value))
        new = pa.array([None if math.isnan(value) else as_cell(value) for value in values.tolist()], cells.type)
    return pc.replace_with_mask(cells, is_edited, new)
