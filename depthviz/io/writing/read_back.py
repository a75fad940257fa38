"""Read a file that is about to be handed over, and compare it with the table that it should hold.

This is the guard against faults in the writers, so it shares none of their spelling or typing.
"""

import datetime
import io
import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.formats.known import read_any
from depthviz.io.formats.workbooks import cells_of
from depthviz.io.tables.table import Edits, ReadOptions, Table, python_values
from depthviz.io.tables.values import Column, read_column
from depthviz.io.text.body import read_body, split_regular
from depthviz.io.text.numbers import is_missing, is_numeric_type, long_whole, plain_numbers, read_both_ways, trimmed
from depthviz.io.text.source_lines import SourceLines
from depthviz.io.writing.typed_files import EXCEL_CHARACTERS
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, shortened

Cells: TypeAlias = pa.Array | list[Any]  # a column; a workbook's is a list, since each cell has a type of its own
_EXCEL_ROUNDING = 1e-15  # a workbook holds 16 digits
_EXCEL_TICK = 0.0011  # seconds; it holds times to the millisecond


class Wanted(NamedTuple):
    """What a file should hold: some rows and columns of a table, with edits."""

    table: Table
    rows: Ints
    columns: Sequence[int]
    edits: Edits


def check_lines(data: bytes, wanted: Wanted, lines: SourceLines) -> None:
    """Check a copy of a text file's own lines."""
    table = wanted.table
    head, body = lines.head_and_body(data)
    found = read_body(body, 0, lines.mark, len(table.cells))
    if table.is_scan:  # the lines that count its points are meant to change
        is_point = ~np.isin(np.arange(len(found.spans)), list(found.ragged))
        wanted = wanted._replace(rows=np.setdiff1d(wanted.rows, np.array(table.ragged, np.int64)))
        return _compare([cells.filter(is_point) for cells in found.cells], wanted)
    if head != lines.head_and_body(lines.source.data)[0][: len(head)]:
        raise _fault("the lines above the table would change")
    return _compare(found.cells, wanted)


def check_text(data: bytes, wanted: Wanted, *, delimiter: str, decimal: str, has_header: bool) -> None:
    """Check delimited text. `decimal` is the mark of the numbers that were no text before."""
    width = len(wanted.columns)
    found = (
        split_regular(data.decode("utf-8-sig"), 0, delimiter, width) if data else [pa.array([], pa.string())] * width
    )
    if found is None:
        raise _fault("its lines would differ in their number of cells")
    _compare([cells[int(has_header) :] for cells in found], wanted, decimal=decimal)


def check_typed(data: bytes, wanted: Wanted) -> None:
    """Check Parquet or a scan."""
    try:
        found = read_any(data, ReadOptions()).cells
    except InputError:
        raise _fault("it could not be read again") from None
    _compare(found, wanted)


def check_workbook(data: bytes, wanted: Wanted) -> None:
    from python_calamine import CalamineWorkbook

    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0, load_merged_cells=False)
    rows = cells_of(sheet)[1:]
    rows += [[]] * (len(wanted.rows) - len(rows))  # a sheet ends with its last filled cell
    _compare([[row[k] if k < len(row) else "" for row in rows] for k in range(len(wanted.columns))], wanted)


def _fault(what: str) -> InputError:
    return InputError(f"Nothing was written, because {what}. This is a fault in depthviz: try another format.")


def _compare(found: Sequence[Cells], wanted: Wanted, *, decimal: str = ".") -> None:
    if len(found) < len(wanted.columns) or len(found[0]) != len(wanted.rows):
        raise _fault(f"the file would not have the {counted(len(wanted.rows), 'row')} that it should")
    for k, column in enumerate(wanted.columns):
        for position in _differences(found[k], wanted, column, decimal)[:1]:
            where = f"row {wanted.rows[position] + 1} of column '{shortened(wanted.table.names[column])}'"
            raise _fault(f"{where} would read back as '{shortened(str(found[k][position]))}'")


def _differences(found: Cells, wanted: Wanted, column: int, decimal: str) -> list[int]:
    """The positions at which a column differs. The quick comparisons come first, and leave few cells to the last."""
    table, rows = wanted.table, wanted.rows
    cells = table.cells[column].take(rows)
    is_edited = np.isin(rows, wanted.edits[column].indices if column in wanted.edits else [])
    is_open = is_edited | ~_are_alike(cells, found)
    if not is_open.any():
        return []
    changes_type = is_numeric_type(cells) or isinstance(found, list) or is_numeric_type(found)
    if changes_type or is_edited.any():
        may_be_respelt = is_edited | changes_type
        is_open &= ~(may_be_respelt & _hold_their_numbers(found, wanted, column, is_edited, decimal))
    positions = np.flatnonzero(is_open)
    before = [table.originals[column][row] for row in rows[positions]] if column in table.originals else None
    before = before or python_values(cells.take(positions))
    after = [found[k] for k in positions] if isinstance(found, list) else python_values(found.take(positions))
    pairs = zip(positions.tolist(), before, after, strict=True)
    return [k for k, cell, written in pairs if is_edited[k] or not _is_same(cell, written)]


def _are_alike(cells: pa.Array, found: Cells) -> Mask:
    if isinstance(found, list):
        return np.array(
            [
                type(written) is str and written == cell
                for cell, written in zip(python_values(cells), found, strict=True)
            ],
            bool,
        )
    if cells.equals(found):
        return np.ones(len(cells), bool)
    return pc.equal(trimmed(cells), trimmed(found)).to_numpy(zero_copy_only=False)


def _hold_their_numbers(found: Cells, wanted: Wanted, index: int, is_edited: Mask, decimal: str) -> Mask:
    """Whether each cell is the number that it should be, or is missing where an edit blanked it."""
    table = wanted.table
    column = read_column(table, index) if index in wanted.edits or table.kinds[index] != "text" else None
    if column is None:
        return np.zeros(len(found), bool)
    numbers = column.exact if column.kind == "number" else np.full(len(table), np.nan)
    if index in wanted.edits:
        indices, values = wanted.edits[index]
        numbers = numbers.astype(np.result_type(numbers, values))
        numbers[indices] = values
    numbers = numbers[wanted.rows]
    was_typed = is_numeric_type(table.cells[index])
    read, is_blank = _numbers_in(found, column, decimal if was_typed else column.spelling.decimal)
    is_equal = read == numbers
    if isinstance(found, list) and numbers.dtype == float:
        is_equal |= np.isclose(read.astype(float), numbers, rtol=_EXCEL_ROUNDING, atol=0)
    if column.is_limit is not None:
        is_equal &= is_edited | ~column.is_limit[wanted.rows]
    return is_equal | (is_blank & np.isnan(numbers.astype(float)) & (is_edited | was_typed))


def _numbers_in(found: Cells, column: Column, decimal: str) -> tuple[Array, Mask]:
    """The cells as exact numbers in the column's unit, with NaN for any other; and which of them are missing."""
    if isinstance(found, list):
        numbers, is_blank = _numbers_in(
            pa.array([written if type(written) is str else "?!" for written in found], pa.string()), column, decimal
        )
        typed = [k for k, written in enumerate(found) if type(written) in (int, float)]
        numbers[typed] = [found[k] for k in typed]
        return numbers, is_blank
    if is_numeric_type(found):
        numbers = np.array(plain_numbers(found))
        is_blank = np.isnan(numbers)
    else:
        unit = (column.spelling.before + column.spelling.after).strip()
        readings = read_both_ways(found, unit=unit)
        is_plain = (readings.units == unit) & ~readings.is_limit
        numbers = np.where(is_plain, readings.point if decimal == "." else readings.comma, np.nan)
        is_blank = readings.missing
    if len(long := np.flatnonzero(np.abs(numbers) >= 2**53)):
        numbers = numbers.astype(object)
        texts = trimmed(found.take(long)).to_pylist()
        numbers[long] = [long_whole(text) or number for text, number in zip(texts, numbers[long], strict=True)]
    return numbers, is_blank


def _is_same(cell: Any, found: Any) -> bool:
    """Whether a cell that was not edited has come through a change of format."""
    if found is None or found in ("", "NaN"):
        return cell is None or is_missing(str(cell))
    if isinstance(found, datetime.date | datetime.time | datetime.timedelta):
        return abs(_seconds(cell) - _seconds(found)) < _EXCEL_TICK
    if isinstance(found, str):
        return _letters(str(cell)[: len(found) if len(found) >= EXCEL_CHARACTERS else None]) == _letters(found)
    if isinstance(cell, str):  # digits that spell a date, or a number in a column of text
        return _letters(cell).removesuffix(".0") == str(found).removesuffix(".0")
    is_number = isinstance(cell, float | int | Decimal) and isinstance(cell, bool) == isinstance(found, bool)
    return is_number and (
        cell == found or isinstance(cell, float) and math.isclose(cell, found, rel_tol=_EXCEL_ROUNDING)
    )


def _letters(text: str) -> str:
    """Text without its spaces and control characters, and without the apostrophes that keep a formula from running."""
    return re.sub(r"_x[0-9A-F]{4}_|[\s'\x00-\x1f\ufffe\uffff]", "", text)


def _seconds(time: Any) -> float:
    """A date, a time of day or a duration in seconds, counted as Excel does. NaN for anything else."""
    if isinstance(time, datetime.timedelta):
        return time.total_seconds()
    if isinstance(time, datetime.datetime):
        return math.nan if time.tzinfo else _seconds(time.date()) + _seconds(time.time())
    if isinstance(time, datetime.date):
        return (time - datetime.date(1899, 12, 31)).total_seconds()
    if isinstance(time, datetime.time):
        return 3600 * time.hour + 60 * time.minute + time.second + time.microsecond / 1e6
    return math.nan
