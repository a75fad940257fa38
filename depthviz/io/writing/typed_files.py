"""A table as a workbook or as Parquet, which hold numbers as numbers."""

import datetime
import io
import math
import re
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.columns import read_numbers
from depthviz.io.tables.table import ErrorCell, Table, python_values
from depthviz.io.text.numbers import matches, trimmed
from depthviz.support.checks import InputError

EXCEL_ROWS = 1_048_575  # below the header
_FIRST_DAY = datetime.date(1900, 1, 1)  # day 1 in Excel
EXCEL_CHARACTERS = 32_767  # in one cell
_CREATED = datetime.datetime(2000, 1, 1)  # any fixed day, so that the same rows give the same bytes
_SHEET_NAME = re.compile(r"(?!')[^][:*?/\\]{1,31}(?<!')")  # as Excel allows it
_DATE_FORMATS: dict[type, str] = {
    datetime.datetime: "yyyy-mm-dd hh:mm:ss",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
# Written as a number, such a cell would lose something: its leading zero, its limit, its unit or its last digits.
_MORE_THAN_A_NUMBER = r"^[-+]?0[0-9]|[^-+−0-9.,'’ \x{a0}\x{202f}eE()]|^-?[0-9]{16,}$"


def to_parquet(table: Table) -> bytes:
    import pyarrow.parquet

    out = io.BytesIO()
    pyarrow.parquet.write_table(
        pa.table([typed_without_loss(table, k) for k in range(len(table.cells))], table.names), out
    )
    return out.getvalue()


def typed_without_loss(table: Table, column: int) -> pa.Array:
    """A column of text as numbers, unless a cell would lose something by it, as 007 or <0.5 would."""
    cells = table.cells[column]
    if not pa.types.is_string(cells.type) or table.kinds[column] in ("text", "empty") or _has_typed_text(table, column):
        return cells
    try:
        numbers = read_numbers(table, column)
    except InputError:
        return cells
    text = trimmed(cells)
    if (np.isnan(numbers.values) & ~numbers.missing).any() or (
        matches(text, _MORE_THAN_A_NUMBER) & ~matches(text, "^-?[1-9][0-9]*$") & ~numbers.missing
    ).any():
        return cells
    if (matches(text, "^-?[0-9]{1,18}$") | numbers.missing).all():
        return pa.array(text.to_numpy(zero_copy_only=False), pa.string(), mask=numbers.missing).cast(pa.int64())
    return cells if matches(text, "^-?[0-9]{19,}$").any() else pa.array(numbers.values, mask=numbers.missing)


def _has_typed_text(table: Table, column: int) -> bool:
    """Whether a workbook itself says that some of a column's cells are text."""
    return any(isinstance(cell, str) and cell for cell in table.originals.get(column, ()))


def too_long_note(table: Table) -> str:
    for name, cells in zip(table.names, table.cells, strict=True):
        if pa.types.is_string(cells.type) and (pc.max(pc.utf8_length(cells)).as_py() or 0) > EXCEL_CHARACTERS:
            return (
                f"Excel holds {EXCEL_CHARACTERS:,} characters in a cell, so longer text in '{name}' is cut: "
                "CSV keeps it."
            )
    return ""


def to_excel(table: Table) -> bytes:
    import xlsxwriter

    if len(table) > EXCEL_ROWS:
        raise InputError(f"Excel holds at most {EXCEL_ROWS:,} rows, and this table has {len(table):,}: use CSV.")
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        sheet = book.add_worksheet(name if _SHEET_NAME.fullmatch(name := table.used.sheet or "") else "depthviz")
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
    has_errors = any(ErrorCell in map(type, cells) for cells in table.originals.values())
    return _without_formulas(out) if has_errors else out.getvalue()


def _without_formulas(workbook: io.BytesIO) -> bytes:
    """XlsxWriter writes an error only as the result of a formula. This leaves the errors, and takes those out."""
    out = io.BytesIO()
    with zipfile.ZipFile(workbook) as old, zipfile.ZipFile(out, "w") as new:
        for member in old.infolist():
            new.writestr(member, re.sub(rb"<f>[^<]*</f>", b"", old.read(member)))
    return out.getvalue()


def _write_cell(sheet: Any, address: tuple[int, int], cell: Any, dates: dict[type, Any]) -> None:
    """What Excel cannot hold, such as 16 whole digits, a time zone or a date before 1900, is written as text."""
    if getattr(cell, "tzinfo", None):
        cell = str(cell)
    if isinstance(cell, Decimal) and Decimal(f"{float(cell):.15g}") == cell:
        cell = float(cell)
    if isinstance(cell, float) and math.isnan(cell):
        return
    if isinstance(cell, ErrorCell):
        sheet.write_formula(*address, "=NA()", None, str(cell))
    elif isinstance(cell, bool):
        sheet.write_boolean(*address, cell)
    elif isinstance(cell, datetime.datetime) and cell.date() == _FIRST_DAY:
        # XlsxWriter takes this one day for a time without a date.
        days = 1 + (cell - cell.replace(hour=0, minute=0, second=0, microsecond=0)) / datetime.timedelta(days=1)
        sheet.write_number(*address, days, dates[datetime.datetime])
    elif isinstance(cell, float | int) and math.isfinite(cell) and (isinstance(cell, float) or abs(cell) < 1e15):
        sheet.write_number(*address, cell)
    elif isinstance(cell, tuple(dates)) and getattr(cell, "year", 1900) >= 1900:
        sheet.write_datetime(*address, cell, next(look for kind, look in dates.items() if isinstance(cell, kind)))
    elif cell not in (None, ""):
        sheet.write_string(*address, str(cell))


def _typed_cells(table: Table, column: int) -> Sequence[Any]:
    """Each cell as its source held it. Where that is all text, a cell that is no more than a number becomes one."""
    cells = table.cells[column]
    if column in table.originals:
        return table.originals[column]
    is_plain_text = table.used.delimiter is not None or table.is_scan
    if not (pa.types.is_string(cells.type) and is_plain_text and table.kinds[column] in ("number", "count")):
        return python_values(cells)
    try:
        values = read_numbers(table, column, strict=False).values
    except InputError:
        return cells.to_pylist()
    stays_text = ~np.isfinite(values) | matches(trimmed(cells), _MORE_THAN_A_NUMBER)
    return [
        cell if stays else value
        for value, cell, stays in zip(values.tolist(), cells.to_pylist(), stays_text, strict=True)
    ]
