"""Turn what a caller passed into clean values, or say in one sentence what is wrong with it."""

import math
import numbers
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.widening import widened

T = TypeVar("T")

_HUGE = 1e301  # ten million such values still have a finite sum


class InputError(ValueError):
    """Bad input. The message is one sentence that a page or a terminal can show as it is.

    It is a `ValueError`.

    Examples
    --------
    >>> import depthviz as dv
    >>> try:
    ...     dv.depth([[0, 0], [1, 1]])
    ... except dv.InputError as error:
    ...     print(error)
    Too few points: 2D needs at least 3, and there are 2.
    """


def as_points(points: Any, name: str = "points", *, missing: bool = False) -> Floats:
    """A private (n, d) array of finite doubles. A flat sequence is n points on a line.

    With `missing`, a cell that is NaN, None, masked or pandas' NA becomes NaN instead of an error.
    """
    if missing:
        points = _with_nan_for_missing(points)
    if np.ma.is_masked(points):
        raise InputError(f"The {name} hold masked values: remove those rows first.")
    labels = column_labels(points)
    for label, kind in zip(labels, getattr(points, "dtypes", ()), strict=False) if labels else ():
        if re.match("(?i)date|time|duration|period", str(kind)):
            raise InputError(
                f"The column '{label}' of the {name} holds dates or times: drop it, or convert it to numbers."
            )
    try:
        raw = np.asarray(points)
    except ValueError:
        raise InputError(f"The rows of the {name} do not all have the same length.") from None
    if raw.ndim == 1:
        raw = raw[:, None]
    if raw.ndim != 2 or raw.shape[1] == 0:
        raise InputError(f"The {name} must be a table of n rows and d columns, not of shape {raw.shape}.")
    if raw.dtype.kind not in "fiub":
        _refuse_non_numbers(raw, name)
    try:
        array = _doubles(points, raw)
    except OverflowError:
        raise InputError(f"The {name} hold a number beyond 1.8e308, the largest double.") from None
    is_bad = np.isinf(array) if missing else ~np.isfinite(array)
    if is_bad.any():
        row, column = np.argwhere(is_bad)[0]
        what = "missing (NaN)" if np.isnan(array[row, column]) else "infinite"
        raise InputError(f"Row {row + 1}, column {column + 1} of the {name} is {what}.")
    if (np.abs(array) >= 2**53).any():
        _refuse_rounded(points, array, name)
    return array


def _with_nan_for_missing(points: Any) -> Any:
    if np.ma.is_masked(points):
        return points.astype(float).filled(np.nan)
    if hasattr(points, "iloc"):
        is_nullable = any(not isinstance(kind, np.dtype) or kind.kind == "O" for kind in np.atleast_1d(points.dtypes))
        return (
            points.astype(object).where(points.notna(), np.nan)
            if is_nullable and points.isna().values.any()
            else points
        )
    if isinstance(points, list | tuple):
        return [_with_nan_for_missing(part) for part in points]
    return np.nan if points is None else points


def _columns(points: Any) -> list[np.ndarray] | None:
    """A DataFrame's columns, each in its own type."""
    return (
        [np.asarray(column) for _, column in points.items()] if hasattr(points, "iloc") and points.ndim == 2 else None
    )


def _doubles(points: Any, raw: np.ndarray) -> Floats:
    columns = _columns(points)
    return np.column_stack([widened(column) for column in columns]) if columns else widened(raw)


def _refuse_rounded(points: Any, array: Floats, name: str) -> None:
    """Whole numbers past 2**53, such as nanosecond times, would tie without a word."""
    given = _columns(points) or np.asarray(points, dtype=object).reshape(array.shape).T
    for column, values in enumerate(given):
        for row in np.flatnonzero(np.abs(array[:, column]) >= 2**53):
            if isinstance(values[row], numbers.Integral) and int(values[row]) != int(array[row, column]):
                raise InputError(
                    f"Row {row + 1}, column {column + 1} of the {name} is {values[row]}, which a double cannot hold: "
                    "subtract a common offset from the column, or convert it to float to accept the rounding."
                )


def _refuse_non_numbers(raw: np.ndarray, name: str) -> None:
    cells = [(at, value) for at, value in np.ndenumerate(raw) if not _is_number(value)]
    # One text cell turns a whole list into strings; name that cell, not its numeric neighbours.
    cells.sort(key=lambda cell: str(cell[1]).lstrip("+-").replace(".", "", 1).isdigit())
    if cells:
        (row, column), value = cells[0]
        raise InputError(f"Row {row + 1}, column {column + 1} of the {name} is '{value}', not a number.")


def _is_number(value: object) -> bool:
    if isinstance(value, np.timedelta64):
        return False
    return isinstance(value, numbers.Real) or (
        isinstance(value, numbers.Number) and not isinstance(value, numbers.Complex)
    )


def column_labels(points: Any) -> list[Any] | None:
    """The labels of a DataFrame's or a Cloud's columns."""
    return list(points.columns) if hasattr(points, "columns") else None


def as_queries(rows: Any, labels: list[Any] | None, d: int, name: str, *, missing: bool = False) -> Floats:
    """Rows of d coordinates, or one such row. If they have the points' own labels, they are matched by label."""
    queries = as_points([rows] if np.isscalar(rows) else rows, name, missing=missing)
    if np.ndim(rows) == 1 and len(queries) in (0, d):
        queries = queries.reshape(-1, d)
    if queries.shape[1] != d:
        raise InputError(f"The {name} have {queries.shape[1]} coordinates each, but the points have {d}.")
    theirs = list(rows.index) if hasattr(rows, "iloc") and rows.ndim == 1 else column_labels(rows)
    if labels and theirs and len(set(labels)) == len(theirs) == d and set(theirs) == set(labels):
        return np.ascontiguousarray(queries[:, [theirs.index(label) for label in labels]])
    return queries


def as_groups(groups: Any, n: int) -> dict[Hashable, Ints]:
    """Each label's rows, in order of first appearance."""
    labels = np.asarray(groups, dtype=object)
    if labels.shape != (n,):
        raise InputError(f"groups must hold one label for each of the {n:,} rows, not {labels.size:,}.")
    members: dict[Hashable, list[int]] = {}
    for row, label in enumerate(labels.tolist()):
        members.setdefault(label, []).append(row)
    for label, rows in members.items():
        if label is None or str(label) in ("nan", "NaT", "<NA>") and not isinstance(label, str):
            raise InputError(f"The group of row {rows[0] + 1} is missing: give it a label, or leave the row out.")
    return {label: np.array(rows) for label, rows in members.items()}


def enough_points(points: Floats, needed: int) -> None:
    n, d = points.shape
    if n < needed:
        raise InputError(f"Too few points: {d}D needs at least {needed}, and there are {n}.")


def number(value: Any, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite number within [low, high]."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if not low <= float(value) <= high:
        limits = f"at least {low:,}" if high == math.inf else f"between {low:,} and {high:,}"
        raise InputError(f"{name} must be {limits}, not {value}.")
    return float(value)


def whole(value: Any, name: str, low: int, high: float = math.inf) -> int:
    if number(value, name, low, high) % 1:
        raise InputError(f"{name} must be a whole number, not {value}.")
    return int(value)


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, numbers.Real | np.bool_) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {value!r}. To give a tolerance, write epsilon=.")
    return bool(value)


def probability(value: Any, name: str = "δ (delta)") -> float:
    if not 0 < number(value, name) < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value}.")
    return float(value)


def choice(table: Mapping[str, T], key: Any, name: str) -> T:
    if not isinstance(key, str) or key not in table:
        raise InputError(f"Unknown {name} {key!r}: choose from {', '.join(table)}.")
    return table[key]


def not_huge(points: Floats, names: Sequence[str] = ()) -> None:
    """Refuse values so near the largest double that their sums and distances would overflow."""
    for row, column in np.argwhere(np.abs(points) > _HUGE)[:1]:
        where = f"'{names[column]}'" if names else f"Column {column + 1}"
        raise InputError(
            f"{where} holds {points[row, column]:.3g}, which is too near the largest number, 1.8e308, to compute with: "
            "rescale it, or take it as a code for a missing value."
        )
