"""A file's table as it was saved: every column and data row, before any is chosen."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa

from depthviz.io.text.numbers import is_missing, is_number, is_numeric_type, matches, plain_numbers, trimmed
from depthviz.support.checks import InputError
from depthviz.support.wording import listed

_SAMPLE = 400  # cells that decide what kind of column it is
_ID_NAME = re.compile(
    r"(?i:(.*[ _.-])?id|id[ _.-].*|index|idx|row|row[ _.]?(names?|number|num|no)|no\.?|nr\.?|#|unnamed: ?\d+"
    r"|__index_level_\d+__|\.\.\.1)|.*[a-z](ID|Id)"
)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Overrides for what the reader would otherwise guess."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int | None = None  # lines above the table


@dataclass(frozen=True, eq=False)
class Table:
    headers: list[str]  # as typed; "" where there is none
    cells: list[pa.Array]  # text as typed, or typed values from a format that has them
    notes: list[str] = field(default_factory=list)
    used: ReadOptions = field(default_factory=ReadOptions)  # as given or guessed
    sheets: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.cells[0]) if self.cells else 0

    @cached_property
    def names(self) -> list[str]:
        """The headers, trimmed and made distinct."""
        names, seen = [], Counter[str]()
        for number, header in enumerate(self.headers, 1):
            name = base = " ".join(header.split()) or f"column {number}"
            while seen[name]:
                seen[base] += 1
                name = f"{base} ({seen[base]})"
            seen[name] += 1
            names.append(name)
        return names

    @cached_property
    def kinds(self) -> list[str]:
        """For each column: number, text, empty, id, or count (a plain row number)."""
        kinds = [_kind(cells) for cells in self.cells]
        leftmost = next((k for k, kind in enumerate(kinds) if kind != "empty"), 0)
        for k, kind in enumerate(kinds):
            if kind == "number":
                kinds[k] = self._role(k, k == leftmost, kinds.count("number") - 1)
        return kinds

    def _role(self, k: int, leftmost: bool, other_numbers: int) -> str:
        header = self.headers[k].strip()
        named = bool(_ID_NAME.fullmatch(header))
        padded = matches(trimmed(self.cells[k][:_SAMPLE]), "^0[0-9]+$").any()
        if not other_numbers or not (leftmost or named or padded):
            return "number"
        if not matches(trimmed(self.cells[k][:_SAMPLE]), r"^[0-9]*(\.0)?$").all():
            return "number"
        values = plain_numbers(self.cells[k])
        counts = values is not None and values[0] in (0, 1) and bool((np.diff(values) == 1).all())
        unnamed = leftmost and not header and any(self.headers)
        if counts and (named or unnamed or (other_numbers >= 2 and len(self) > 3)):
            return "count"
        return "id" if named or unnamed or padded else "number"

    def named(self, *kinds: str) -> list[str]:
        return [name for name, kind in zip(self.names, self.kinds, strict=True) if kind in kinds]

    def find(self, wanted: str | int) -> int:
        """A column by name, in any letter case; by its number from 1, as text; or by its index."""
        if isinstance(wanted, int | np.integer):
            found = [int(wanted)] if 0 <= wanted < len(self.names) else []
        else:
            name = " ".join(str(wanted).split())
            found = (
                [k for k, own in enumerate(self.names) if own == name]
                or [k for k, own in enumerate(self.names) if own.casefold() == name.casefold()]
                or [k for k in range(len(self.names)) if str(k + 1) == name]
            )
        if len(found) != 1:
            problem = "More than one column is called" if found else "There is no column"
            raise InputError(f"{problem} '{wanted}': the columns are {listed(self.names, 20)}.")
        return found[0]

    def text(self, column: int) -> list[str]:
        return trimmed(self.cells[column]).to_pylist()


def _kind(cells: pa.Array) -> str:
    if is_numeric_type(cells):
        return "number" if cells.null_count < len(cells) else "empty"
    sample = [cell for cell in trimmed(cells.take(_spread(len(cells)))).to_pylist() if not is_missing(cell)]
    if not sample:
        sample = [cell for cell in trimmed(cells).unique()[:_SAMPLE].to_pylist() if not is_missing(cell)]
    if not sample:
        return "empty"
    return "number" if 2 * sum(map(is_number, sample)) >= len(sample) else "text"


def _spread(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, _SAMPLE)).astype(np.int64)


def typed_column(values: Sequence[object]) -> pa.Array:
    """Cells from a format that knows numbers from text. A mixed column becomes text that reads back the same."""
    if all(type(value) in (int, float) or value is None or value == "" for value in values):
        numbers = [None if value == "" else value for value in values]
        try:
            return pa.array(numbers, None if any(value is not None for value in numbers) else pa.float64())
        except (OverflowError, pa.ArrowException):
            pass
    return pa.array([cell_text(value) for value in values], pa.string())


def cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 could be read as 1234
    return "" if value is None else str(value).encode(errors="replace").decode()
