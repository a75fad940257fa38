"""How far a workbook's sheets reach, read from their XML before they are loaded.

A sheet is loaded as a full rectangle, so one stray cell far away can ask for any amount of memory.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO

from depthviz.io import limits
from depthviz.support.checks import InputError

XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)([0-9]+)"[^>]*(?<!/)>')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_BLOCK = 1 << 22  # bytes
_EMPTY_RATIO = 10  # a sheet with so many empty cells for each filled one is no table with missing cells


def check_extents(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if re.search(r"worksheets/[^/]+\.xml$", name):
                _check_xlsx(archive.open(name))
            elif name == "content.xml":
                _check_ods(archive.open(name))


def column_number(letters: bytes) -> int:
    """A is 1, and AA is 27."""
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Each ends where a tag does."""
    rest = b""
    with stream:
        while block := stream.read(_BLOCK):
            whole, end, rest = (rest[-_BLOCK:] + block).rpartition(b">")
            yield whole + end


def _check_xlsx(sheet: IO[bytes]) -> None:
    rows = columns = filled = 0
    for block in _blocks(sheet):
        cells = XLSX_CELL.findall(block)
        filled += len(cells)
        rows = max([rows, *(int(row) for _, row in cells)])
        columns = max([columns, *map(column_number, {letters for letters, _ in cells})])
    _check(rows, columns, filled)


def _check_ods(content: IO[bytes]) -> None:
    """Refuse an ODS sheet that is too large. Its runs of equal rows and cells are written once, with a count."""
    row = row_repeats = column = rows = columns = filled = 0
    for block in _blocks(content):
        for tag, attributes in _ODS_TAG.findall(block):
            repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
            if tag == b"table":
                _check(rows, columns, filled)
                row = rows = columns = filled = 0
            elif tag == b"table-row":
                row += repeats
                row_repeats = repeats
                column = 0
            else:
                column += repeats
                if b"value-type" in attributes:
                    rows = row
                    columns = max(columns, column)
                    filled += repeats * row_repeats
    _check(rows, columns, filled)


def _check(rows: int, columns: int, filled: int) -> None:
    if rows * columns > max(limits.MAX_EMPTY_CELLS, _EMPTY_RATIO * filled):
        raise InputError(
            f"A sheet spans {rows:,} rows by {columns:,} columns, past the limit for one with only {filled:,} filled "
            "cells: delete the stray cell far from the table (Ctrl+End finds it), or save the table as CSV."
        )
    limits.check_shape(rows, columns)
