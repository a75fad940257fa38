"""A user's table with results added, as CSV or Excel. Their text is never run as a formula."""

import datetime
import io
import itertools
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.io.cloud import Cloud
from depthviz.io.columns import read_numbers
from depthviz.io.table import Table
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import is_number, is_numeric_type, matches, plain_numbers, trimmed
from depthviz.support.arrays import Array, Ints
from depthviz.support.checks import InputError

EXCEL_ROWS = 1_048_575
_DATE_FORMATS: dict[type, str] = {datetime.date: "yyyy-mm-dd", datetime.datetime: "yyyy-mm-dd hh:mm:ss"}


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


def kept_file(cloud: Cloud, dropped: Ints, suffix: str) -> bytes:
    """The cloud's table without some of its points. Every other row and cell stays as it was."""
    table = cloud.table
    kept = np.ones(len(table), bool)
    kept[cloud.rows[dropped] - 1] = False
    check_suffix(table, suffix)
    if table.native and suffix in table.native.suffixes:
        return table.native.write(kept, suffix)
    part = Table(table.headers, [column.filter(kept) for column in table.cells], used=table.used)
    if suffix == ".xlsx":
        return to_excel(part)
    if suffix == ".parquet":
        import pyarrow.parquet

        pyarrow.parquet.write_table(pa.table(list(part.cells), part.names), out := io.BytesIO())
        return out.getvalue()
    own = DELIMITERS.get(table.used.delimiter or "", table.used.delimiter) or ","
    delimiter = "\t" if suffix == ".tsv" else own if own != DELIMITERS["none"] else ";"
    text = to_csv(part, delimiter=delimiter, guarded=False)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def check_suffix(table: Table, suffix: str) -> None:
    possible = (*(table.native.suffixes if table.native else ()), ".csv", ".tsv", ".txt", ".xyz", ".xlsx", ".parquet")
    if suffix not in possible:
        raise InputError(f"The kept rows of this file cannot be written as '{suffix}': use {', '.join(possible)}.")


def _guard(cell: str) -> str:
    """Spreadsheets show a cell as text if it starts with an apostrophe.

    One that splits at semicolons or tabs starts a new cell there, whatever the quotes.
    """
    if re.match(r"\s*=", cell) or (re.match(r"\s*[-+@]|[\t\r]", cell) and not is_number(cell)):
        cell = f"'{cell}"
    return re.sub(r"""([;\t][ "]*)(?=[=@]|[-+](?![0-9.,]*(;|$)))""", r"\1'", cell)


def to_csv(table: Table, *, delimiter: str = ",", guarded: bool = True) -> str:
    def written(cells: pa.Array) -> list[str]:
        values = [_as_text(value) for value in _values(cells)]
        if pa.types.is_string(cells.type):
            unusual = matches(cells.fill_null(""), rf"[^\w.-]|\x{{{ord(delimiter):x}}}|^-.*[^0-9.]")
            for index in np.flatnonzero(unusual):
                values[index] = _quoted(_guard(values[index]) if guarded else values[index], delimiter)
        return values

    header = [written(pa.array(table.headers, pa.string()))] if any(table.headers) else []
    rows = itertools.chain(header, zip(*map(written, table.cells), strict=True))
    return "".join((delimiter.join(row) or '""') + "\n" for row in rows)


def _values(cells: pa.Array) -> list[Any]:
    if pa.types.is_floating(cells.type) and cells.type != pa.float64():
        cells = pa.array(plain_numbers(cells), from_pandas=True)  # a single-precision 0.1 stays 0.1
    return cells.to_pylist()


def _as_text(value: object) -> str:
    return "" if value is None else str(value)


def _quoted(cell: str, delimiter: str) -> str:
    return '"{}"'.format(cell.replace('"', '""')) if delimiter in cell or re.search('[";\t\r\n]', cell) else cell


def columns_to_csv(columns: Mapping[str, Any]) -> str:
    return to_csv(Table(list(columns), [pa.array(values) for values in columns.values()]))


def to_excel(table: Table) -> bytes:
    import xlsxwriter

    if len(table) > EXCEL_ROWS:
        raise InputError(f"Excel holds at most {EXCEL_ROWS:,} rows, and this table has {len(table):,}: use CSV.")
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "remove_timezone": True}) as book:
        sheet, bold = book.add_worksheet("depthviz"), book.add_format({"bold": True})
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


def _write_cell(sheet: Any, place: tuple[int, int], cell: Any, dates: dict[type, Any]) -> None:
    """What Excel cannot hold, such as 16 whole digits or a date before 1900, is written as text."""
    if isinstance(cell, bool):
        sheet.write_boolean(*place, cell)
    elif isinstance(cell, float | int) and math.isfinite(cell) and (isinstance(cell, float) or abs(cell) < 1e15):
        sheet.write_number(*place, cell)
    elif isinstance(cell, datetime.date) and cell.year >= 1900:
        sheet.write_datetime(
            *place, cell, dates[datetime.datetime if isinstance(cell, datetime.datetime) else datetime.date]
        )
    elif cell not in (None, ""):
        sheet.write_string(*place, str(cell))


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


def csv_file(table: Table) -> bytes:
    """With a byte-order mark, without which Excel misreads anything but ASCII."""
    return to_csv(table).encode("utf-8-sig")
