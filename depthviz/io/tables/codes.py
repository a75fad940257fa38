"""The codes for a missing value that a user names: for all columns, as in -999, or for one, as in glucose=0."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import TYPED, is_numeric_type, read_both_ways, trimmed
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import counted, listed, shortened

Codes = Sequence[str | float] | str | float | Mapping[str, Any] | None
_NUMBER = re.compile(f"{TYPED}|[-+]?(?i:inf)")


class NamedCode(NamedTuple):
    text: str
    column: int | None  # None for all columns

    def hits(self, table: Table, column: int, values: Floats) -> Mask:
        if self.column not in (None, column):
            return np.zeros(len(table), bool)
        is_hit = np.zeros(len(table), bool)
        if not is_numeric_type(table.cells[column]):
            is_hit |= trimmed(table.cells[column]).to_numpy(zero_copy_only=False) == self.text
        return is_hit | (values == self.value)

    @property
    def value(self) -> float:
        """The code as a number; NaN if it is a word."""
        return float(self.text.replace(",", ".")) if _NUMBER.fullmatch(self.text) else np.nan

    def shown(self, table: Table) -> str:
        return (
            shortened(self.text) if self.column is None else f"{shortened(self.text)} in '{table.names[self.column]}'"
        )


def named_codes(table: Table, missing: Codes) -> list[NamedCode]:
    if missing is None:
        return []
    if isinstance(missing, Mapping):
        return [NamedCode(text, table.find(name)) for name, codes in missing.items() for text in _texts(table, codes)]
    return list(dict.fromkeys(_code(table, text) for text in _texts(table, missing)))


def hit_note(table: Table, counts: Mapping[NamedCode, int]) -> str:
    hits = [f"{code.shown(table)} ({counted(count, 'cell')})" for code, count in counts.items()]
    return f"Taken as missing: {listed(hits, 20)}."


def _texts(table: Table, given: Any) -> list[str]:
    parts = _split(table, given) if isinstance(given, str) else np.atleast_1d(np.array(given, object)).tolist()
    return [str(part).strip() for part in parts if str(part).strip()]


def _code(table: Table, text: str) -> NamedCode:
    name, _, value = text.rpartition("=")
    if not name.strip():
        return NamedCode(text, None)
    if not value.strip():
        raise InputError(f"'{shortened(text)}' names no code: write it as COLUMN=CODE.")
    return NamedCode(value.strip(), table.find(name))


def _split(table: Table, text: str) -> list[str]:
    """Split a list of codes at semicolons, and at commas other than a decimal one or one in a column's name."""
    codes = []
    for part in text.split(";"):
        pieces = part.split(",")
        while pieces:
            length = _pieces_in_code(table, pieces)
            codes.append(",".join(pieces[:length]))
            pieces = pieces[length:]
    return codes


def _pieces_in_code(table: Table, pieces: list[str]) -> int:
    rest = ",".join(pieces).lstrip()
    length = 1 + max((name.count(",") for name in table.names if rest.startswith(f"{name}=")), default=0)
    whole = pieces[length - 1].rpartition("=")[2].strip()
    fraction = pieces[length].rstrip() if length < len(pieces) else ""
    if re.fullmatch(r"[-+]?\d+", whole) and fraction.isdecimal() and _is_one_number(table, whole, fraction):
        return length + 1
    return length


def _is_one_number(table: Table, whole: str, fraction: str) -> bool:
    """Whether -99,9 is one code. It is in a table of decimal commas, unless only its two parts are cells there."""
    written = [cells for cells, kind in zip(table.cells, table.kinds, strict=True) if kind == "number"]
    written = [cells for cells in written if not is_numeric_type(cells)]

    def occurs(text: str) -> bool:
        value = float(text.replace(",", "."))
        return any((read_both_ways(cells).comma == value).any() for cells in written)

    if table.decimal != ",":
        return False
    return occurs(f"{whole},{fraction}") or not (occurs(whole) and occurs(fraction))
