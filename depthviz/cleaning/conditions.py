"""Conditions on a column, as they are typed into the table's filter and stored in a step."""

import operator
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depthviz.cleaning.columns import Column, milliseconds
from depthviz.cleaning.edited_table import EditedTable
from depthviz.io.text.numbers import MISSING
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_SIGN = re.compile("(<=|>=|!=|<|>|=|)(.*)", re.DOTALL)
_EMPTY = "empty"
_DAY = 86_400_000  # milliseconds
_EXAMPLES = {"number": "0, <290, 1..5, >another column, or empty", "date": ">2024-05-01 or 2024-05-01..2024-06-01"}

Span = tuple[Floats | float, Floats | float]  # the least and the greatest value that a bound stands for


def matching(edited: EditedTable, index: int, typed: str) -> Mask:
    """The rows of data in which a column meets a condition."""
    return meets(edited.column(index), typed, edited, index) & edited.table.is_data


def meets(column: Column, typed: str, edited: EditedTable, index: int | None = None) -> Mask:
    """Whether each value meets any of the alternatives, which commas separate. `index` is that of a table's column."""
    if not typed.strip():
        raise InputError(f"The condition on '{shortened(column.name)}' is blank.")
    if column.levels is not None:
        return _meets_text(column, typed)
    reader = _BoundReader(column, edited, index)
    return np.any([_meets_one(column.values, part.strip(), reader) for part in reader.alternatives(typed)], axis=0)


class _BoundReader:
    """Reads what a column of numbers or dates is compared with: a value, or another column."""

    def __init__(self, column: Column, edited: EditedTable, index: int | None) -> None:
        self._column = column
        self._edited = edited
        self._index = index

    def alternatives(self, typed: str) -> list[str]:
        """Split at commas, but not at one within a number or a column's name."""
        if self._is_one(typed):
            return [typed]
        keeps_commas = self._edited.table.decimal == ","
        pattern = r"(?<![0-9]),|,(?![0-9])" if keeps_commas else r"(?<![0-9]),|,(?![0-9]{3}(?![0-9]))"
        return re.split(pattern, typed)

    def _is_one(self, typed: str) -> bool:
        """Whether it reads as one comparison or range. A bare 8,9 is two values, unless the table has such decimals."""
        sign, rest = _split_sign(typed)
        if not sign and ".." not in rest:
            return False
        return all(self._span(part) is not None for part in rest.split("..", 1))

    def span(self, typed: str) -> Span:
        if (span := self._span(typed)) is None:
            kind = self._column.kind
            raise InputError(f"'{shortened(typed)}' is no {kind} and no column of them. Try {_EXAMPLES[kind]}.")
        return span

    def _span(self, typed: str) -> Span | None:
        typed = typed.strip()
        if self._column.kind == "date":
            start = float(milliseconds([typed], day_first=self._column.is_day_first)[0])
            if not np.isnan(start):
                return start, start if ":" in typed else _end_of_period(start, typed)
        elif not np.isnan(value := self._edited.typed_value(self._index or 0, typed)):
            return value, value
        try:
            other = self._edited.column(self._edited.find(typed))
        except InputError:
            return None
        return (other.values, other.values) if other.kind == self._column.kind else None


def _end_of_period(start: float, typed: str) -> float:
    """The last millisecond of a day, or of a whole month or year where no more is typed."""
    unit = {1: "Y", 2: "M"}.get(len(re.findall(r"\w+", typed))) if not re.fullmatch(r"\d{5,}", typed) else None
    if unit is None:
        return start + _DAY - 1
    following = np.datetime64(int(start), "ms").astype(f"datetime64[{unit}]") + np.timedelta64(1, unit)  # type: ignore[call-overload]
    return float(following.astype("datetime64[ms]").astype(np.int64)) - 1


def _split_sign(typed: str) -> tuple[str, str]:
    sign, rest = _SIGN.fullmatch(typed.strip()).groups()  # type: ignore[union-attr]
    return sign, rest.strip()


def _meets_one(values: Floats, typed: str, reader: _BoundReader) -> Mask:
    sign, rest = _split_sign(typed)
    if rest.casefold() == _EMPTY and sign in ("", "=", "!="):
        return np.isnan(values) != (sign == "!=")
    if not sign and ".." in rest:
        first, last = rest.split("..", 1)
        return (reader.span(first)[0] <= values) & (values <= reader.span(last)[1])
    low, high = reader.span(rest)
    if sign == "!=":
        return (values < low) | (values > high)
    one_sided = {"<": (operator.lt, low), ">=": (operator.ge, low), ">": (operator.gt, high), "<=": (operator.le, high)}
    if sign in one_sided:
        compare, bound = one_sided[sign]
        return compare(values, bound)
    return (low <= values) & (values <= high)


def _meets_text(column: Column, typed: str) -> Mask:
    """Text that occurs with its commas is one alternative."""
    is_match = _matching_levels(column.levels, typed)
    if "," in typed and (not is_match.any() or (is_match.all() and _split_sign(typed)[0] == "!=")):
        is_match = np.any([_matching_levels(column.levels, part) for part in typed.split(",")], axis=0)
    if not is_match.any() and typed.strip()[0] in "<>":
        raise InputError(f"'{shortened(column.name)}' holds text, which cannot be compared by size.")
    return np.isin(column.values, np.flatnonzero(is_match))


def _matching_levels(levels: pa.Array, typed: str) -> Mask:
    """The levels that hold the text; after "=", that are it; and after "!=", that are not."""
    sign, rest = _split_sign(typed)
    if sign not in ("", "=", "!="):
        sign, rest = "", typed.strip()
    if rest.casefold() == _EMPTY and sign != "=":
        is_match = pc.is_in(pc.utf8_lower(levels), pa.array(sorted(MISSING - {"none"})))
    else:
        pattern = f"^{re.escape(rest)}$" if sign or not rest else re.escape(rest)
        is_match = pc.match_substring_regex(levels, pattern, ignore_case=True)
    return is_match.to_numpy(zero_copy_only=False) != (sign == "!=")
