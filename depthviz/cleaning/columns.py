"""Any column as one number a row, so that it can be compared, sorted and drawn: numbers, dates or categories."""

import warnings
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.columns import read_numbers
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import matches, trimmed
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError

_GLANCE = 100  # values
_DATE = r"^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]|[0-9]{4}-?[0-9]{2}|.*[A-Za-z]{3}.*[0-9]{4}|[0-9]+-[A-Za-z]{3}-[0-9])"
_MOSTLY = 0.9  # of a column's values must be dates for it to be one of dates; a judgement, as for slips in numbers


@dataclass(frozen=True, eq=False)
class Column:
    """A date is in milliseconds since 1970, and a category is a position in `levels`. NaN is no value."""

    name: str
    values: Floats = field(repr=False)
    kind: Literal["number", "log", "date", "category"] = "number"
    levels: pa.Array | None = None
    is_day_first: bool = False  # whether its dates are written as in 31/12/2024


def read_column(table: Table, index: int) -> Column:
    """Read one of a table's columns. Whatever does not read as numbers or dates is a category."""
    name = table.names[index]
    numbers = _numbers(table, index)
    if numbers is not None and table.holds_numbers(index):
        return Column(name, numbers)
    coded = trimmed(table.cells[index]).dictionary_encode()
    codes = coded.indices.to_numpy()
    may_be_dates = matches(coded.dictionary[:_GLANCE], _DATE).mean() > 0.5
    is_in_data = np.bincount(codes[table.is_data], minlength=len(coded.dictionary)) > 0
    if may_be_dates and (dates := _dates(pc.if_else(is_in_data, coded.dictionary, "").to_pylist())):
        return Column(name, dates[0][codes], "date", is_day_first=dates[1])
    if numbers is not None:
        return Column(name, numbers)  # a part of a date, such as the month
    order = pc.sort_indices(coded.dictionary).to_numpy()
    return Column(name, np.argsort(order)[codes].astype(float), "category", coded.dictionary.take(order))


def _numbers(table: Table, index: int) -> Floats | None:
    if table.kinds[index] == "text" or pa.types.is_boolean(table.cells[index].type):
        return None
    try:
        values = read_numbers(table, index, strict=False).with_missing
    except InputError:
        return None
    values = np.where(np.isinf(values), np.nan, values)
    return None if np.isnan(values).all() and table.kinds[index] != "empty" else values


def _dates(texts: list[str]) -> tuple[Floats, bool] | None:
    """The times, and whether the day comes first: whichever reads more of them, and then makes the smaller steps."""
    readings = [(milliseconds(texts, day_first=day_first), day_first) for day_first in (False, True)]
    best = min(readings, key=lambda own: (np.isnan(own[0]).sum(), np.nansum(np.abs(np.diff(own[0])))))
    return best if np.isfinite(best[0]).sum() >= _MOSTLY * sum(map(bool, texts)) else None


def milliseconds(texts: list[str], *, day_first: bool) -> Floats:
    """Read dates. After a year that stands first, the month always comes before the day."""
    import pandas as pd

    is_iso = any(text[:4].isdigit() and text[4:5] == "-" for text in texts[:_GLANCE])
    day_first = day_first and not any(text[:4].isdigit() for text in texts[:_GLANCE])
    with warnings.catch_warnings(action="ignore"):  # pandas warns whenever it has to guess
        times = pd.to_datetime(
            texts, errors="coerce", utc=True, dayfirst=day_first, format="ISO8601" if is_iso else None
        )
    return np.where(times.isna(), np.nan, times.as_unit("ms").asi8)
