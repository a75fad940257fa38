"""A user's table with results added, or with rows dropped, as a file. Their text is never run as a formula."""

import itertools
import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.cloud import Cloud
from depthviz.io.tables.choosing import in_main_table
from depthviz.io.tables.table import Edits, Table
from depthviz.io.tables.whole_table import by_row, table_of
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import is_number, matches
from depthviz.io.writing.edits import edited_text, with_edits
from depthviz.io.writing.typed_files import python_values, to_excel, to_parquet, too_long_note
from depthviz.support.arrays import Array, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, joined

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".out", "")
_KEPT_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".xyz", ".pts", ".dat", ".tab", ".asc")
_TYPED_SUFFIXES = (".xlsx", ".parquet")


def with_results(cloud: Cloud, results: Mapping[str, Array | pa.Array], *, edits: Edits | None = None) -> Table:
    """The cloud's whole table and one column a result. An array of the cloud's points is empty in the other rows."""
    table = with_edits(table_of(cloud), edits or {})
    taken = {name.casefold() for name in table.names}
    headers = list(table.headers if any(table.headers) else table.names)
    for name in results:
        while name.casefold() in taken:
            name += "_depthviz"
        headers.append(name)
    added = [values if isinstance(values, pa.Array) else by_row(cloud, values) for values in results.values()]
    return Table(headers, [*table.cells, *added], used=table.used, originals=table.originals)


def kept_file(cloud: Cloud, kept: Mask, suffix: str, *, edits: Edits | None = None) -> bytes:
    """Some rows of the cloud's table. Every cell that is not edited stays as it was."""
    check_kept_suffix(cloud, suffix)
    table = table_of(cloud)
    if table.native and suffix in table.native.suffixes:
        return table.native.write(kept, edits or {}, suffix)
    if table.lines and _copies_lines(cloud, suffix):
        return table.lines.written(kept, _edited_texts(table, edits or {}), has_counts=table.is_scan)
    part = _part(with_edits(table, edits or {}), kept & _in_main_table(cloud), _main_columns(cloud))
    if suffix in _TYPED_SUFFIXES:
        return table_file(part, suffix)
    # Text that was plain text stays as it was. Text from a workbook must not turn into a formula on the way.
    text = to_csv(part, delimiter=_kept_delimiter(cloud, suffix), guarded=table.used.delimiter is None)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _copies_lines(cloud: Cloud, suffix: str) -> bool:
    """Whether a kept file of this kind is the source's own lines."""
    lines = table_of(cloud).lines
    return lines is not None and suffix not in _TYPED_SUFFIXES and _kept_delimiter(cloud, suffix) == lines.mark


def _edited_texts(table: Table, edits: Edits) -> dict[int, dict[int, str]]:
    """The new text of each edited cell, by row and column."""
    texts: dict[int, dict[int, str]] = {}
    for column, (indices, values) in edits.items():
        old = table.cells[column].take(indices).to_pylist()
        for index, text, value in zip(indices.tolist(), old, values.tolist(), strict=True):
            texts.setdefault(index, {})[column] = edited_text(table, text, value)
    return texts


def _main_columns(cloud: Cloud) -> list[int]:
    """All columns but those of a second table, whose rows have nothing to do with the cloud's."""
    table = table_of(cloud)
    if table.coordinates or set(table.named("aside")) & set(cloud.columns):
        return list(range(len(table.names)))
    return [k for k, kind in enumerate(table.kinds) if kind != "aside"]


def _in_main_table(cloud: Cloud) -> Mask:
    table = table_of(cloud)
    return in_main_table(table, [table.find(name) for name in cloud.columns])


def _part(table: Table, kept: Mask, columns: list[int]) -> Table:
    originals = {k: table.originals[column] for k, column in enumerate(columns) if column in table.originals}
    return Table(
        [table.headers[column] for column in columns],
        [table.cells[column].filter(kept) for column in columns],
        used=table.used,
        declared={k: table.declared[column] for k, column in enumerate(columns) if column in table.declared},
        originals={k: list(itertools.compress(values, kept)) for k, values in originals.items()},
    )


def _kept_delimiter(cloud: Cloud, suffix: str) -> str:
    name = table_of(cloud).used.delimiter or ""
    original = DELIMITERS.get(name, name)
    if original == DELIMITERS["none"] or (original and suffix == _own_suffix(cloud)):
        return original
    if suffix == ".csv":
        return original if original in (";", "|") else ","
    return {".tsv": "\t", ".xyz": " ", ".pts": " "}.get(suffix, original or ",")


def _own_suffix(cloud: Cloud) -> str:
    """The ending of the source's name, inside any packing."""
    return Path(re.sub(r"\.(gz|bz2|xz|zip)$", "", cloud.name.lower())).suffix


def usual_kept_suffix(cloud: Cloud) -> str:
    """The file's own format if we can write it, and CSV for any other table."""
    table = table_of(cloud)
    native = table.native.suffixes if table.native else ()
    own = _own_suffix(cloud)
    if own in (*native, *_TYPED_SUFFIXES) or (own and table.lines):
        return own
    return native[0] if native else ".csv"


def kept_notes(cloud: Cloud, suffix: str) -> list[str]:
    """How the kept file differs from the source, besides its dropped rows and edits, and what else it holds."""
    table = table_of(cloud)
    notes = []
    is_written = np.ones(len(table), bool)
    if table.native and suffix in table.native.suffixes:
        notes.append(table.native.note)
    elif not _copies_lines(cloud, suffix):
        is_written = _in_main_table(cloud)
        extras = [*table.extras, *(["the lines above the table"] if table.used.skip else [])]
        extras += ["the row of units"] if table.former else []
        extras += ["the second table"] if len(_main_columns(cloud)) < len(table.names) else []
        notes += [f"The kept rows are written without {joined(list(dict.fromkeys(extras)))}."] if extras else []
    footer = int(np.count_nonzero(~table.is_data)) - len(table.ragged)
    if footer:
        notes.append(
            f"They end with the footer of {counted(footer, 'row')} as it was, so any total there is not updated."
        )
    if unjudged := int(np.count_nonzero(is_written & table.is_data)) + len(table.ragged) - len(cloud.rows):
        notes.append(f"They include {counted(unjudged, 'row')} with nothing to judge.")
    return [note for note in [*notes, *table_notes(table, suffix)] if note]


def table_notes(table: Table, suffix: str) -> list[str]:
    return [note] if suffix == ".xlsx" and (note := too_long_note(table)) else []


def check_kept_suffix(cloud: Cloud, suffix: str) -> None:
    table = table_of(cloud)
    native = table.native.suffixes if table.native else ()
    possible = dict.fromkeys((*native, usual_kept_suffix(cloud), *_KEPT_TEXT_SUFFIXES, *_TYPED_SUFFIXES))
    if suffix not in possible:
        raise InputError(f"The kept rows of this file cannot be written as '{suffix}': use {', '.join(possible)}.")


def check_table_suffix(suffix: str) -> None:
    if suffix not in (*_TEXT_SUFFIXES, *_TYPED_SUFFIXES):
        raise InputError(f"The table cannot be written as '{suffix}': use .csv, .tsv, .xlsx or .parquet.")


def table_file(table: Table, suffix: str) -> bytes:
    """Plain text gets a byte-order mark, without which Excel misreads anything but ASCII."""
    check_table_suffix(suffix)
    if suffix == ".xlsx":
        return to_excel(table)
    if suffix == ".parquet":
        return to_parquet(table)
    usual = ";" if table.used.delimiter == "semicolon" else ","
    decimal = table.decimal if table.used.delimiter else "."
    return to_csv(table, delimiter="\t" if suffix == ".tsv" else usual, decimal=decimal).encode("utf-8-sig")


def _guard(cell: str) -> str:
    """Spreadsheets show a cell as text if it starts with an apostrophe.

    One that splits at semicolons or tabs starts a new cell there, whatever the quotes.
    """
    if re.match(r"\s*=", cell) or (re.match(r"\s*[-+@]|[\t\r]", cell) and not is_number(cell)):
        cell = f"'{cell}"
    return re.sub(r"""([;\t][ "]*)(?=[=@]|[-+](?![0-9.,]*(;|$)))""", r"\1'", cell)


def to_csv(table: Table, *, delimiter: str = ",", decimal: str = ".", guarded: bool = True) -> str:
    """A table as delimited text. `decimal` is the mark for the cells that are numbers, and not text already."""

    def written(cells: pa.Array) -> list[str]:
        values = [_as_text(value) for value in python_values(cells)]
        if pa.types.is_floating(cells.type) and decimal != ".":
            values = [_quoted(value.replace(".", decimal), delimiter) for value in values]
        if pa.types.is_string(cells.type):
            unusual = matches(cells.fill_null(""), rf"[^\w.-]|\x{{{ord(delimiter):x}}}|^-.*[^0-9.]")
            for index in np.flatnonzero(unusual):
                values[index] = _quoted(_guard(values[index]) if guarded else values[index], delimiter)
        return values

    header = [written(pa.array(table.headers, pa.string()))] if any(table.headers) else []
    rows = itertools.chain(header, zip(*map(written, table.cells), strict=True))
    return "".join((delimiter.join(row) or '""') + "\n" for row in rows)


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def _quoted(cell: str, delimiter: str) -> str:
    return '"{}"'.format(cell.replace('"', '""')) if delimiter in cell or re.search('[";\t\r\n]', cell) else cell


def columns_to_csv(columns: Mapping[str, Any]) -> str:
    return to_csv(Table(list(columns), [pa.array(values) for values in columns.values()]))
