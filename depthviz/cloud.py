"""A cloud of points with the names that a person knows them by."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.wording import listed

if TYPE_CHECKING:  # Arrow is slow to import, and a generated cloud seldom needs its table
    import pyarrow as pa

    from depthviz.io.tables.table import Table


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
    source: "Table | None" = field(default=None, repr=False)
    made_as_scan: bool = field(default=False, repr=False)  # for a cloud that no file holds

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.points, dtype, copy=copy)

    @property
    def is_scan(self) -> bool:
        """Whether the columns are a scan's own coordinates, which share one unit."""
        if self.source is None:
            return self.made_as_scan
        return self.source.is_scan and set(self.columns) <= {self.source.names[k] for k in self.source.coordinates}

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

    def without(self, column: str) -> "Cloud":
        """Without one of its measurements, as when that names the groups. Any other name changes nothing."""
        if column not in self.columns:
            return self
        kept = [k for k, name in enumerate(self.columns) if name != column]
        return replace(self, points=self.points[:, kept], columns=[self.columns[k] for k in kept], source=self.table)

    @cached_property
    def digest(self) -> str:
        """Names the points, for caches."""
        return hashlib.sha256(repr(self.points.shape).encode() + self.points.tobytes()).hexdigest()

    @cached_property
    def identity(self) -> str:
        """Names the points together with everything that is shown about them."""
        shown = json.dumps([self.digest, self.name, self.columns, self.labels])
        return hashlib.sha256(shown.encode() + self.rows.tobytes()).hexdigest()

    @cached_property
    def table(self) -> "Table":
        """The table that the points came from, with every row and column; or else one made of them."""
        from depthviz.io.tables.table import Table

        if self.source is not None:
            return self.source
        cells = [self.by_row(column) for column in self.points.T]
        if self.labels is None:
            return Table(self.columns, cells)
        return Table([*self.columns, "label"], [*cells, self.by_row(self.labels)])

    def by_row(self, values: Array | list[str]) -> "pa.Array":
        """Spread one value a point over the table's rows, leaving the skipped ones empty."""
        import pyarrow as pa

        point_of_row = np.full(self.rows.max() if self.source is None else len(self.source), -1)
        point_of_row[self.rows - 1] = np.arange(len(self.rows))
        return pa.array(values, from_pandas=True).take(pa.array(point_of_row, mask=point_of_row < 0))

    def name_rows(self, indices: Ints, *, most: int = 6) -> str:
        if not len(indices):
            return "no row"
        return f"{'row' if len(indices) == 1 else 'rows'} {listed(self.rows[indices].tolist(), most)}"

    def describe(self, index: int) -> str:
        label = self.labels[index] if self.labels else ""
        return f"row {self.rows[index]}" + (f" ({label})" if label else "")


def plain_cloud(points: Floats, name: str = "", labels: list[str] | None = None) -> Cloud:
    d = points.shape[1]
    columns = list("xyz"[:d]) if d <= 3 else [f"x{k + 1}" for k in range(d)]
    return Cloud(points, columns, np.arange(1, len(points) + 1), labels, name=name)
