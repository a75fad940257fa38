"""A user's table with results added, or with rows dropped, as a file. Their text is never run as a formula."""

import itertools
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.io.cloud import Cloud
from depthviz.io.tables.table import Table
from depthviz.io.text.delimited import DELIMITERS
from depthviz.io.text.numbers import is_number, matches, plain_numbers
from depthviz.io.writing.typed_files import to_excel, to_parquet
from depthviz.support.arrays import Array, Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import joined

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".out", "")
_TYPED_SUFFIXES = (".xlsx", ".parquet")


def with_results(cloud: Cloud, results: Mapping[str, Array]) -> Table:
    """The cloud's whole table and one column a result, empty in the rows that were skipped."""
    table = cloud.table
    taken = {name.casefold() for name in table.names}
    headers = list(table.headers if any(table.headers) else table.names)
    for name in results:
        while name.casefold() in taken:
            name += "_depthviz"
        headers.append(name)
    return Table(headers, [*table.cells, *map(cloud.by_row, results.values())], used=table.used)


def kept_file(cloud: Cloud, dropped: Ints, suffix: str) -> bytes:
    """The cloud's table without some of its points. Every other row and cell stays as it was."""
    table = cloud.table
    kept = np.ones(len(table), bool)
    kept[cloud.rows[dropped] - 1] = False
    check_kept_suffix(table, suffix)
    if table.native and suffix in table.native.suffixes:
        return table.native.write(kept, suffix)
    cells = [column.filter(kept) for column in table.cells]
    part = Table(table.headers, cells, used=table.used, declared=table.declared)
    if suffix in _TYPED_SUFFIXES:
        return table_file(part, suffix)
    # Text that was plain text stays as it was. Text from a workbook must not turn into a formula on the way.
    text = to_csv(part, delimiter=_kept_delimiter(cloud, suffix), guarded=table.used.delimiter is None)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _kept_delimiter(cloud: Cloud, suffix: str) -> str:
    name = cloud.table.used.delimiter or ""
    original = DELIMITERS.get(name, name)
    if original == DELIMITERS["none"]:
        return ";"  # one column, which may have decimal commas
    if original and cloud.name.lower().endswith(suffix):
        return original
    if suffix == ".csv":
        return original if original in (";", "|") else ","
    return {".tsv": "\t", ".xyz": " "}.get(suffix, original or ",")


def usual_kept_suffix(cloud: Cloud) -> str:
    """The file's own format if we can write it, and CSV for any other table."""
    native = cloud.table.native.suffixes if cloud.table.native else ()
    original = Path(cloud.name).suffix.lower()
    if original in (*native, *_TYPED_SUFFIXES):
        return original
    return native[0] if native else ".csv"


def kept_notes(table: Table, suffix: str) -> list[str]:
    """What the file holds that its kept rows will not."""
    if table.native and suffix in table.native.suffixes:
        return [table.native.note] if table.native.note else []
    return [f"The kept rows are written without {joined(table.extras)}."] if table.extras else []


def check_kept_suffix(table: Table, suffix: str) -> None:
    native = table.native.suffixes if table.native else ()
    possible = dict.fromkeys((*native, ".csv", ".tsv", ".txt", ".xyz", *_TYPED_SUFFIXES))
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
    return to_csv(table, delimiter="\t" if suffix == ".tsv" else ",").encode("utf-8-sig")


def _guard(cell: str) -> str:
    """Spreadsheets show a cell as text if it starts with an apostrophe.

    One that splits at semicolons or tabs starts a new cell there, whatever the quotes.
    """
    if re.match(r"\s*=", cell) or (re.match(r"\s*[-+@]|[\t\r]", cell) and not is_number(cell)):
        cell = f"'{cell}"
    return re.sub(r"""([;\t][ "]*)(?=[=@]|[-+](?![0-9.,]*(;|$)))""", r"\1'", cell)


def to_csv(table: Table, *, delimiter: str = ",", guarded: bool = True) -> str:
    def written(cells: pa.Array) -> list[str]:
        values = [_as_text(value) for value in _values(cells)]
        if pa.types.is_string(cells.type):
            unusual = matches(cells.fill_null(""), rf"[^\w.-]|\x{{{ord(delimiter):x}}}|^-.*[^0-9.]")
            for index in np.flatnonzero(unusual):
                values[index] = _quoted(_guard(values[index]) if guarded else values[index], delimiter)
        return values

    header = [written(pa.array(table.headers, pa.string()))] if any(table.headers) else []
    rows = itertools.chain(header, zip(*map(written, table.cells), strict=True))
    return "".join((delimiter.join(row) or '""') + "\n" for row in rows)


def _values(cells: pa.Array) -> list[Any]:
    if pa.types.is_floating(cells.type) and cells.type != pa.float64():
        cells = pa.array(plain_numbers(cells), from_pandas=True)  # a single-precision 0.1 stays 0.1
    return cells.to_pylist()


def _as_text(value: object) -> str:
    return "" if value is None else str(value)


def _quoted(cell: str, delimiter: str) -> str:
    return '"{}"'.format(cell.replace('"', '""')) if delimiter in cell or re.search('[";\t\r\n]', cell) else cell


def columns_to_csv(columns: Mapping[str, Any]) -> str:
    return to_csv(Table(list(columns), [pa.array(values) for values in columns.values()]))
