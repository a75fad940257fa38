"""How a cloud of any dimension is put on a screen."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from depthviz.cloud import Cloud
from depthviz.outliers.donors import Donors
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.wording import counted

MOST_POINTS = 4000  # that a Plotly figure draws without a visible delay
_ROOM = 0.15  # of an axis, on each side, for the marks of rows that are beyond it ...
_EDGE = 0.75  # ... which stand so far out in that room
_FAR = 300  # robust spreads: a row further out would squeeze the bulk into a few pixels ...
_LEAST_SHARE = 0.1  # ... unless the other rows would still fill this share of the axis


class View(NamedTuple):
    points: Floats  # in 2D or 3D
    axes: list[str]
    ranges: Floats  # the lowest and the highest corner of what is worth showing
    note: str = ""
    is_scan: bool = False
    logs: str = ""  # the axes on a log scale, as in "xy"
    columns: tuple[int | None, ...] = ()  # the cloud's column on each axis, or None for any other quantity
    log_columns: tuple[int, ...] = ()  # the axes whose points are logarithms already, and whose ticks are not

    @property
    def frame(self) -> Floats:
        """The ranges, made equally long for a scan, so that it looks like its object."""
        longest = np.ptp(self.ranges, axis=0).max()
        return self.ranges.mean(axis=0) + np.c_[[-0.5, 0.5]] * longest if self.is_scan else self.ranges

    def drawable(self, rows: Ints) -> Ints:
        return rows[~np.isnan(self.points[rows]).any(axis=1)]

    @property
    def limits(self) -> Floats:
        """The corners of the figure, where some rows are beyond the ranges."""
        return self.ranges + _ROOM * np.c_[[-1, 1]] * self._lengths

    @property
    def _lengths(self) -> Floats:
        lengths = 2 * np.ptp(self.ranges / 2, axis=0)
        return np.where(lengths > 0, lengths, np.maximum(np.abs(self.ranges[0]), 1))

    def is_beyond(self, rows: Ints) -> Mask:
        """Whether each cell of some rows is off its axis."""
        return (self.points[rows] < self.ranges[0]) | (self.points[rows] > self.ranges[1])

    def within(self, rows: Ints) -> Ints:
        """Those of some rows that can be drawn where they are."""
        return self.drawable(rows[self.is_shown(rows)])

    def at_edge(self, rows: Ints) -> Floats:
        """Where rows are marked: one that is beyond the ranges, in the room outside them."""
        return np.clip(self.points[rows], *(self.ranges + _ROOM * _EDGE * np.c_[[-1, 1]] * self._lengths))

    def is_shown(self, rows: Ints) -> Mask:
        """Whether each of some rows lies within all the axes."""
        return np.asarray(~self.is_beyond(rows).any(axis=1))

    def in_units(self, axis: int, value: float) -> float:
        """A coordinate in its column's own unit."""
        return 10.0 ** min(value, 308) if axis in self.log_columns else value


def view_of(cloud: Cloud, *, columns: Sequence[int] = (), logs: Sequence[int] = ()) -> View:
    """All columns, or the given ones. Those in `logs` get a log axis if they are positive."""
    shown = list(columns or range(len(cloud.columns)))
    points = cloud.points[:, shown]
    names = [cloud.columns[k] for k in shown]
    if len(shown) > 3:
        return _principal(Donors(points).filled(points))
    positive = [k in logs and np.nanmin(cloud.points[:, k]) > 0 for k in shown]
    letters = "".join(letter for letter, is_log in zip("xyz", positive, strict=False) if is_log)
    log_columns = tuple(axis for axis, name in enumerate(names) if name in cloud.logs)
    names = [f"{name} (log scale)" if name in cloud.logs else name for name in names]
    if len(shown) == 1:
        note = "One column, drawn against the row number."
        view = plain_view(np.c_[points, cloud.rows], [*names, "row"], note, letters)
        return view._replace(columns=(*shown, None), log_columns=log_columns)
    view = plain_view(points, names, "", letters)
    return view._replace(is_scan=cloud.is_scan and len(shown) == 3, columns=tuple(shown), log_columns=log_columns)


def _medians(points: Floats) -> Floats:
    return np.array([np.median(column[~np.isnan(column)]) if not np.isnan(column).all() else 0 for column in points.T])


def _spreads_out(points: Floats) -> Floats:
    """How many typical deviations each value is from its column's median. Values at the median do not count."""
    offsets = np.nan_to_num(np.abs(points / 2 - _medians(points) / 2))
    spreads = [np.median(column[column > 0]) if column.any() else 1 for column in offsets.T]
    with np.errstate(over="ignore"):
        return offsets / spreads


def _is_off_the_axis(points: Floats) -> Mask:
    halves = points / 2  # so that no difference overflows
    centre = _medians(halves)
    is_far = _spreads_out(points) > _FAR
    width_of_others = np.ptp(np.where(is_far | np.isnan(points), centre, halves), axis=0)
    return is_far & (_LEAST_SHARE * np.abs(halves - centre) > width_of_others)


def plain_view(points: Floats, axes: list[str], note: str = "", logs: str = "") -> View:
    far = _is_off_the_axis(points) & [letter not in logs for letter in "xyz"[: len(axes)]]
    near = np.where(far | np.isnan(points), _medians(points), points)
    if count := int(far.any(axis=1).sum()):
        note = f"{note} The axes stop short of {counted(count, 'very far row')}, marked at the edge.".strip()
    if count := int(np.isnan(points).any(axis=1).sum()):
        note = f"{note} Not drawn, for a missing cell in these columns: {counted(count, 'row')}.".strip()
    return View(points, axes, np.array([near.min(axis=0), near.max(axis=0)]), note, logs=logs)


def _principal(points: Floats) -> View:
    """A view on the principal components of the rows that are not very far, so that those cannot set the picture."""
    near = (_spreads_out(points) <= _FAR).all(axis=1)
    bulk = points[near] if 2 * near.sum() > len(points) else points
    unit = np.maximum(np.abs(bulk).max(axis=0), 1e-300)
    spread = np.where(np.ptp(bulk / unit, axis=0) > 0, (bulk / unit).std(axis=0), np.inf)
    standard, standard_bulk = ((rows / unit - (bulk / unit).mean(axis=0)) / spread for rows in (points, bulk))
    variances, axes = np.linalg.eigh(standard_bulk.T @ standard_bulk)
    kept = variances[-3:].sum() / variances.sum() if variances.any() else 1
    note = (
        f"Computed in all {points.shape[1]} columns, and drawn on the first three principal components of the "
        f"standardised columns ({kept:.0%} of their variance)."
    )
    return plain_view(standard @ axes[:, :-4:-1], ["PC 1", "PC 2", "PC 3"], note)


def rows_to_draw(n: int, first: Ints | None = None, most: int = MOST_POINTS) -> Ints:
    """The points to draw: those in `first` (up to half of the room), then a fixed random share of the rest."""
    if n <= most:
        return np.arange(n)
    kept = np.zeros(0, np.int64) if first is None else first[: most // 2]
    rest = np.random.default_rng(0).choice(n, most, replace=False)
    return np.sort(np.r_[kept, rest[~np.isin(rest, kept)]][:most])
