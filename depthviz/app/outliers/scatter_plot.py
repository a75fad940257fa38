"""The plot of all rows: its axes, and the marks that stand for every row in the present view."""

from dataclasses import asdict, dataclass, field, replace

import numpy as np

from depthviz.app.outliers import following
from depthviz.app.outliers.camera import Camera, thinned
from depthviz.app.outliers.sent import SentAxis, SentLegend, SentPlot
from depthviz.app.outliers.table_view import Derived, Key, Status, TableView, ends_of
from depthviz.io.tables.values import Column
from depthviz.outliers.result import right_skewed_columns
from depthviz.plots.palette import GROUP_COLOURS
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.wording import number, shortened
from depthviz.web.packing import packed

SHADES = 8  # steps of a colour scale, and colours of categories
NO_SHADE = 255  # for a row without a value; the greatest that a byte holds
_MOST_LEVELS = 60  # of a category, whose names are written along its axis
_SQUEEZE = 1  # times the width of the rows in focus; a row further from them is put at the edge
_MOST_NAMED = 12  # flags; the names of more would hide the cloud
_CATEGORY_COLOURS = [*GROUP_COLOURS[:4], "#7a9a01", "#8a6240", "#3f51b5", GROUP_COLOURS[4]]


@dataclass
class ScatterPlot:
    axes: list[Key] = field(default_factory=list)
    colour: Key | None = None
    has_chosen_colour: bool = False  # until then the groups give it, if there are any
    logs: dict[Key, bool] = field(default_factory=dict)  # the axes whose scale the user has chosen
    follows: bool = True  # whether the axes are chosen to show the picked flag
    camera: Camera = field(default_factory=Camera)
    is_moved: bool = False  # whether the user has zoomed or moved the view
    _kinds: list[str] = field(default_factory=list)  # of the axes, when the camera was set

    def axis(self, view: TableView, key: Key) -> Column:
        """A quantity on its scale. Unless the user says otherwise, one that the rule found skewed is in logs."""
        wants_logs = self.logs.get(key, view.is_skewed(key))
        return (view.logarithms(key) if wants_logs else None) or view.quantity(key)

    def settle(self, view: TableView) -> None:
        """Keep the axes through new outliers if possible, and fit the rows again unless the user has moved them."""
        columns: list[Key] = [view.index_of(name) for name in view.outliers.cloud.columns]
        if not self.axes or not set(self.axes) <= view.choices.keys():
            self.show(view, [Derived.ROW, *columns] if len(columns) == 1 else columns[: 3 if len(columns) == 3 else 2])
        elif not self.is_moved or self._kinds != [self.axis(view, key).kind for key in self.axes]:
            self.show(view, self.axes)

    def show(self, view: TableView, axes: list[Key], *, focus: Ints | None = None) -> None:
        """Set the axes. They stop short of any row that would squeeze those in `focus`."""
        quantities = [self.axis(view, key) for key in axes]
        cloud = view.outliers.cloud
        same_unit = cloud.is_scan and len(axes) == 3 and all(axis.name in cloud.columns for axis in quantities)
        self.axes = axes
        self.is_moved = False
        self._kinds = [axis.kind for axis in quantities]
        self.camera = self.camera.around([_ends(view, axis, focus) for axis in quantities], same_unit=same_unit)

    def follow(self, view: TableView, row: int) -> None:
        outliers = view.outliers
        cloud, point, ordinary = outliers.cloud, outliers.point_of(row), view.ordinary_sample
        explanation = outliers.explain(row)
        if not self.follows or not explanation or point is None or len(cloud.columns) < 3 or not len(ordinary):
            return
        if cloud.is_scan:
            if len(self.axes) == 3:
                rows = cloud.rows[np.r_[point, ordinary]] - 1
                yaw, pitch = following.clearest_angles(self.camera.places([axis[rows] for axis in self._values(view)]))
                self.camera = replace(self.camera, yaw=yaw, pitch=pitch)
                self.settle(view)
            return
        logs = right_skewed_columns(outliers.found)
        columns = following.plainest_columns(cloud, point, ordinary, explanation, logs=logs)
        axes: list[Key] = [view.index_of(cloud.columns[column]) for column in columns]
        if len(columns) == 1:
            view.predicted = columns[0]
            axes = [Derived.EXPECTED, *axes]
        if axes:
            self.show(view, axes, focus=cloud.rows[np.r_[point, ordinary]] - 1)

    def _values(self, view: TableView) -> list[Floats]:
        return [self.axis(view, key).values for key in self.axes]

    def pixels(self, view: TableView) -> Array:
        inputs = (self.camera, *(self.axis(view, key) for key in self.axes))
        return view.remembered("pixels", inputs, lambda: self.camera.pixels(self.camera.places(self._values(view))))

    def sent(self, view: TableView, picked: Ints) -> SentPlot:
        cells = self.camera.cells(self.pixels(view))
        layers = view.statuses.copy()
        layers[picked] += len(Status)
        rows = thinned(cells, layers)
        shades, legend = _shades(view, self._colour(view), rows)
        return {
            "camera": asdict(self.camera),
            "axes": [_axis(view, key, self.axis(view, key)) for key in self.axes],
            "colour": self._colour(view),
            "follows": self.follows,
            "canFollow": len(view.outliers.cloud.columns) > 2,
            "rows": packed(rows, "i4"),
            "places": packed(self.camera.places([values[rows] for values in self._values(view)]).T, "f4"),
            "layers": packed(layers[rows], "u1"),
            "shades": packed(shades, "u1"),
            "legend": legend,
            "names": _names(view),
            "expected": self._expected(view, picked),
        }

    def _colour(self, view: TableView) -> Key | None:
        group = view.outliers.group
        by_group = view.index_of(group) if group else Derived.CLUSTER
        key = self.colour if self.has_chosen_colour else by_group
        return key if key in view.choices else None

    def _expected(self, view: TableView, picked: Ints) -> list[float] | None:
        """The place of the picked row, had it the expected value in its suspect cell."""
        explanation = view.outliers.explain(int(picked[0])) if len(picked) == 1 else None
        if not explanation or not explanation.suspect or not explanation.is_predicted:
            return None
        if view.index_of(explanation.suspect.column) not in self.axes:
            return None
        axis = self.axes.index(view.index_of(explanation.suspect.column))
        expected = np.array([explanation.suspect.expected])
        values = [column[picked] for column in self._values(view)]
        with np.errstate(all="ignore"):
            values[axis] = np.log10(expected) if self._kinds[axis] == "log" else expected
        place = self.camera.places(values)[:, 0]
        return None if np.isnan(place).any() else place.tolist()


def _ends(view: TableView, axis: Column, focus: Ints | None) -> tuple[float, float]:
    if focus is None:
        return view.ends(axis)
    low, high = ends_of(axis.values[focus])
    reach = _SQUEEZE * (high - low)
    near = axis.values[(axis.values >= low - reach) & (axis.values <= high + reach)]
    return float(near.min(initial=low)), float(near.max(initial=high))


def _axis(view: TableView, key: Key, quantity: Column) -> SentAxis:
    levels = quantity.levels
    names = [shortened(name, most=16) for name in levels.to_pylist()] if levels and len(levels) <= _MOST_LEVELS else []
    return {
        "key": key,
        "title": shortened(quantity.name, most=70),
        "kind": quantity.kind,
        "levels": names,
        "ends": view.ends(quantity),
        "canBeLog": view.logarithms(key) is not None,
    }


def _names(view: TableView) -> dict[int, str]:
    outliers = view.outliers
    if len(outliers.flags) > _MOST_NAMED:
        return {}
    is_open = view.statuses[outliers.cloud.rows[outliers.flagged_points] - 1] == Status.FLAGGED
    return {
        int(outliers.cloud.rows[point]) - 1: outliers.cloud.short_name(point)
        for point in outliers.flagged_points[is_open]
    }


def _shades(view: TableView, key: Key | None, rows: Ints) -> tuple[Array, SentLegend | None]:
    if key is None:
        return np.full(len(rows), NO_SHADE), None
    quantity = view.quantity(key)
    values = quantity.values[rows]
    if quantity.levels is not None:
        shades, names = _commonest(view, quantity, values)
        legend = SentLegend(names=names, colours=_CATEGORY_COLOURS, steps=0)
    else:
        low, high = view.ends(quantity)
        with np.errstate(over="ignore"):
            shades = (SHADES * (values / 2 - low / 2) / (high / 2 - low / 2 or 1)).clip(0, SHADES - 1)
        legend = SentLegend(names=[end_text(end, quantity.kind) for end in (low, high)], colours=[], steps=SHADES)
    return np.where(np.isnan(values), NO_SHADE, shades), legend


def _commonest(view: TableView, quantity: Column, values: Floats) -> tuple[Array, list[str]]:
    """The shade of each value, and the legend's names. The commonest get a colour each, and the rest share the last."""
    levels = quantity.levels

    def common() -> Ints:
        counts = np.bincount(quantity.values[~np.isnan(quantity.values)].astype(int))
        return np.sort(np.argsort(-counts, kind="stable")[: SHADES - 1])

    named = view.remembered("commonest", quantity, common)
    names = [shortened(levels[level].as_py() or "empty", most=20) for level in named]  # type: ignore[index]
    shades = np.where(np.isin(values, named), np.searchsorted(named, values), SHADES - 1)
    return shades, [*names, "others"] if len(levels or ()) > len(named) else names


def end_text(value: float, kind: str = "number") -> str:
    """The label at one end of a scale. It has no thousands mark, since the value may be a year."""
    if kind == "date":
        return str(np.datetime64(int(value), "ms").astype("datetime64[D]"))
    return number(value, digits=4).replace(",", "")
