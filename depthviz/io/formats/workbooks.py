"""Excel and OpenDocument spreadsheets."""

import dataclasses
import io
import itertools
import re
import zipfile
from collections.abc import Sequence

from depthviz.io import limits
from depthviz.io.table import ReadOptions, Table, cell_text, typed_column
from depthviz.io.text.layout import HEAD, find_layout, is_blank, is_comment, layout_notes
from depthviz.support.checks import InputError
from depthviz.support.wording import listed

_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')


def read_workbook(data: bytes, options: ReadOptions) -> Table:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            _check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names if options.sheet is None else [_find_sheet(book.sheet_names, options.sheet)]
        tables = (
            read_grid(book.get_sheet_by_name(name).to_python(False), dataclasses.replace(options, sheet=name))
            for name in names
        )
        first = next(tables, Table([], []))
        table = next((table for table in itertools.chain([first], tables) if len(table.named("number")) > 1), first)
    except (CalamineError, zipfile.BadZipFile, zipfile.zlib.error, EOFError, RuntimeError):  # type: ignore[attr-defined]
        raise InputError(
            "The file is not a workbook that can be opened: it may be damaged or have a password."
        ) from None
    others = [name for name in book.sheet_names if name != table.used.sheet]
    notes = [f"Read the sheet '{table.used.sheet}'; the workbook also has {listed(others)}."] if others else []
    return dataclasses.replace(table, sheets=book.sheet_names, notes=notes + table.notes)


def _find_sheet(names: list[str], wanted: str) -> str:
    for spelled in (names, [name.strip().casefold() for name in names], [str(k + 1) for k in range(len(names))]):
        for key in (wanted, str(wanted).strip().casefold()):
            if key in spelled:
                return names[spelled.index(key)]
    raise InputError(f"There is no sheet '{wanted}': the sheets are {listed(names)}.")


def _check_archive(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far away can ask for any amount of memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if not re.search(r"worksheets/[^/]+\.xml$", name):
                continue
            rows, letters, tail = 0, b"", b""
            with archive.open(name) as sheet:
                while block := sheet.read(1 << 22):
                    cells, tail = _CELL.findall(tail + block), block[-200:]
                    rows = max([rows, *(int(row) for _, row in cells)])
                    letters = max({letters, *(column for column, _ in cells)}, key=lambda text: (len(text), text))
                    limits.check_shape(rows, sum((c - 64) * 26**k for k, c in enumerate(letters[::-1])))


def read_grid(grid: Sequence[Sequence[object]], options: ReadOptions) -> Table:
    """Rows of typed cells, with perhaps titles and a header among them."""
    limits.check_shape(len(grid) - 1, max(map(len, grid), default=0))
    head = [[_header_text(cell) for cell in row] for row in grid[: (options.skip or 0) + 4 * HEAD]]
    layout = find_layout(head, options.header, options.skip)
    rows = [row for row in grid[layout.start :] if not _is_filler(row)]
    width = max([layout.width, *map(len, rows)])
    cells = [typed_column([row[k] if k < len(row) else None for row in rows]) for k in range(width)]
    used = dataclasses.replace(options, header=bool(layout.headers), skip=layout.skipped)
    return Table(((layout.headers or []) + [""] * width)[:width], cells, layout_notes(layout, head), used)


def _header_text(cell: object) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else cell_text(cell)


def _is_filler(row: Sequence[object]) -> bool:
    if any(type(cell) in (int, float) or cell is None for cell in row):
        return False
    text = [cell_text(cell) for cell in row]
    return is_blank(text) or is_comment(text)
