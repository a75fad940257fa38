"""One object of a decisions file, whose values are checked as they are taken out."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from depthviz.cleaning.targets import Rows, Target, Where
from depthviz.io.tables.table import cell_text
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import encodable, shortened

_LARGEST: Any = 1.7e308  # about the largest double
_NEEDED: Any = object()
_MOST_WHOLE = 2**53  # past which JSON's readers disagree about whole numbers


class Fields:
    """A JSON object whose keys are checked as they are taken. `what` names it in messages, as "step 3" does."""

    def __init__(self, given: Any, what: str, *, version: int) -> None:
        if not isinstance(given, Mapping):
            raise InputError(f"{what} must be an object")
        self.what = what
        self.version = version
        self._left = dict(given)

    def has(self, key: str) -> bool:
        return key in self._left

    def take(self, key: str, default: Any = _NEEDED) -> Any:
        if key not in self._left and default is _NEEDED:
            raise InputError(f'{self.what} lacks "{key}"')
        return self._left.pop(key, default)

    def check_nothing_is_left(self) -> None:
        for key in self._left:
            raise InputError(f'{self.what} has the unknown key "{shortened(str(key))}"')

    def wrong(self, key: str, should_be: str) -> InputError:
        return InputError(f"the {key} of {self.what} must be {should_be}")

    def text(self, key: str, default: Any = _NEEDED) -> Any:
        if not self.has(key):
            return self.take(key, default)
        if not isinstance(value := self.take(key), str):
            raise self.wrong(key, "text")
        return encodable(value)

    def texts(self, key: str) -> tuple[str, ...]:
        values = self.take(key)
        if not isinstance(values, list | tuple) or not values or not all(isinstance(value, str) for value in values):
            raise self.wrong(key, "a list of names")
        return tuple(map(encodable, values))

    def truth(self, key: str, default: bool | None) -> Any:
        if (value := self.take(key, default)) is not default and not isinstance(value, bool):
            raise self.wrong(key, "true or false")
        return value

    def number(self, key: str, *, may_be_null: bool = False) -> float:
        """A finite number; NaN for null. A whole number that is too long for a double stays whole."""
        value = self.take(key)
        if value is None and may_be_null:
            return math.nan
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or not -_LARGEST < value < _LARGEST:
            raise self.wrong(key, f"a finite number{' or null' if may_be_null else ''}")
        if isinstance(value, int | np.integer) and abs(int(value)) >= _MOST_WHOLE:
            return int(value)
        return float(value)

    def _whole_numbers(self, key: str, values: Any, *, low: int) -> Ints:
        values = values.tolist() if isinstance(values, np.ndarray) else values
        if not isinstance(values, list | tuple | range) or not all(_is_whole(value, low) for value in values):
            raise self.wrong(key, f"whole numbers from {low}")
        return np.array(values, np.int64)

    def row_numbers(self, key: str) -> Ints:
        return self._whole_numbers(key, self.take(key), low=1)

    def target(self) -> Target:
        if self.has("where"):
            return self._where()
        rows = self._whole_numbers("rows", [self.take("row")] if self.has("row") else self.take("rows"), low=1)
        version = self.take("version", min(self.version, 2))
        if version not in (1, 2):
            raise self.wrong("version", "1 or 2")
        key = "marks" if self.has("marks") else "checksums"
        checksums = self._whole_numbers(key, self.take(key), low=0) if self.has(key) else None
        if checksums is not None and len(checksums) != len(rows):
            raise self.wrong(key, "as many as its rows")
        return Rows(rows, checksums, 1 if key == "marks" else version)

    def _where(self) -> Where:
        given = self.take("where")
        if self.has("row") or self.has("rows"):
            raise InputError(f'{self.what} must have "rows" or "where", and not both')
        is_sound = isinstance(given, Mapping) and all(type(typed) in (str, int, float) for typed in given.values())
        if not is_sound or not given:
            raise self.wrong("where", 'a condition for each of some columns, such as {"age": ">120"}')
        return Where({encodable(str(name)): _condition_text(typed) for name, typed in given.items()})


def _is_whole(value: Any, low: int) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and low <= int(value) < _MOST_WHOLE


def _condition_text(typed: str | float) -> str:
    """A condition as text. A number is spelt so that no table can take its point for a mark of thousands."""
    return encodable(typed) if isinstance(typed, str) else cell_text(typed)
