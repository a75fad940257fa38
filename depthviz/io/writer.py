"""A user's table with results added, as CSV or Excel. Their text is never run as a formula."""

import csv
import io
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.io.cloud import Cloud
from depthviz.io.columns import read_numbers
from depthviz.io.table import Table
from depthviz.io.text.numbers import is_number, is_numeric_type, matches
from depthviz.support.arrays import Array
from depthviz.support.checks import InputError

EXCEL_ROWS = 1_048_575
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def with_results(cloud: Cloud, results: Mapping[str, Array]) -> Table:
    """The cloud's whole table and one column a result, empty in the rows that were skipped."""
    table = cloud.table
    taken = {name.casefold() for name in table.names}
    headers = list(table.headers if any(table.headers) else table.names)
    for name in results:
        while name.casefold() in taken:
            name += "_depthviz"
        headers.append(name)
    return Table(headers, [*table.cells, *map(cloud.by_row, results.values())], used=table.used)


def _guard(cell: Any) -> Any:
    """Spreadsheets show a cell as text if it starts with an apostrophe."""
    risky = isinstance(cell, str) and (cell.startswith(_FORMULA_STARTS) or cell.lstrip().startswith(_FORMULA_STARTS))
    return f"'{cell}" if risky and (cell.lstrip().startswith("=") or not is_number(cell)) else cell


def to_csv(table: Table) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_guard, table.headers))
    writer.writerows(zip(*map(_guarded_cells, table.cells), strict=True))
    return out.getvalue()


def columns_to_csv(columns: Mapping[str, Any]) -> str:
    return to_csv(Table(list(columns), [pa.array(values) for values in columns.values()]))


def _guarded_cells(cells: pa.Array) -> list[Any]:
    values = cells.to_pylist()
    if pa.types.is_string(cells.type):
        text = cells.fill_null("")
        for index in np.flatnonzero(matches(text, r"^\s*[-=+@\t\r]") & ~matches(text, r"^-[0-9.]+$")):
            values[index] = _guard(values[index])
    return values


def to_excel(table: Table) -> bytes:
    import xlsxwriter

    if len(table) > EXCEL_ROWS:
        raise InputError(f"Excel holds at most {EXCEL_ROWS:,} rows, and this table has {len(table):,}: use CSV.")
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("depthviz"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for k, header in enumerate(table.headers):
            sheet.write_string(0, k, header, bold)
            sheet.set_column(k, k, max(12, min(40, len(header) + 2)))
            for row, cell in enumerate(_typed_cells(table, k), 1):
                if isinstance(cell, bool):
                    sheet.write_boolean(row, k, cell)
                elif (
                    isinstance(cell, float | int)
                    and math.isfinite(cell)
                    and (isinstance(cell, float) or abs(cell) < 1e15)
                ):
                    sheet.write_number(row, k, cell)
                elif cell not in (None, ""):
                    sheet.write_string(row, k, str(cell))
    return out.getvalue()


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
    return [value if math.isfinite(value) else cell for value, cell in zip(values, cells.to_pylist(), strict=True)]


def csv_file(table: Table) -> bytes:
    """With a byte-order mark, without which Excel misreads anything but ASCII."""
    return to_csv(table).encode("utf-8-sig")
