"""The rows of a text table whose layout is known, each with its lines in the source."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from depthviz.io import limits
from depthviz.io.text.layout import is_blank, is_comment
from depthviz.io.text.numbers import is_number, matches, trimmed
from depthviz.io.text.records import records
from depthviz.io.text.units import Row
from depthviz.support.arrays import Ints, Mask
from depthviz.support.parallel import Workers

_BLOCK_CELLS = 1_000_000  # of irregular rows, which are held as Python strings until they are packed
_BEFORE_EMPTY_LINE = re.compile(r"\n[ \t,;|]*+(?=[\n#%/])")


class Body(NamedTuple):
    cells: list[pa.Array]
    spans: Ints  # for each row, its first line and the line after its last, from 0
    ragged: dict[int, int] = {}  # the number of cells in each row that does not line up with the columns
    stray_quotes: list[int] = []  # the rows with a quotation mark that is not closed


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _check_size(text: str, start: int, width: int) -> None:
    """Count the rows of a long text without parsing it. Short rows are padded, so they cost the full width."""
    lines = text.count("\n", start) + (not text.endswith("\n"))
    if lines <= limits.MAX_ROWS and lines * width <= limits.MAX_CELLS:
        return
    has_cells_over_lines = any(line.count('"') % 2 for line in text[start : start + 100_000].split("\n")[:-1])
    if not has_cells_over_lines:
        limits.check_shape(lines - sum(1 for _ in _BEFORE_EMPTY_LINE.finditer(text, start)), width)


def read_body(text: str, start: int, mark: str, width: int) -> Body:
    """The rows from the character `start` on. Blank lines and comments are no rows."""
    if not width:
        return Body([], np.zeros((0, 2), np.int64))
    _check_size(text, start, width)
    is_quoted = text.find('"', start) >= 0
    has_odd_quotes = is_quoted and (text.count('"', start) % 2 or text.find(f'{mark} "', start) >= 0)
    cells = None if mark == " " or has_odd_quotes else split_regular(text, start, mark, width)
    if cells is None:
        return _read_irregular(text[start:], mark, width)
    heights = np.ones(len(cells[0]), np.int64)
    for column in cells if is_quoted else ():
        heights += pc.count_substring(column, "\n").to_numpy()
    if (heights > 1).any() and not _are_well_quoted(text[start:], mark):
        return _read_irregular(text[start:], mark, width)
    ends = np.cumsum(heights)
    keep = are_rows(cells)
    cells = cells if keep.all() else [column.filter(keep) for column in cells]
    return Body(cells, np.column_stack([ends - heights, ends])[keep])


def are_rows(cells: Sequence[pa.Array]) -> Mask:
    """Whether each line of cells is neither blank nor a comment."""
    suspects = _blank_or_commented(cells[0])
    rows = zip(*(column.take(suspects).to_pylist() for column in cells), strict=True)
    is_row = np.ones(len(cells[0]), bool)
    is_row[suspects] = [not (is_blank(list(row)) or is_comment(list(row))) for row in rows]
    return is_row


def _are_well_quoted(text: str, mark: str) -> bool:
    """Whether each quoted cell ends at its closing quote. Arrow would join all the lines between two stray ones."""
    edge = f"[{re.escape(mark)}\n]"
    cells = re.finditer(f'(?:^|(?<={edge}))"(?:[^"]++|"")*+"( *(?={edge}|$))?', text)
    return all(cell[1] is not None for cell in cells)


def _read_irregular(text: str, mark: str, width: int) -> Body:
    ragged: dict[int, int] = {}
    stray_quotes: list[int] = []
    line_ends: list[int] = []

    def fitted_rows() -> Iterator[Row]:
        for index, (row, lines, has_stray_quote) in enumerate(records(text, mark)):
            line_ends.extend((lines.start, lines.stop))
            if has_stray_quote:
                stray_quotes.append(index)
            if len(row) != width:
                row = _as_remark(row, mark, width)
                if not is_blank(row[width:]) or (mark == " " and len(row) < width and any(map(is_number, row))):
                    ragged[index] = len(row)
                    row = [*row[: width - 1], mark.join(row[width - 1 :])]
                row = (row + [""] * width)[:width]
            yield row

    rows = fitted_rows()
    parts: list[list[pa.Array]] = [[pa.array([], pa.string())] for _ in range(width)]
    count = 0
    while block := list(itertools.islice(rows, max(1, _BLOCK_CELLS // width))):
        count += len(block)
        limits.check_shape(count, width)
        for column_parts, cells in zip(parts, zip(*block, strict=True), strict=True):
            column_parts.append(pa.array(cells, pa.string()))
    spans = np.array(line_ends, np.int64).reshape(-1, 2)
    return Body([pa.concat_arrays(column_parts) for column_parts in parts], spans, ragged, stray_quotes)


def _as_remark(row: Row, mark: str, width: int) -> Row:
    """A sentence under the table as one cell, though it has delimiters of its own. Any other row is unchanged."""
    is_sentence = mark == " " or (not is_blank(row[width:]) and " " in row[0])
    return [mark.join(row)] if is_sentence and not any(map(is_number, row)) else row


def _blank_or_commented(cells: pa.Array) -> Ints:
    """The rows that start with a blank cell or a comment's sign. Sort order rules out numbers at little cost."""
    unlike_numbers = pc.or_(pc.or_(pc.less(cells, "-"), pc.greater(cells, ":")), pc.starts_with(cells, "/"))
    rows = pc.indices_nonzero(unlike_numbers).to_numpy()
    return rows[matches(trimmed(cells.take(rows)), "^($|#|%|//)")]


def split_regular(text: str, start: int, mark: str, width: int) -> list[pa.Array] | None:
    """The columns, with a row for each blank line too; None unless all rows have the same width."""
    is_quoted = text.find('"', start) >= 0
    names = [str(k) for k in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(text.encode())[len(text[:start].encode()) :]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=mark, newlines_in_values=is_quoted, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    return list(Workers().map(lambda table, k: table[k].combine_chunks(), table, range(width), "Reading"))
