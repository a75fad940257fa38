"""The plot of all rows: its axes, and the marks that stand for every row in the present view."""

from dataclasses import asdict, dataclass, field, replace

import numpy as np

from depthviz.app.outliers import following
from depthviz.app.outliers.camera import Camera, thinned
from depthviz.app.outliers.judged_table import Derived, JudgedTable, Key, Status, ends_of
from depthviz.app.outliers.sent import SentAxis, SentLegend, SentPlot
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

    def axis(self, judged: JudgedTable, key: Key) -> Column:
        """A quantity on its scale. Unless the user says otherwise, one that the rule found skewed is in logs."""
        wants_logs = self.logs.get(key, judged.is_skewed(key))
        return (judged.logarithms(key) if wants_logs else None) or judged.quantity(key)

    def settle(self, judged: JudgedTable) -> None:
        """Keep the axes through new findings if possible, and fit the rows again unless the user has moved them."""
        columns: list[Key] = [judged.index_of(name) for name in judged.findings.cloud.columns]
        if not self.axes or not set(self.axes) <= judged.choices.keys():
            self.show(
                judged, [Derived.ROW, *columns] if len(columns) == 1 else columns[: 3 if len(columns) == 3 else 2]
            )
        elif not self.is_moved or self._kinds != [self.axis(judged, key).kind for key in self.axes]:
            self.show(judged, self.axes)

    def show(self, judged: JudgedTable, axes: list[Key], *, focus: Ints | None = None) -> None:
        """Set the axes. They stop short of any row that would squeeze those in `focus`."""
        quantities = [self.axis(judged, key) for key in axes]
        cloud = judged.findings.cloud
        same_unit = cloud.is_scan and len(axes) == 3 and all(axis.name in cloud.columns for axis in quantities)
        self.axes = axes
        self.is_moved = False
        self._kinds = [axis.kind for axis in quantities]
        self.camera = self.camera.around([_ends(judged, axis, focus) for axis in quantities], same_unit=same_unit)

    def follow(self, judged: JudgedTable, row: int) -> None:
        findings = judged.findings
        cloud, point, ordinary = findings.cloud, findings.point_of(row), judged.ordinary_sample
        explanation = findings.explain(row)
        if not self.follows or not explanation or point is None or len(cloud.columns) < 3 or not len(ordinary):
            return
        if cloud.is_scan:
            if len(self.axes) == 3:
                rows = cloud.rows[np.r_[point, ordinary]] - 1
                yaw, pitch = following.clearest_angles(self.camera.places([own[rows] for own in self._values(judged)]))
                self.camera = replace(self.camera, yaw=yaw, pitch=pitch)
                self.settle(judged)
            return
        logs = right_skewed_columns(findings.found)
        view = following.plainest_view(cloud, point, ordinary, suspect=explanation.column, logs=logs)
        if view is None:
            return
        axes: list[Key] = [judged.index_of(cloud.columns[column]) for column in view.columns]
        if view.forecast is not None:
            name = f"{cloud.columns[view.columns[0]]}, as the other columns predict it"
            judged.forecast = Column(name, findings.by_row(view.forecast))
            axes = [Derived.FORECAST, *axes]
        self.show(judged, axes, focus=cloud.rows[np.r_[point, ordinary]] - 1)

    def _values(self, judged: JudgedTable) -> list[Floats]:
        return [self.axis(judged, key).values for key in self.axes]

    def pixels(self, judged: JudgedTable) -> Array:
        inputs = (self.camera, *(self.axis(judged, key) for key in self.axes))
        return judged.remembered("pixels", inputs, lambda: self.camera.pixels(self.camera.places(self._values(judged))))

    def sent(self, judged: JudgedTable, picked: Ints) -> SentPlot:
        cells = self.camera.cells(self.pixels(judged))
        layers = judged.statuses.copy()
        layers[picked] += len(Status)
        rows = thinned(cells, layers)
        shades, legend = _shades(judged, self._colour(judged), rows)
        return {
            "camera": asdict(self.camera),
            "axes": [_axis(judged, key, self.axis(judged, key)) for key in self.axes],
            "colour": self._colour(judged),
            "follows": self.follows,
            "canFollow": len(judged.findings.cloud.columns) > 2,
            "rows": packed(rows, "i4"),
            "places": packed(self.camera.places([values[rows] for values in self._values(judged)]).T, "f4"),
            "layers": packed(layers[rows], "u1"),
            "shades": packed(shades, "u1"),
            "legend": legend,
            "names": _names(judged),
            "expected": self._expected(judged, picked),
        }

    def _colour(self, judged: JudgedTable) -> Key | None:
        group = judged.findings.group
        by_group = judged.index_of(group) if group else Derived.CLUSTER
        key = self.colour if self.has_chosen_colour else by_group
        return key if key in judged.choices else None

    def _expected(self, judged: JudgedTable, picked: Ints) -> list[float] | None:
        """The place of the picked row, had it the expected value in its suspect cell."""
        explanation = judged.findings.explain(int(picked[0])) if len(picked) == 1 else None
        if not explanation or not explanation.suspect or not explanation.is_predicted:
            return None
        if judged.index_of(explanation.suspect.column) not in self.axes:
            return None
        axis = self.axes.index(judged.index_of(explanation.suspect.column))
        expected = np.array([explanation.suspect.expected])
        values = [own[picked] for own in self._values(judged)]
        with np.errstate(all="ignore"):
            values[axis] = np.log10(expected) if self._kinds[axis] == "log" else expected
        place = self.camera.places(values)[:, 0]
        return None if np.isnan(place).any() else place.tolist()


def _ends(judged: JudgedTable, axis: Column, focus: Ints | None) -> tuple[float, float]:
    if focus is None:
        return judged.ends(axis)
    low, high = ends_of(axis.values[focus])
    reach = _SQUEEZE * (high - low)
    near = axis.values[(axis.values >= low - reach) & (axis.values <= high + reach)]
    return float(near.min(initial=low)), float(near.max(initial=high))


def _axis(judged: JudgedTable, key: Key, quantity: Column) -> SentAxis:
    levels = quantity.levels
    names = [shortened(name, most=16) for name in levels.to_pylist()] if levels and len(levels) <= _MOST_LEVELS else []
    return {
        "key": key,
        "title": shortened(quantity.name, most=70),
        "kind": quantity.kind,
        "levels": names,
        "ends": judged.ends(quantity),
        "canBeLog": judged.logarithms(key) is not None,
    }


def _names(judged: JudgedTable) -> dict[int, str]:
    findings = judged.findings
    if len(findings.flags) > _MOST_NAMED:
        return {}
    is_open = judged.statuses[findings.cloud.rows[findings.flagged_points] - 1] == Status.FLAGGED
    return {
        int(findings.cloud.rows[point]) - 1: findings.cloud.short_name(point)
        for point in findings.flagged_points[is_open]
    }


def _shades(judged: JudgedTable, key: Key | None, rows: Ints) -> tuple[Array, SentLegend | None]:
    if key is None:
        return np.full(len(rows), NO_SHADE), None
    quantity = judged.quantity(key)
    values = quantity.values[rows]
    if quantity.levels is not None:
        shades, names = _commonest(judged, quantity, values)
        legend = SentLegend(names=names, colours=_CATEGORY_COLOURS, steps=0)
    else:
        low, high = judged.ends(quantity)
        with np.errstate(over="ignore"):
            shades = (SHADES * (values / 2 - low / 2) / (high / 2 - low / 2 or 1)).clip(0, SHADES - 1)
        legend = SentLegend(names=[end_text(end, quantity.kind) for end in (low, high)], colours=[], steps=SHADES)
    return np.where(np.isnan(values), NO_SHADE, shades), legend


def _commonest(judged: JudgedTable, quantity: Column, values: Floats) -> tuple[Array, list[str]]:
    """The commonest values get a colour each, and the rest share the last."""
    levels = quantity.levels

    def common() -> Ints:
        counts = np.bincount(quantity.values[~np.isnan(quantity.values)].astype(int))
        return np.sort(np.argsort(-counts, kind="stable")[: SHADES - 1])

    named = judged.remembered("commonest", quantity, common)
    names = [shortened(levels[level].as_py() or "empty", most=20) for level in named]  # type: ignore[index]
    shades = np.where(np.isin(values, named), np.searchsorted(named, values), SHADES - 1)
    return shades, [*names, "others"] if len(levels or ()) > len(named) else names


def end_text(value: float, kind: str = "number") -> str:
    """The label at one end of a scale. It has no thousands mark, since the value may be a year."""
    if kind == "date":
        return str(np.datetime64(int(value), "ms").astype("datetime64[D]"))
    return number(value, digits=4).replace(",", "")
