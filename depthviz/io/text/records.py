"""Delimited text as rows of cells, each with the lines that it came from."""

import contextlib
import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from depthviz.io.text.layout import is_blank, is_comment
from depthviz.io.text.units import Row
from depthviz.support.checks import InputError


def split_line(line: str, mark: str) -> Row:
    line = line.replace("\t", " ").strip() if mark == " " else line.rstrip("\n")
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:
        return line.split(mark)


class Record(NamedTuple):
    cells: Row
    lines: range  # from 0
    has_stray_quote: bool = False  # which was read as a letter, since it is not closed


def records(text: str, mark: str) -> Iterator[Record]:
    """Each row that is neither blank nor a comment. A quoted cell may span several lines."""
    lines = text.split("\n")
    start = 0
    while start < len(lines):
        record = _record_at(lines, start, mark)
        if is_comment(record.cells) and lines[start].startswith("#"):
            start += 1  # a comment may hold a lone quote, which must not swallow the next lines
            continue
        if not (is_blank(record.cells) or is_comment(record.cells)):
            yield record
        start = record.lines.stop


def _record_at(lines: list[str], start: int, mark: str) -> Record:
    line = lines[start]
    if '"' in line:
        reader = csv.reader(_unpadded(lines, start, mark), delimiter=mark, skipinitialspace=True, strict=True)
        with contextlib.suppress(csv.Error):
            return Record(next(reader), range(start, start + reader.line_num))
    cells = re.findall(r"[^ \t]+", line) if mark == " " else [cell.lstrip(" ") for cell in line.split(mark)]
    if len(line) > csv.field_size_limit() and max(map(len, cells), default=0) > csv.field_size_limit():
        raise InputError(
            f"Line {start + 1} of the table has a cell of over {csv.field_size_limit():,} characters, which is too "
            "long: its line breaks or delimiters may be lost."
        )
    return Record(cells, range(start, start + 1), '"' in line)


def _unpadded(lines: list[str], start: int, mark: str) -> Iterator[str]:
    """The lines from `start` on, without the spaces after a closing quote, which the csv module refuses."""
    edge = re.escape(mark)
    for number in range(start, len(lines)):
        if mark == " ":
            yield lines[number].replace("\t", " ").strip() + "\n"
        else:
            yield re.sub(rf"""((?:^|(?<={edge})) *"(?:[^"]|"")*+") +(?={edge}|$)""", r"\1", lines[number]) + "\n"
