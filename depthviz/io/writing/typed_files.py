"""A table as a workbook or as Parquet, which hold numbers as numbers."""

import datetime
import io
import math
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.io.tables.columns import read_numbers
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import is_numeric_type, matches, trimmed
from depthviz.support.checks import InputError

EXCEL_ROWS = 1_048_575  # below the header
_DATE_FORMATS: dict[type, str] = {datetime.date: "yyyy-mm-dd", datetime.datetime: "yyyy-mm-dd hh:mm:ss"}


def to_parquet(table: Table) -> bytes:
    import pyarrow.parquet

    out = io.BytesIO()
    pyarrow.parquet.write_table(pa.table([_typed_column(table, k) for k in range(len(table.cells))], table.names), out)
    return out.getvalue()


def _typed_column(table: Table, column: int) -> pa.Array:
    """A column of text becomes numbers only if no cell loses anything by it, as 007 or <0.5 would."""
    cells = table.cells[column]
    if not pa.types.is_string(cells.type) or table.kinds[column] in ("text", "empty"):
        return cells
    try:
        numbers = read_numbers(table, column)
    except InputError:
        return cells
    text = trimmed(cells)
    if (np.isnan(numbers.values) & ~numbers.missing).any() or matches(text, "^(0[0-9]|[<>≤≥])").any():
        return cells
    if (matches(text, "^-?[0-9]{1,18}$") | numbers.missing).all():
        return pa.array(text.to_numpy(zero_copy_only=False), pa.string(), mask=numbers.missing).cast(pa.int64())
    return cells if matches(text, "^-?[0-9]{19,}$").any() else pa.array(numbers.values, mask=numbers.missing)


def to_excel(table: Table) -> bytes:
    import xlsxwriter

    if len(table) > EXCEL_ROWS:
        raise InputError(f"Excel holds at most {EXCEL_ROWS:,} rows, and this table has {len(table):,}: use CSV.")
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "remove_timezone": True}) as book:
        sheet = book.add_worksheet("depthviz")
        bold = book.add_format({"bold": True})
        dates = {kind: book.add_format({"num_format": form}) for kind, form in _DATE_FORMATS.items()}
        sheet.freeze_panes(1, 0)
        for k, header in enumerate(table.headers):
            sheet.write_string(0, k, header, bold)
            sheet.set_column(
                k, k, max(19 if pa.types.is_timestamp(table.cells[k].type) else 12, min(40, len(header) + 2))
            )
            for row, cell in enumerate(_typed_cells(table, k), 1):
                _write_cell(sheet, (row, k), cell, dates)
    return out.getvalue()


def _write_cell(sheet: Any, address: tuple[int, int], cell: Any, dates: dict[type, Any]) -> None:
    """What Excel cannot hold, such as 16 whole digits or a date before 1900, is written as text."""
    if isinstance(cell, bool):
        sheet.write_boolean(*address, cell)
    elif isinstance(cell, float | int) and math.isfinite(cell) and (isinstance(cell, float) or abs(cell) < 1e15):
        sheet.write_number(*address, cell)
    elif isinstance(cell, datetime.date) and cell.year >= 1900:
        sheet.write_datetime(
            *address, cell, dates[datetime.datetime if isinstance(cell, datetime.datetime) else datetime.date]
        )
    elif cell not in (None, ""):
        sheet.write_string(*address, str(cell))


def _typed_cells(table: Table, column: int) -> list[Any]:
    """Numbers where the column's text is clearly numbers; the text as typed elsewhere, as in an ID like 007."""
    cells = table.cells[column]
    if table.kinds[column] not in ("number", "count") and not is_numeric_type(cells):
        return cells.to_pylist()
    if pa.types.is_integer(cells.type):
        return cells.to_pylist()
    try:
        values = read_numbers(table, column).values.tolist()
    except InputError:
        return cells.to_pylist()
    as_typed = ~np.isfinite(values) | (
        matches(trimmed(cells), r"^-?[0-9]{16,}$") & (not pa.types.is_floating(cells.type))
    )
    return [cell if keep else value for value, cell, keep in zip(values, cells.to_pylist(), as_typed, strict=True)]
