"""A cloud of points with the names that a person knows them by."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.files import Input
from depthviz.support.wording import Separators, coordinates, listed, shortened

_GLANCE = 1000  # labels


class SourceTable(Protocol):
    """What a cloud needs of the table that it was read from. io/tables/whole_table.py gives the rest."""

    def are_scan_coordinates(self, columns: list[str]) -> bool: ...


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points with the names that a person knows them by, as `read_points` gives them.

    It can stand wherever points are asked for, and then lends its column names.

    Attributes
    ----------
    points : ndarray of shape (n, d)
    columns : list of str
    rows : ndarray of int
        Each point's data row in its file, counted from 1.
    labels : list of str or None
    notes : list of str
        What was guessed, skipped or left out.
    logs : tuple of str
        The columns whose points are logarithms to base 10.

    Examples
    --------
    >>> import depthviz as dv
    >>> cloud = dv.read_points(b"x,y\\n0.5,1\\nNA,2\\n1.5,4")
    >>> cloud.columns, cloud.rows.tolist()
    (['x', 'y'], [1, 3])
    """

    points: Floats = field(repr=False)
    columns: list[str]
    rows: Ints = field(repr=False)
    labels: list[str] | None = field(default=None, repr=False)
    notes: list[str] = field(default_factory=list)
    name: str = ""
    source: SourceTable | None = field(default=None, repr=False)
    made_as_scan: bool = field(default=False, repr=False)  # for a cloud that no file holds
    logs: tuple[str, ...] = field(default=(), repr=False)
    unjoined: dict[str, Floats] = field(default_factory=dict, repr=False)  # joined longitudes as written, by row
    separators: dict[str, Separators] = field(default_factory=dict, repr=False)  # by column, where its file shows them
    missing: Any = field(default=None, repr=False)  # the codes that it was read with
    file: Input | None = field(default=None, repr=False)  # that it was read from, which is never overwritten

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.points, dtype, copy=copy)

    @property
    def is_scan(self) -> bool:
        """Whether the columns are a scan's own coordinates, which share one unit."""
        if self.logs:
            return False
        return self.made_as_scan if self.source is None else self.source.are_scan_coordinates(self.columns)

    @cached_property
    def complete(self) -> Ints:
        """The points that have no missing cell."""
        return np.flatnonzero(~np.isnan(self.points).any(axis=1))

    @property
    def has_missing(self) -> bool:
        return len(self.complete) < len(self.points)

    def part(self, indices: Ints) -> "Cloud":
        labels = [self.labels[i] for i in indices] if self.labels else None
        return replace(self, points=self.points[indices], rows=self.rows[indices], labels=labels)

    @cached_property
    def digest(self) -> str:
        """Names the points, for caches."""
        return hashlib.sha256(repr(self.points.shape).encode() + self.points.tobytes()).hexdigest()

    @cached_property
    def identity(self) -> str:
        """Names the points together with everything that is shown about them."""
        shown = json.dumps([self.digest, self.name, self.columns, self.labels, self.logs])
        return hashlib.sha256(shown.encode() + self.rows.tobytes()).hexdigest()

    @cached_property
    def labels_name_rows(self) -> bool:
        """Whether the labels tell rows apart. If most repeat, they name kinds or groups."""
        first = (self.labels or [])[:_GLANCE]
        return bool(first) and 2 * len(set(first)) >= len(first)

    def short_name(self, index: int) -> str:
        """What a point is called beside its mark, and in a sentence about that mark."""
        label = self.labels[index] if self.labels and self.labels_name_rows else ""
        return shortened(label, most=24) or f"row {self.rows[index]}"

    def short_names(self, indices: Ints, *, most: int = 6) -> str:
        if not self.labels_name_rows or not len(indices):
            return self.name_rows(indices, most=most)
        return listed([self.short_name(index) for index in indices[:most]] + [""] * (len(indices) - most), most)

    def name_rows(self, indices: Ints, *, most: int = 6) -> str:
        if not len(indices):
            return "no row"
        return f"{'row' if len(indices) == 1 else 'rows'} {listed(self.rows[indices].tolist(), most)}"

    def in_own_units(self, place: Floats) -> Floats:
        """A place among the points, with any logs undone."""
        return np.array(
            [10**value if name in self.logs else value for name, value in zip(self.columns, place, strict=True)]
        )

    def describe_place(self, place: Floats | None) -> str:
        return coordinates(None if place is None else self.in_own_units(place))

    def describe(self, index: int) -> str:
        label = self.labels[index] if self.labels else ""
        return f"row {self.rows[index]}" + (f" ({label})" if label else "")


def plain_cloud(points: Floats, name: str = "", labels: list[str] | None = None) -> Cloud:
    d = points.shape[1]
    columns = list("xyz"[:d]) if d <= 3 else [f"x{k + 1}" for k in range(d)]
    return Cloud(points, columns, np.arange(1, len(points) + 1), labels, name=name)
