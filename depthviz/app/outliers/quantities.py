"""Anything that can be an axis, a colour or a sort key: one number for each row of the table."""

import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.io.tables.columns import read_numbers
from depthviz.io.tables.table import Edit, Table
from depthviz.io.text.numbers import matches, trimmed
from depthviz.plots.on_screen import plain_view, rows_to_draw
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError

_GLANCE = 100  # values
_DATE = r"^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]|[0-9]{4}-?[0-9]{2}|.*[A-Za-z]{3}.*[0-9]{4}|[0-9]+-[A-Za-z]{3}-[0-9])"
_MOSTLY = 0.9  # of a column's values must be dates for it to get a date axis


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    values: Floats = field(repr=False)  # NaN where there is none
    kind: str = "number"  # or "date", in milliseconds since 1970; or "category", as positions in `levels`
    levels: pa.Array | None = None

    def edited(self, edit: Edit | None) -> "Quantity":
        if edit is None:
            return self
        values = self.values.copy()
        values[edit.indices] = edit.values
        return replace(self, values=values)

    @cached_property
    def logarithms(self) -> "Quantity":
        """Itself, unless every value has a logarithm."""
        if self.kind != "number" or (self.values <= 0).any():
            return self
        return replace(self, values=np.log10(self.values), kind="log")

    @cached_property
    def ends(self) -> tuple[float, float]:
        """Of what is worth showing. A sample tells which values are very far, and all the others count."""
        values = self.values[np.isfinite(self.values)]
        if not len(values):
            return 0.0, 1.0
        sample = np.r_[values[rows_to_draw(len(values))], values.min(), values.max()]
        low, high = plain_view(sample[:, None], [self.name]).ranges[:, 0].tolist()
        if low > sample[-2] or high < sample[-1]:
            width = high - low
            values = values[(values >= low - width) & (values <= high + width)]
            low, high = float(values.min()), float(values.max())
        return low, high


def column_quantity(table: Table, column: int) -> Quantity:
    """Of a column that is not judged. Whatever does not read as numbers or dates is a category."""
    name = table.names[column]
    if table.holds_numbers(column):
        try:
            values = read_numbers(table, column, strict=False).with_missing
            if not np.isnan(values).all():
                return Quantity(name, values)
        except InputError:
            pass
    coded = trimmed(table.cells[column]).dictionary_encode()
    codes = coded.indices.to_numpy()
    may_be_dates = matches(coded.dictionary[:_GLANCE], _DATE).mean() > 0.5
    if may_be_dates and (times := _times(coded.dictionary.to_pylist())) is not None:
        return Quantity(name, times[codes], "date")
    order = pc.sort_indices(coded.dictionary).to_numpy()
    return Quantity(name, np.argsort(order)[codes].astype(float), "category", coded.dictionary.take(order))


def _times(texts: list[str]) -> Floats | None:
    """Day first or month first: whichever reads more of them, and then whichever makes the smaller steps."""
    readings = [milliseconds(texts, day_first=day_first) for day_first in (False, True)]
    best = min(readings, key=lambda times: (np.isnan(times).sum(), np.nansum(np.abs(np.diff(times)))))
    return best if np.isfinite(best).sum() >= _MOSTLY * sum(map(bool, texts)) else None


def milliseconds(texts: list[str], *, day_first: bool = False) -> Floats:
    import pandas as pd

    is_iso = any(text[:4].isdigit() and text[4:5] == "-" for text in texts[:100])
    with warnings.catch_warnings(action="ignore"):  # pandas warns whenever it has to guess
        times = pd.to_datetime(
            texts, errors="coerce", utc=True, dayfirst=day_first, format="ISO8601" if is_iso else None
        )
    return np.where(times.isna(), np.nan, times.as_unit("ms").asi8)
