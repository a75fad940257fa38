"""What is typed into the table's filter: a comparison, a range, a value, or some text."""

import operator
import re

import numpy as np
import pyarrow.compute as pc

from depthviz.app.outliers.quantities import Quantity, milliseconds
from depthviz.io.text.numbers import typed_number
from depthviz.support.arrays import Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

_COMPARISONS = {"<=": operator.le, ">=": operator.ge, "!=": operator.ne, "<": operator.lt, ">": operator.gt}


def matching(quantity: Quantity, typed: str) -> Mask:
    values = quantity.values
    if quantity.levels is not None:
        return _matching_levels(quantity, typed)
    if typed.casefold() == "empty":
        return np.isnan(values)
    if ".." in typed:
        low, high = (_bound(quantity, part) for part in typed.split("..", 1))
        return (low <= values) & (values <= high)
    sign = next((sign for sign in _COMPARISONS if typed.startswith(sign)), "")
    bound = _bound(quantity, typed.removeprefix(sign or "="))
    return _COMPARISONS.get(sign, operator.eq)(values, bound) & ~np.isnan(values)


def _matching_levels(quantity: Quantity, typed: str) -> Mask:
    """Any cell that holds the text; or, after "=", that is it."""
    pattern = f"^{re.escape(typed[1:].strip())}$" if typed.startswith("=") else re.escape(typed)
    is_match = pc.match_substring_regex(quantity.levels, pattern, ignore_case=True)
    return np.isin(quantity.values, np.flatnonzero(is_match.to_numpy(zero_copy_only=False)))


def _bound(quantity: Quantity, typed: str) -> float:
    is_date = quantity.kind == "date"
    value = float(milliseconds([typed.strip()])[0]) if is_date else typed_number(typed)
    if np.isnan(value):
        examples = ">2024-05-01 or 2024-05-01..2024-06-01" if is_date else "0, <290, 1..5 or empty"
        raise InputError(f"'{shortened(typed)}' is no {'date' if is_date else 'number'}. Try {examples}.")
    return value
