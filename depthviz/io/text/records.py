"""Delimited text as rows of cells, each with the lines that it came from."""

import csv
import io
import re
from collections.abc import Iterator

from depthviz.io.text.layout import is_blank, is_comment
from depthviz.io.text.units import Row
from depthviz.support.checks import InputError


def split_line(line: str, mark: str) -> Row:
    line = line.replace("\t", " ").strip() if mark == " " else line.rstrip("\n")
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:
        return line.split(mark)


def records(text: str, mark: str, *, strict: bool = True) -> Iterator[tuple[Row, range]]:
    """Each row that is neither blank nor a comment, and its lines from 0. A quoted cell may span several."""
    edge = re.escape(mark)
    padded_quote = re.compile(rf"""((?:^|(?<={edge})) *"(?:[^"]|"")*+") +(?={edge}|$)""")
    first: int | None = None  # the line on which the present row began
    last = 0

    def lines() -> Iterator[str]:
        """A comment may hold a lone quote, so it is dropped here; but not a line of a quoted cell."""
        nonlocal first, last
        for number, line in enumerate(io.StringIO(text)):
            line = line.replace("\t", " ").strip() if mark == " " else line
            if first is None and line.startswith("#") and is_comment(split_line(line, mark)):
                continue
            first = number if first is None else first
            last = number
            yield padded_quote.sub(r"\1", line) if mark != " " and '" ' in line else line

    count = 0
    try:
        for row in csv.reader(lines(), delimiter=mark, skipinitialspace=True, strict=strict):
            if not (is_blank(row) or is_comment(row)):
                count += 1
                yield row, range(first or 0, last + 1)
            first = None
    except csv.Error as error:
        if "field limit" in str(error):
            raise InputError(
                f"Row {count + 1} has a cell of over {csv.field_size_limit():,} characters, which is too long: "
                "its line breaks or delimiters may be lost, or a quotation mark may not be closed."
            ) from None
        raise InputError(f"Row {count + 1} has a quotation mark that is not closed where its cell ends.") from None
