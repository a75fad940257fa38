"""Excel and OpenDocument spreadsheets."""

import dataclasses
import io
import itertools
import re
import zipfile
from collections.abc import Collection, Sequence
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pyarrow.compute as pc

from depthviz.io import limits
from depthviz.io.formats.sheet_extents import XLSX_CELL, check_extents, column_number
from depthviz.io.tables.table import ErrorCell, Formula, NoSuchName, ReadOptions, Table, cell_text, typed_column
from depthviz.io.text.layout import HEAD, is_blank, is_comment, layout_notes
from depthviz.io.text.numbers import is_numeric_type, matches, trimmed
from depthviz.io.text.readings import FAR_LARGER_SHEET, best_of, find_layout
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, listed

Formulas = dict[int, tuple[set[int], set[int]]]  # by column: the sheet's rows that have one, and their source columns

_FORMULA = re.compile(XLSX_CELL.pattern + rb"\s*<(?:\w+:)?f\b[^>]*>([^<]*)")
_REFERENCE = re.compile(rb"(?<![\w!])\$?([A-Z]{1,3})\$?[0-9]+(?::\$?([A-Z]{1,3})\$?[0-9]+)?(?![\w(])")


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
        table = _best_sheet(data, book, options, names)
    except (CalamineError, zipfile.BadZipFile, zipfile.zlib.error, EOFError, RuntimeError):  # type: ignore[attr-defined]
        raise InputError(
            "The file is not a workbook that can be opened: it may be damaged or have a password."
        ) from None
    others = [name for name in book.sheet_names if name != table.used.sheet]
    notes = [f"Read the sheet '{table.used.sheet}'; the workbook also has {listed(others)}."] if others else []
    may_have_formulas = table.formulas or not _part(data, "xl/workbook.xml")  # only an .xlsx tells
    extras = ("the other sheets",) * bool(others) + ("formulas",) * bool(may_have_formulas) + ("formatting",)
    return dataclasses.replace(table, sheets=book.sheet_names, notes=notes + table.notes, extras=extras)


def _best_sheet(data: bytes, book: Any, options: ReadOptions, names: list[str]) -> Table:
    """The first with two columns of numbers, unless it is as small beside another as a table of contents."""

    def read(name: str) -> Table:
        return _read_sheet(data, book, dataclasses.replace(options, sheet=name))

    def is_worth_reading(name: str) -> bool:
        sheet = book.get_sheet_by_name(name, load_merged_cells=False)
        return FAR_LARGER_SHEET * _numbers_in(usual) < sheet.height * sheet.width <= limits.MAX_CELLS

    tables = map(read, names)
    first = next(tables, Table([], []))
    usual = next((table for table in itertools.chain([first], tables) if len(table.named("number")) > 1), first)
    others = (read(name) for name in names if name != usual.used.sheet and is_worth_reading(name))
    return best_of(usual, others, _numbers_in, margin=FAR_LARGER_SHEET)


def _numbers_in(table: Table) -> int:
    return len(table) * len(table.named("number"))


def _read_sheet(data: bytes, book: Any, options: ReadOptions) -> Table:
    has_merged_cells = not _part(data, "mimetype")  # calamine cannot tell those of an ODS file, which has this part
    sheet = book.get_sheet_by_name(options.sheet, load_merged_cells=has_merged_cells)
    grid = cells_of(sheet)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges if has_merged_cells else ():
        value = grid[top][left] if top < len(grid) and left < len(grid[top]) else ""
        # Text that is merged across is a title or a remark, and belongs to no column but the first.
        columns = range(left, left + 1 if isinstance(value, str) else right + 1)
        for cells in grid[top : bottom + 1] if value != "" else []:
            cells[columns.start : columns.stop] = [value] * len(cells[columns.start : columns.stop])
    xml = _sheet_xml(data, options.sheet or "")
    table = read_grid(grid, options, hidden=_hidden_rows(xml), formulas=_formulas(xml))
    table = _with_errors_as_summed(table, "#N/A" if xml else "")
    # A program that writes formulas without computing them asks Excel to do so on opening.
    return _without_placeholders(table) if b'fullCalcOnLoad="1"' in _part(data, "xl/workbook.xml") else table


def cells_of(sheet: Any) -> list[list[Any]]:
    """A sheet's rows, from its first cell on."""
    from python_calamine import CellError

    rows = sheet.to_python(False, preserve_errors=True)
    return [[ErrorCell(cell.value) if type(cell) is CellError else cell for cell in row] for row in rows]


def _with_errors_as_summed(table: Table, text: str) -> Table:
    """The table, knowing that the checksums of rows take every error such as #DIV/0! for one text."""
    summed = {
        k: typed_column([text if isinstance(cell, ErrorCell) else cell for cell in cells])
        for k, cells in table.originals.items()
        if ErrorCell in map(type, cells)
    }
    return dataclasses.replace(table, summed=summed)


def _without_placeholders(table: Table) -> Table:
    """Blank the formulas of each column in which all of them are empty or 0, since those were never computed."""
    cells, summed = list(table.cells), dict(table.summed)
    names = []
    for k, (indices, _) in table.formulas.items():
        if k < len(cells) and len(indices) and matches(trimmed(cells[k].take(indices)), "^0?$").all():
            summed.setdefault(k, cells[k])
            cells[k] = pc.if_else(np.isin(np.arange(len(table)), indices), None, cells[k])
            names.append(repr(table.names[k]))
    note = (
        f"The formulas of {listed(names)} have no stored results, so those cells are taken as missing: "
        "open the workbook in a spreadsheet program, and save it."
    )
    return dataclasses.replace(table, cells=cells, summed=summed, notes=[*table.notes, note]) if names else table


def _part(data: bytes, name: str) -> bytes:
    """One file within a zipped workbook. Empty if there is none."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.read(name)
    except (zipfile.BadZipFile, KeyError):
        return b""


def _sheet_xml(data: bytes, sheet: str) -> bytes:
    """A sheet's XML, for what calamine does not tell. Empty unless the file is an .xlsx."""
    try:
        sheets = ElementTree.fromstring(_part(data, "xl/workbook.xml"))
        links = ElementTree.fromstring(_part(data, "xl/_rels/workbook.xml.rels"))
        sheet_node = next(node for node in sheets.iter() if node.tag.endswith("}sheet") and node.get("name") == sheet)
        key = next(value for name, value in sheet_node.items() if name.endswith("}id"))
        target = next(node.attrib["Target"] for node in links if node.get("Id") == key)
    except (KeyError, StopIteration, ElementTree.ParseError):
        return b""
    return _part(data, target[1:] if target.startswith("/") else f"xl/{target}")


def _hidden_rows(xml: bytes) -> set[int]:
    """The rows that a sheet hides, from 0. A filter hides rows in the same way."""
    tags = re.findall(rb"""<(?:\w+:)?row [^>]*hidden="(?:1|true)"[^>]*>""", xml) if b"hidden=" in xml else []
    return {int(number) - 1 for tag in tags for number in re.findall(rb' r="(\d+)"', tag)}


def _formulas(xml: bytes) -> Formulas:
    """Where each column has formulas, and the columns that those refer to. Copies of a formula have no text."""
    found: Formulas = {}
    for letters, number, text in _FORMULA.findall(xml) if re.search(rb"<(\w+:)?f[ >]", xml) else []:
        places, sources = found.setdefault(column_number(letters) - 1, (set(), set()))
        places.add(int(number) - 1)
        for first, last in _REFERENCE.findall(text):
            sources.update(range(column_number(first) - 1, column_number(last or first)))
    return found


def _find_sheet(names: list[str], wanted: str) -> str:
    for spelled in (names, [name.strip().casefold() for name in names], [str(k + 1) for k in range(len(names))]):
        for key in (wanted, str(wanted).strip().casefold()):
            if key in spelled:
                return names[spelled.index(key)]
    raise NoSuchName(f"There is no sheet '{wanted}': the sheets are {listed(names)}.", wanted)


def read_grid(
    grid: Sequence[Sequence[object]],
    options: ReadOptions,
    *,
    hidden: Collection[int] = (),
    formulas: Formulas | None = None,
) -> Table:
    """Rows of typed cells, with perhaps titles and a header among them."""
    limits.check_shape(len(grid) - 1, max(map(len, grid), default=0))
    head = [[_header_text(cell) for cell in row] for row in grid[: (options.skip or 0) + 4 * HEAD]]
    layout = find_layout(head, options.header, options.skip)
    places = [i for i in range(layout.start, len(grid)) if not _is_filler(grid[i])]
    rows = [grid[i] for i in places]
    notes = layout_notes(layout, head)
    if unseen := [number for number, place in enumerate(places, 1) if place in hidden]:
        notes.append(f"Used {counted(len(unseen), 'row')} that the sheet hides: {listed(unseen)}.")
    width = max([layout.width, *map(len, rows)])
    columns = [[row[k] if k < len(row) else None for row in rows] for k in range(width)]
    cells = [typed_column(values) for values in columns]
    computed = {
        column: Formula(np.flatnonzero(np.isin(places, list(computed_rows))), frozenset(sources))
        for column, (computed_rows, sources) in (formulas or {}).items()
    }
    return Table(
        ((layout.headers or []) + [""] * width)[:width],
        cells,
        notes,
        dataclasses.replace(options, header=bool(layout.headers), skip=layout.skipped),
        originals={k: values for k, values in enumerate(columns) if not is_numeric_type(cells[k])},
        formulas=computed,
        units=layout.units_in(grid),
    )


def _header_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else cell_text(cell)


def _is_filler(row: Sequence[object]) -> bool:
    if any(type(cell) in (int, float) or cell is None for cell in row):
        return False
    text = [cell_text(cell) for cell in row]
    return is_blank(text) or is_comment(text)
