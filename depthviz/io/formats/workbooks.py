"""Excel and OpenDocument spreadsheets."""

import dataclasses
import io
import itertools
import zipfile
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from depthviz.io import limits
from depthviz.io.formats.sheet_extents import XLSX_CELL, check_extents, column_number
from depthviz.io.tables.table import ReadOptions, Table, cell_text, typed_column
from depthviz.io.text.layout import HEAD, find_layout, is_blank, is_comment, layout_notes
from depthviz.io.text.numbers import is_numeric_type
from depthviz.support.checks import InputError
from depthviz.support.wording import listed


def read_workbook(data: bytes, options: ReadOptions) -> Table:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            check_extents(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        names = (
            (visible or book.sheet_names) if options.sheet is None else [_find_sheet(book.sheet_names, options.sheet)]
        )
        tables = (_read_sheet(data, book, dataclasses.replace(options, sheet=name)) for name in names)
        first = next(tables, Table([], []))
        table = next((table for table in itertools.chain([first], tables) if len(table.named("number")) > 1), first)
    except (CalamineError, zipfile.BadZipFile, zipfile.zlib.error, EOFError, RuntimeError):  # type: ignore[attr-defined]
        raise InputError(
            "The file is not a workbook that can be opened: it may be damaged or have a password."
        ) from None
    others = [name for name in book.sheet_names if name != table.used.sheet]
    notes = [f"Read the sheet '{table.used.sheet}'; the workbook also has {listed(others)}."] if others else []
    extras = ("the other sheets", "formulas", "formatting") if others else ("formulas", "formatting")
    return dataclasses.replace(table, sheets=book.sheet_names, notes=notes + table.notes, extras=extras)


def _read_sheet(data: bytes, book: Any, options: ReadOptions) -> Table:
    sheet = book.get_sheet_by_name(options.sheet)
    grid = sheet.to_python(False)
    for row, column in _error_cells(data, options.sheet or ""):
        if row < len(grid) and column < len(grid[row]):
            grid[row][column] = "#N/A"  # calamine gives an error as an empty cell, and a row of them would vanish
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        value = grid[top][left] if top < len(grid) and left < len(grid[top]) else ""
        # Text that is merged across is a title or a remark, and belongs to no column but the first.
        columns = range(left, left + 1 if isinstance(value, str) else right + 1)
        for cells in grid[top : bottom + 1] if value != "" else []:
            cells[columns.start : columns.stop] = [value] * len(cells[columns.start : columns.stop])
    return read_grid(grid, options)


def _error_cells(data: bytes, sheet: str) -> list[tuple[int, int]]:
    """The row and column, from 0, of each error in a sheet of an .xlsx file."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            sheets, links = (
                ElementTree.fromstring(archive.read(f"xl/{part}"))
                for part in ("workbook.xml", "_rels/workbook.xml.rels")
            )
            sheet_node = next(
                node for node in sheets.iter() if node.tag.endswith("}sheet") and node.get("name") == sheet
            )
            key = next(value for name, value in sheet_node.items() if name.endswith("}id"))
            target = next(node.attrib["Target"] for node in links if node.get("Id") == key)
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except (zipfile.BadZipFile, KeyError, StopIteration, ElementTree.ParseError):
        return []
    tags = [tag for tag in XLSX_CELL.finditer(xml) if b't="e"' in tag[0]] if b't="e"' in xml else []
    return [(int(tag[2]) - 1, column_number(tag[1]) - 1) for tag in tags]


def _find_sheet(names: list[str], wanted: str) -> str:
    for spelled in (names, [name.strip().casefold() for name in names], [str(k + 1) for k in range(len(names))]):
        for key in (wanted, str(wanted).strip().casefold()):
            if key in spelled:
                return names[spelled.index(key)]
    raise InputError(f"There is no sheet '{wanted}': the sheets are {listed(names)}.")


def read_grid(grid: Sequence[Sequence[object]], options: ReadOptions) -> Table:
    """Rows of typed cells, with perhaps titles and a header among them."""
    limits.check_shape(len(grid) - 1, max(map(len, grid), default=0))
    head = [[_header_text(cell) for cell in row] for row in grid[: (options.skip or 0) + 4 * HEAD]]
    layout = find_layout(head, options.header, options.skip)
    rows = [row for row in grid[layout.start :] if not _is_filler(row)]
    width = max([layout.width, *map(len, rows)])
    columns = [[row[k] if k < len(row) else None for row in rows] for k in range(width)]
    cells = [typed_column(values) for values in columns]
    originals = {k: values for k, values in enumerate(columns) if not is_numeric_type(cells[k])}
    used = dataclasses.replace(options, header=bool(layout.headers), skip=layout.skipped)
    return Table(
        ((layout.headers or []) + [""] * width)[:width], cells, layout_notes(layout, head), used, originals=originals
    )


def _header_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else cell_text(cell)


def _is_filler(row: Sequence[object]) -> bool:
    if any(type(cell) in (int, float) or cell is None for cell in row):
        return False
    text = [cell_text(cell) for cell in row]
    return is_blank(text) or is_comment(text)
