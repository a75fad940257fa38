"""Text tables: CSV, TSV and whitespace-separated, in any dialect."""

import dataclasses
import re
from functools import cache

import pyarrow as pa
import pyarrow.csv

from depthviz.io import limits
from depthviz.io.tables.table import ReadOptions, Table
from depthviz.io.text.body import read_body, with_plain_line_ends
from depthviz.io.text.decoding import Encoded
from depthviz.io.text.layout import HEAD, is_blank, is_comment, layout_notes, usual_width
from depthviz.io.text.numbers import are_slips, is_missing, is_number
from depthviz.io.text.readings import best_of, block_size, find_layout
from depthviz.io.text.records import split_line
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.text.units import Row, without_units
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.wording import counted, listed, shortened

# In order of preference. "none" is a file of one column.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\x1f"}
_GLANCE = 200  # cells of a line, from which its delimiter is told
_FEWEST_LINES = 3  # that must hold a delimiter before it is tried: the names, and two rows
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_QUOTED_CELL = re.compile(r'[^\n"]*[,;\t|]"(?:[^"]|"")*+"[,;\t|]')  # which tells a row such as #1004 from a comment
_PAIR = re.compile(r"\s*-?\d+,\d+\s*")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n')  # Excel's own first line


def read_delimited(text: str, options: ReadOptions, source: Encoded) -> Table:
    """Read a table from the decoded text of `source`."""
    text = with_plain_line_ends(text)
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
    cells, spans, ragged, stray_quotes = read_body(text, len(head), mark, layout.width)
    name = next((name for name, known in DELIMITERS.items() if known == mark), mark)
    used = dataclasses.replace(options, delimiter=name, header=bool(layout.headers), skip=layout.skipped)
    notes = layout_notes(layout, rows) + _ragged_notes(ragged, cells)
    if stray_quotes:
        where = listed([index + 1 for index in stray_quotes])
        notes.append(
            f"Row {where} has a quotation mark that is not closed where its cell ends, so it is taken as text."
        )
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
        units=layout.units_in(rows),
        lines=SourceLines(source, mark, bool(declared) + head.count("\n"), spans),
    )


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
            may_open_quote = not line.startswith("#") or _QUOTED_CELL.match(text, match.start()) is not None
        quoted = bool(re.search(r'(^|[,;\t| ])"[^"]*$', lines[-1])) and lines[-1].count('"') % 2 == 1
        quoted = quoted and lines[-1].count("\n") < 20 and may_open_quote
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
