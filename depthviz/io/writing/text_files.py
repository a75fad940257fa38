"""A table as delimited text. Its text is never run as a formula."""

import itertools
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from depthviz.io.tables.table import Table, python_values
from depthviz.io.text.numbers import is_number, is_numeric_type, matches


def _guard(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would run as a formula.

    One that splits at semicolons or tabs starts a new cell there, whatever the quotes.
    """
    if re.match(r"\s*=", cell) or (re.match(r"\s*[-+@]|[\t\r]", cell) and not is_number(cell)):
        cell = f"'{cell}"
    return re.sub(r"""([;\t][ "]*)(?=[=@]|[-+](?![0-9.,]*(;|$)))""", r"\1'", cell)


def to_csv(table: Table, *, delimiter: str = ",", decimal: str = ".", guarded: bool = True) -> str:
    """A table as delimited text. `decimal` is the mark for the cells that are numbers, and not text already."""

    def written(cells: pa.Array) -> list[str]:
        values = [_as_text(value) for value in python_values(cells)]
        if is_numeric_type(cells) and decimal != ".":
            values = [_quoted(value.replace(".", decimal), delimiter) for value in values]
        if pa.types.is_temporal(cells.type):
            values = [_quoted(value, delimiter) for value in values]
        if pa.types.is_string(cells.type):
            unusual = matches(cells.fill_null(""), rf"[^\w.-]|\x{{{ord(delimiter):x}}}|^-.*[^0-9.]")
            for index in np.flatnonzero(unusual):
                values[index] = _quoted(_guard(values[index]) if guarded else values[index], delimiter)
        return [value or "NaN" for value in values] if delimiter == " " else values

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
