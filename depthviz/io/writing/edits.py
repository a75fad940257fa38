"""A user's edits, put into cells in the source's own dialect and type."""

import math
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.table import Edit, Edits, Table, cell_text
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened


def number_text(value: float, decimal: str) -> str:
    return cell_text(float(value)).replace(".", decimal)


def check_storable(table: Table, column: int, value: float) -> None:
    """Refuse a value that the column cannot hold. NaN stands for a blank."""
    name = shortened(table.names[column])
    kind = table.cells[column].type
    if not table.holds_numbers(column):
        raise InputError(f"Only numbers can be edited, and '{name}' holds none.")
    if not table.native:
        return
    stored = table.native.types[column] if table.native.types else None
    if stored is None and pa.types.is_integer(kind):
        stored = np.dtype(kind.to_pandas_dtype())
    if math.isnan(value):
        if table.is_scan and (stored is not None and stored.kind != "f" or not table.native.holds_nan):
            raise InputError(f"This file cannot hold a blank in '{name}': drop the row instead.")
    elif (
        stored is not None
        and stored.kind in "iu"
        and not (value % 1 == 0 and np.iinfo(stored).min <= value <= np.iinfo(stored).max)
    ):
        raise InputError(
            f"This file holds '{name}' as whole numbers from {np.iinfo(stored).min:,} to {np.iinfo(stored).max:,}."
        )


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
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type) or pa.types.is_decimal(cells.type):
        return pc.replace_with_mask(cells, is_edited, pa.array(values, from_pandas=True).cast(cells.type, safe=False))
    texts = pa.array(
        [blank if math.isnan(value) else number_text(value, decimal) for value in values], pa.large_string()
    )
    return pc.replace_with_mask(cells.cast(pa.large_string()), is_edited, texts).cast(cells.type)
