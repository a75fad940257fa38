"""The one reader behind the upload, the paste box, the command line and the library."""

import dataclasses
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np

from depthviz.io import limits
from depthviz.io.cloud import Cloud
from depthviz.io.columns import DECIMALS, cell_at, read_numbers
from depthviz.io.formats.json_tables import read_json
from depthviz.io.formats.npy import read_npy
from depthviz.io.formats.parquet import read_parquet
from depthviz.io.formats.workbooks import read_workbook
from depthviz.io.table import ReadOptions, Table
from depthviz.io.text.decoding import decode
from depthviz.io.text.delimited import read_delimited
from depthviz.io.text.numbers import is_number
from depthviz.support import checks
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import listed

Source = str | os.PathLike[str] | bytes | IO[Any]
Columns = Sequence[str | int] | str | None
_JSON = re.compile(r'(?:\s*(?:#|//|```).*\n)*+\s*(?P<json>\{\s*["}]|\[\s*([\[{"\]]|null|-?[0-9.]+\s*,))')
_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|mean|average):?")
NO_LABEL = ""


def read_points(
    path: Source,
    columns: Columns = None,
    *,
    label: str | int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip: int | None = None,
) -> Cloud:
    """Read a table of points. Its format is told from its content; see docs/files.md.

    Parameters
    ----------
    path : path, bytes or open file
        "-" is standard input.
    columns : list or str, optional
        Names, or indices from 0. The default is the numeric columns that are measurements.
    label : str or int, optional
        The column that names the rows; "" for none.
    sheet, encoding, delimiter, decimal, header, skip : optional
        Each overrides a guess.

    Returns
    -------
    Cloud
        Its `notes` say what was guessed, skipped or left out.

    Examples
    --------
    >>> cloud = read_points(b"name;x;y\\na;1,5;2\\nb;NA;3\\nc;2,5;4")
    >>> cloud.points.tolist(), cloud.labels, cloud.rows.tolist()
    ([[1.5, 2.0], [2.5, 4.0]], ['a', 'c'], [1, 3])
    """
    table = read_table(
        read_bytes(path),
        ReadOptions(sheet=sheet, encoding=encoding, delimiter=delimiter, decimal=decimal, header=header, skip=skip),
    )
    name = Path(path).name if isinstance(path, str | os.PathLike) else ""
    return choose_points(table, columns, label=label, name=name)


def read_bytes(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike) and source != "-":
        try:
            limits.check_bytes(os.stat(source).st_size)
            with open(source, "rb") as file:
                return read_bytes(file)
        except OSError as error:
            raise InputError(f"Cannot open '{source}': {(error.strerror or 'it is not readable').lower()}.") from None
    stream = sys.stdin.buffer if isinstance(source, str) else source
    if not isinstance(stream, bytes) and not hasattr(stream, "read"):
        raise InputError(f"Give a path, bytes or an open file to read, not a {type(source).__name__}.")
    data = stream if isinstance(stream, bytes) else stream.read(limits.MAX_BYTES + 1)
    limits.check_bytes(len(data))
    return data.encode() if isinstance(data, str) else data


def read_table(data: bytes, options: ReadOptions) -> Table:
    """The format is told from the content, because names lie and pasted text has none."""
    if options.decimal not in (None, *DECIMALS.values()):
        options = dataclasses.replace(options, decimal=checks.choice(DECIMALS, options.decimal, "decimal mark"))
    if options.skip is not None:
        checks.whole(options.skip, "The number of lines to skip", 0)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        table = read_workbook(data, options)
    elif data.startswith(b"PAR1\x15"):
        table = read_parquet(data)
    elif data.startswith(b"\x93NUMPY"):
        table = read_npy(data)
    else:
        table = _read_text(data, options)
    if not len(table):
        raise InputError("The file has a header but no data rows." if any(table.headers) else "The file is empty.")
    limits.check_shape(len(table), len(table.cells))
    return dataclasses.replace(table, used=dataclasses.replace(table.used, decimal=options.decimal))


def _read_text(data: bytes, options: ReadOptions) -> Table:
    text, encoding, notes = decode(data, options.encoding)
    start = _JSON.match(text)
    table = read_json(text, start.start("json"), options) if start else read_delimited(text, options)
    used = dataclasses.replace(table.used, encoding=encoding)
    return dataclasses.replace(table, notes=notes + table.notes, used=used)


def choose_points(table: Table, columns: Columns = None, *, label: str | int | None = None, name: str = "") -> Cloud:
    """The rows that have a number in each chosen column. `label` "" asks for no labels."""
    notes = list(table.notes)
    chosen = _choose_columns(table, columns, notes)
    kept = ~_footer(table, notes)
    read = list(Work().map(read_numbers, table, chosen, "Reading"))
    for column, numbers in zip(chosen, read, strict=True):
        notes += numbers.notes
        bad = kept & ~numbers.missing & ~np.isfinite(numbers.values)
        if bad.any():
            what = "infinite" if np.isinf(numbers.values[bad.argmax()]) else "not a number"
            raise InputError(f"{cell_at(table, column, int(bad.argmax()))}, which is {what}.")
    gaps = kept & np.any([numbers.missing for numbers in read], axis=0)
    if gaps.any():
        skipped = np.flatnonzero(gaps) + 1
        rows = "1 row" if len(skipped) == 1 else f"{len(skipped):,} rows"
        notes.append(f"Skipped {rows} with a missing value: {listed(skipped.tolist(), 50)}.")
    indices = np.flatnonzero(kept & ~gaps)
    if not len(indices):
        raise InputError(f"No row has a number in all of {listed([table.names[k] for k in chosen])}.")
    points = np.column_stack([numbers.values for numbers in read])
    points = points if len(indices) == len(points) else points[indices]
    labels = _labels(table, label, chosen, indices)
    return Cloud(points, [table.names[k] for k in chosen], indices + 1, labels, notes, name, table)


def _choose_columns(table: Table, columns: Columns, notes: list[str]) -> list[int]:
    if isinstance(columns, str):
        columns = [columns] if columns in table.names else columns.split(",")
    if columns is None:
        columns = table.named("number")
        if not columns:
            first = next((k for k, kind in enumerate(table.kinds) if kind == "text"), 0)
            raise InputError(f"No column holds numbers: r{cell_at(table, first, 0)[1:]}.")
        if ids := table.named("count", "id"):
            notes.append(f"Left out {listed([repr(name) for name in ids])}, taken for a row number or an ID.")
        if texts := table.named("text"):
            notes.append(f"Left out {listed([repr(name) for name in texts])}: text, not numbers.")
    chosen = [table.find(column) for column in columns]
    if not chosen or len(set(chosen)) < len(chosen):
        raise InputError("Choose at least one column, and each only once.")
    return chosen


def _footer(table: Table, notes: list[str]) -> Mask:
    """The last rows, if they are a remark or a total and not data."""
    footer = np.zeros(len(table), bool)
    for index in range(len(table) - 1, max(len(table) - 10, 2), -1):
        cells = [str(column[index].as_py() or "").strip() for column in table.cells[:50]]
        filled = [cell for cell in cells if cell]
        remark = len(cells) > 1 and filled == cells[:1] and " " in cells[0] and not is_number(cells[0])
        if not filled or not (remark or _SUMMARY.fullmatch(filled[0])):
            break
        footer[index] = True
        notes.append(f"Skipped row {index + 1}, '{filled[0][:60]}', taken for a footer.")
    return footer


def default_label(table: Table) -> str:
    return next(iter(table.named("text") + table.named("id")), NO_LABEL)


def _labels(table: Table, label: str | int | None, chosen: list[int], indices: np.ndarray) -> list[str] | None:
    wanted = default_label(table) if label is None else label
    if wanted == NO_LABEL or (label is None and table.find(wanted) in chosen):
        return None
    text = table.text(table.find(wanted))
    return text if len(indices) == len(text) else [text[i] for i in indices]
