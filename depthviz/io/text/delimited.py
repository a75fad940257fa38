"""Text tables: CSV, TSV and whitespace-separated, in any dialect."""

import dataclasses
import itertools
import re
from collections.abc import Iterator
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from depthviz.io import limits
from depthviz.io.tables.table import Former, ReadOptions, Table
from depthviz.io.text.decoding import Encoded
from depthviz.io.text.layout import HEAD, Layout, is_blank, is_comment, layout_notes, usual_width
from depthviz.io.text.numbers import are_slips, is_missing, is_number, matches, trimmed
from depthviz.io.text.readings import best_of, block_size, find_layout
from depthviz.io.text.records import records, split_line
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.text.units import Row, without_units
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import counted, listed, shortened

# In order of preference. "none" is a file of one column.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\x1f"}
_BLOCK_CELLS = 1_000_000  # of irregular rows, which are held as Python strings until they are packed
_GLANCE = 200  # cells of a line, from which its delimiter is told
_FEWEST_LINES = 3  # that must hold a delimiter before it is tried: the names, and two rows
_BEFORE_EMPTY_LINE = re.compile(r"\n[ \t,;|]*+(?=[\n#%/])")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_PAIR = re.compile(r"\s*-?\d+,\d+\s*")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n')  # Excel's own first line


def read_delimited(text: str, options: ReadOptions, source: Encoded) -> Table:
    """Read a table from the decoded text of `source`."""
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    mark = DELIMITERS.get(options.delimiter or "", options.delimiter)
    if declared := _DECLARED.match(text):
        mark = mark or declared[1]
        text = text[declared.end() :]
    if mark is not None and (len(mark) != 1 or mark in '"\n\r' or not mark.isascii()):
        raise InputError(f"The delimiter must be one character or one of {', '.join(DELIMITERS)}, not '{mark}'.")
    lines = _head_lines(text, options.skip or 0)
    mark = mark or _best_delimiter(lines, options)
    rows = [split_line(line, mark) for line in lines]
    limits.check_shape(0, max(map(len, rows), default=0))
    layout = find_layout(rows, options.header, options.skip)
    head = "".join(lines[: layout.start])
    cells, ragged = _read_body(text, len(head), mark, layout.width)
    name = next((name for name, known in DELIMITERS.items() if known == mark), mark)
    used = dataclasses.replace(options, delimiter=name, header=bool(layout.headers), skip=layout.skipped)
    notes = layout_notes(layout, rows) + _ragged_notes(ragged, cells)
    if not (layout.headers or options.delimiter) and mark == "," and all(map(_PAIR.fullmatch, lines[layout.start :])):
        notes.append("Took the comma to separate two columns; if it is a decimal comma, set the decimal mark.")
    extras = ("the lines above the table",) if any(not is_blank(row) for row in rows[: layout.skipped]) else ()
    return Table(
        layout.headers or [""] * layout.width,
        cells,
        notes,
        used,
        extras=extras,
        ragged=list(ragged),
        former=_former(layout, rows, cells),
        lines=SourceLines(source, mark, bool(declared) + head.count("\n")),
    )


def _former(layout: Layout, rows: list[Row], cells: list[pa.Array]) -> Former | None:
    if not layout.former:
        return None
    extra = [(row + [""] * len(cells))[: len(cells)] for row in rows[layout.former.start : layout.start]]

    def former_cells() -> list[pa.Array]:
        tops = [pa.array([row[k] for row in extra], pa.string()) for k in range(len(cells))]
        return [pa.concat_arrays(pair) for pair in zip(tops, cells, strict=True)]

    return Former(layout.former.headers or [], len(extra), former_cells)


def _ragged_notes(ragged: dict[int, int], cells: list[pa.Array]) -> list[str]:
    """Name the rows that have too many cells or too few. If those are many, the delimiter is in doubt."""
    if not ragged:
        return []
    index, count = next(iter(ragged.items()))
    problem = f"Row {index + 1} has {counted(count, 'cell')} where the table has {len(cells)}"
    if not are_slips(len(ragged), len(cells[0])):
        advice = "check its delimiters and quotes, or set the delimiter"
        raise InputError(Note(f"{problem}, so its columns are unclear: {advice}.", delimiter=""))
    others = [index + 1 for index in list(ragged)[1:]]
    likewise = f" So it is with row {listed(others)}." if others else ""
    return [f"{problem}, so its columns are unclear and it is not used.{likewise}"]


def _check_size(text: str, start: int, width: int) -> None:
    """Count the rows of a long text without parsing it. Short rows are padded, so they cost the full width."""
    lines = text.count("\n", start) + (not text.endswith("\n"))
    if lines <= limits.MAX_ROWS and lines * width <= limits.MAX_CELLS:
        return
    has_cells_over_lines = any(line.count('"') % 2 for line in text[start : start + 100_000].split("\n")[:-1])
    if not has_cells_over_lines:
        limits.check_shape(lines - sum(1 for _ in _BEFORE_EMPTY_LINE.finditer(text, start)), width)


def _head_lines(text: str, skip: int) -> list[str]:
    """The first lines, going on past any preamble. A line break inside quotes does not end a line."""
    lines: list[str] = []
    numeric = 0
    size = 0
    quoted = False
    for match in _LINE.finditer(text):
        line = match[0]
        if quoted:
            lines[-1] += line
        else:
            lines.append(line)
        quoted = bool(re.search(r'(^|[,;\t| ])"[^"]*$', lines[-1])) and lines[-1].count('"') % 2 == 1
        quoted = quoted and lines[-1].count("\n") < 20 and not lines[-1].startswith("#")
        if len(lines) > skip and line[0] not in "#%" and re.search("[0-9]", line):
            numeric = numeric + 1
            size = size + len(line)
        if not quoted and (numeric >= HEAD or (size > 1 << 17 and numeric > 5) or len(lines) > skip + 10_000):
            break
    return lines


def _best_delimiter(lines: list[str], options: ReadOptions) -> str:
    """A space or a comma is also found within cells, so the others may overrule it."""

    @cache
    def size(mark: str) -> int:
        rows = _glance(lines, mark)
        return block_size(rows, find_layout(rows, options.header, options.skip), pads=mark != " ")

    guess = _guess_delimiter(lines[options.skip or 0 :], options.decimal)
    marks = list(DELIMITERS.values())
    rivals = [mark for mark in marks[: marks.index(guess)] if sum(mark in line for line in lines) >= _FEWEST_LINES]
    if guess == DELIMITERS["none"] and size(guess):
        return guess  # one column of numbers, whose commas or spaces are its own
    return best_of(guess, rivals, size)


def _glance(lines: list[str], mark: str) -> list[Row]:
    """The same number of cells of each long line, so that a wide table still looks regular."""
    rows = [split_line(line[: 100 * _GLANCE], mark)[:_GLANCE] for line in lines]
    return without_units(rows)


def _guess_delimiter(lines: list[str], decimal: str | None) -> str:
    """The delimiter under which most of the text is numbers, in rows of one width."""
    lines = [line for line in lines if line.strip() and not is_comment([line])] or lines
    marks = [mark for mark in DELIMITERS.values() if mark == DELIMITERS["none"] or any(mark in line for line in lines)]
    scores = {mark: _score(_glance(lines, mark)) for mark in marks}
    best = max(marks, key=lambda mark: scores[mark])
    if best == DELIMITERS["none"] and decimal is None and "," in marks and scores[","] > scores[best] - 0.3:
        example = next((line.strip() for line in lines if _PAIR.fullmatch(line)), None)
        if example:
            problem = f"The line '{shortened(example)}' could be two columns or one number with a decimal comma"
            advice = "set the delimiter or the decimal mark"
            raise InputError(Note(f"{problem}: {advice}.", delimiter="comma", decimal="comma"))
    return DELIMITERS["none"] if decimal == "," == best and scores[best] == scores[DELIMITERS["none"]] else best


def _score(rows: list[Row]) -> float:
    width = usual_width(rows)
    regular = [row for row in rows if len(row) == width]
    data = [row for row in regular if any(map(is_number, row))]
    covered = sum(len(cell) + 1 for row in data for cell in row if is_number(cell) or is_missing(cell))
    size = sum(len(cell) + 1 for row in rows if any(re.search("[0-9]", cell) for cell in row) for cell in row)
    return round(covered / max(size, 1) + 0.3 * len(regular) / max(len(rows), 1), 2)


def _read_body(text: str, start: int, mark: str, width: int) -> tuple[list[pa.Array], dict[int, int]]:
    """The columns, and the number of cells in each ragged row."""
    if not width:
        return [], {}
    _check_size(text, start, width)
    cells = _read_regular(text, start, mark, width)
    if cells is None:
        return _read_irregular(text[start:], mark, width)
    suspects = _blank_or_commented(cells[0])
    rows_of = zip(*(column.take(suspects).to_pylist() for column in cells), strict=True)
    keep = np.ones(len(cells[0]), bool)
    keep[suspects] = [not (is_blank(list(row)) or is_comment(list(row))) for row in rows_of]
    return cells if keep.all() else [column.filter(keep) for column in cells], {}


def _read_irregular(text: str, mark: str, width: int) -> tuple[list[pa.Array], dict[int, int]]:
    ragged: dict[int, int] = {}

    def fitted_rows() -> Iterator[Row]:
        for index, (row, _) in enumerate(records(text, mark)):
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
    return [pa.concat_arrays(column_parts) for column_parts in parts], ragged


def _as_remark(row: Row, mark: str, width: int) -> Row:
    """A sentence under the table as one cell, though it has delimiters of its own. Any other row is unchanged."""
    is_sentence = mark == " " or (not is_blank(row[width:]) and " " in row[0])
    return [mark.join(row)] if is_sentence and not any(map(is_number, row)) else row


def _blank_or_commented(cells: pa.Array) -> Ints:
    """The rows that start with a blank cell or a comment's sign. Sort order rules out numbers at little cost."""
    unlike_numbers = pc.or_(pc.or_(pc.less(cells, "-"), pc.greater(cells, ":")), pc.starts_with(cells, "/"))
    rows = pc.indices_nonzero(unlike_numbers).to_numpy()
    return rows[matches(trimmed(cells.take(rows)), "^($|#|%|//)")]


def _read_regular(text: str, start: int, mark: str, width: int) -> list[pa.Array] | None:
    """The fast way, for rows that all have the same width."""
    quoted = text.find('"', start) >= 0
    if mark == " " or (quoted and (text.count('"', start) % 2 or text.find(f'{mark} "', start) >= 0)):
        return None
    names = [str(k) for k in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(text.encode())[len(text[:start].encode()) :]),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=mark, newlines_in_values=quoted),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    return list(Workers().map(lambda table, k: table[k].combine_chunks(), table, range(width), "Reading"))
