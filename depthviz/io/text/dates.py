"""Dates and times as people write them. A time is taken as it is written, whatever its offset from UTC."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.support.arrays import Array, Floats

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2}(?:\.[0-9]+)?))? ?(?P<half>[ap]m)?"
_OFFSET = r"(?P<offset>z|utc|gmt|[-+][0-9]{2}(?::?[0-9]{2})?)"
_PARTS = f"^{_WEEKDAY}(?P<day>.*?)(?:(?:t|,? +){_CLOCK} ?{_OFFSET}?)?$"
_DIGITS = "((?:19|20)[0-9]{2})([01][0-9])"
# Each turns some spellings into the one that the formats below have.
_TIDY = [
    (f"^{_DIGITS}([0-3][0-9])t?([0-2][0-9])([0-5][0-9])([0-5][0-9])", r"\1-\2-\3 \4:\5:\6"),
    (f"^{_DIGITS}([0-3][0-9])t?([0-2][0-9])([0-5][0-9])$", r"\1-\2-\3 \4:\5"),
    (f"^{_DIGITS}([0-3][0-9])([0-2][0-9])$", r"\1-\2-\3 \4:00"),
    (f"^{_DIGITS}([0-3][0-9])($|[t ])", r"\1-\2-\3\4"),
    (f"^{_DIGITS}$", r"\1-\2"),
]
_TIDY_DAY = [
    ("([0-9])(st|nd|rd|th)", r"\1"),
    ("-?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*", r"-\1-"),
    ("[-/., ]+", "-"),
    ("^-|-$", ""),
]
# The formats that have one reading, by the period that they stand for.
_FORMATS = {"%Y-%m-%d": "D", "%d-%b-%Y": "D", "%d-%b-%y": "D", "%b-%d-%Y": "D", "%Y-%b-%d": "D"}
_FORMATS |= {"%Y-%m": "M", "%b-%Y": "M", "%m-%Y": "M", "%Y": "Y"}
_IN_ORDER = {"day first": ("%d-%m-%Y", "%d-%m-%y"), "month first": ("%m-%d-%Y", "%m-%d-%y")}
ORDERS = tuple(_IN_ORDER)


class Times(NamedTuple):
    """Cells read as times, in milliseconds since 1970. NaN where a cell is none."""

    first: Floats
    last: Floats  # of the day, the month or the year, where a cell says no more than that
    offsets: Array  # from UTC, as in "+0200"; empty where a cell has none


def read_times(cells: pa.Array, order: str) -> Times:
    """Read cells as dates or times. `order` is one of ORDERS, and settles a date such as 01/04/2024."""
    parts = pc.extract_regex(_replaced(pc.utf8_lower(cells), _TIDY), _PARTS)
    day, hour, minute, second, half, offset = (pc.fill_null(part, "") for part in parts.flatten())
    days = day.dictionary_encode()
    first, last = (ends[days.indices.to_numpy()] for ends in _periods(_replaced(days.dictionary, _TIDY_DAY), order))
    hours = _number(hour)
    hours = np.where(_is(half, ""), hours, hours % 12 + 12 * _is(half, "pm"))
    first = first + np.floor(1000 * (3600 * hours + 60 * _number(minute) + _number(second)) + 0.5)
    offset = _replaced(offset, [("z|utc|gmt", "+0000"), (":", ""), ("^(.[0-9]{2})$", r"\100")])
    return Times(first, np.where(_is(hour, ""), last, first), offset.to_numpy(zero_copy_only=False))


def _periods(days: pa.Array, order: str) -> tuple[Floats, Floats]:
    """The first and the last millisecond of each day, month or year."""
    import pandas as pd

    texts = days.to_numpy(zero_copy_only=False)
    first, last = np.full((2, len(texts)), np.nan)
    for form, period in (_FORMATS | dict.fromkeys(_IN_ORDER[order], "D")).items():
        unread = np.flatnonzero(np.isnan(first))
        starts = pd.to_datetime(texts[unread], format=form, errors="coerce").to_numpy().astype(f"datetime64[{period}]")
        is_read = ~np.isnat(starts)
        first[unread[is_read]] = _milliseconds(starts[is_read])
        last[unread[is_read]] = _milliseconds(starts[is_read] + np.timedelta64(1, period)) - 1  # type: ignore[call-overload]
    return first, last


def _milliseconds(times: Array) -> Array:
    return times.astype("datetime64[ms]").astype(np.int64)


def _replaced(text: pa.Array, replacements: list[tuple[str, str]]) -> pa.Array:
    for pattern, new in replacements:
        text = pc.replace_substring_regex(text, pattern, new)
    return text


def _is(cells: pa.Array, text: str) -> Array:
    return pc.equal(cells, text).to_numpy(zero_copy_only=False)


def _number(digits: pa.Array) -> Floats:
    return pc.if_else(pc.equal(digits, ""), "0", digits).cast(pa.float64()).to_numpy()
