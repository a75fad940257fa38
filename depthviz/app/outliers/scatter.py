"""The plot of all rows: its axes, and the marks that stand for every row in the present view."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from depthviz.app.outliers import following
from depthviz.app.outliers.camera import Camera, thinned
from depthviz.app.outliers.judged_table import FATES, FLAGGED, FORECAST, GROUPS, ROW, Sheet
from depthviz.app.outliers.quantities import Quantity
from depthviz.outliers.result import right_skewed_columns
from depthviz.plots.palette import GROUP_COLOURS
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.wording import shortened
from depthviz.web.packing import packed

SHADES = 8  # steps of a colour scale, and colours of categories
NO_SHADE = 255  # for a row without a value; the greatest that a byte holds
_MOST_LEVELS = 60  # of a category, whose names are written along its axis
_SQUEEZE = 1  # times the width of the rows in focus; a row further from them is put at the edge
_GLANCE = 1000  # rows
_MOST_NAMED = 12  # flags; the names of more would hide the cloud
_CATEGORY_COLOURS = [*GROUP_COLOURS[:4], "#7a9a01", "#8a6240", "#3f51b5", GROUP_COLOURS[4]]


@dataclass
class Scatter:
    axes: list[str] = field(default_factory=list)
    colour: str | None = None  # None leaves it to the groups, if there are any
    follows: bool = True  # whether the axes are chosen to show the picked flag
    camera: Camera = field(default_factory=Camera)
    is_moved: bool = False  # whether the user has zoomed or moved the view
    _kinds: list[str] = field(default_factory=list)  # of the axes, when the camera was set

    def settle(self, sheet: Sheet) -> None:
        """After new findings, the axes stay if they can, and fit the rows again unless the user has moved them."""
        columns = [sheet.key_of(name) for name in sheet.findings.cloud.columns]
        if not self.axes or not set(self.axes) <= sheet.choices.keys():
            self.show(sheet, [ROW, *columns] if len(columns) == 1 else columns[: 3 if len(columns) == 3 else 2])
        elif not self.is_moved or self._kinds != [sheet.axis(key).kind for key in self.axes]:
            self.show(sheet, self.axes)

    def show(self, sheet: Sheet, axes: list[str], *, focus: Ints | None = None) -> None:
        """The axes stop short of any row that would squeeze those in `focus`."""
        quantities = [sheet.axis(key) for key in axes]
        cloud = sheet.findings.cloud
        same_unit = cloud.is_scan and len(axes) == 3 and all(axis.name in cloud.columns for axis in quantities)
        self.axes = axes
        self.is_moved = False
        self._kinds = [axis.kind for axis in quantities]
        self.camera = self.camera.around([_ends(axis, focus) for axis in quantities], same_unit=same_unit)

    def follow(self, sheet: Sheet, row: int) -> None:
        findings = sheet.findings
        cloud, point, ordinary = findings.cloud, findings.point_of(row), findings.ordinary_sample
        explanation = findings.explain(row)
        if not self.follows or not explanation or point is None or len(cloud.columns) < 3 or not len(ordinary):
            return
        if cloud.is_scan:
            if len(self.axes) == 3:
                rows = cloud.rows[np.r_[point, ordinary]] - 1
                yaw, pitch = following.clearest_angles(self.camera.places([own[rows] for own in self._values(sheet)]))
                self.camera = replace(self.camera, yaw=yaw, pitch=pitch)
                self.settle(sheet)
            return
        logs = right_skewed_columns(findings.found)
        view = following.telling_view(cloud, point, ordinary, suspect=explanation.column, logs=logs)
        if view is None:
            return
        axes = [sheet.key_of(cloud.columns[column]) for column in view.columns]
        if view.forecast is not None:
            name = f"{cloud.columns[view.columns[0]]}, as the other columns predict it"
            sheet.forecast = Quantity(name, findings.by_row(view.forecast))
            axes = [FORECAST, *axes]
        self.show(sheet, axes, focus=cloud.rows[np.r_[point, ordinary]] - 1)

    def _values(self, sheet: Sheet) -> list[Floats]:
        return [sheet.axis(key).values for key in self.axes]

    def pixels(self, sheet: Sheet) -> Array:
        inputs = (self.camera, *(sheet.axis(key) for key in self.axes))
        return sheet.remembered("pixels", inputs, lambda: self.camera.pixels(self.camera.places(self._values(sheet))))

    def marks(self, sheet: Sheet, picked: Ints) -> dict[str, Any]:
        cells = self.camera.cells(self.pixels(sheet))
        layers = sheet.fates.copy()
        layers[picked] += len(FATES)
        rows = thinned(cells, layers)
        shades, legend = _shades(sheet, self._colour(sheet), rows)
        return {
            "camera": asdict(self.camera),
            "axes": [_axis(key, sheet.axis(key)) for key in self.axes],
            "colour": self._colour(sheet),
            "follows": self.follows,
            "canFollow": len(sheet.findings.cloud.columns) > 2,
            "rows": packed(rows, "i4"),
            "places": packed(self.camera.places([values[rows] for values in self._values(sheet)]).T, "f4"),
            "layers": packed(layers[rows], "u1"),
            "shades": packed(shades, "u1"),
            "legend": legend,
            "names": _names(sheet),
            "expected": self._expected(sheet, picked),
        }

    def _colour(self, sheet: Sheet) -> str:
        group = sheet.findings.group
        key = self.colour if self.colour is not None else sheet.key_of(group) if group else GROUPS
        return key if key in sheet.choices else ""

    def _expected(self, sheet: Sheet, picked: Ints) -> list[float] | None:
        """The place of the picked row, had it the expected value in its suspect cell."""
        explanation = sheet.findings.explain(int(picked[0])) if len(picked) == 1 else None
        if not explanation or not explanation.suspect or sheet.key_of(explanation.suspect.column) not in self.axes:
            return None
        axis = self.axes.index(sheet.key_of(explanation.suspect.column))
        expected = np.array([explanation.suspect.expected])
        values = [own[picked] for own in self._values(sheet)]
        with np.errstate(all="ignore"):
            values[axis] = np.log10(expected) if self._kinds[axis] == "log" else expected
        place = self.camera.places(values)[:, 0]
        return None if np.isnan(place).any() else place.tolist()


def _ends(axis: Quantity, focus: Ints | None) -> tuple[float, float]:
    if focus is None:
        return axis.ends
    low, high = replace(axis, values=axis.values[focus]).ends
    reach = _SQUEEZE * (high - low)
    near = axis.values[(axis.values >= low - reach) & (axis.values <= high + reach)]
    return float(near.min(initial=low)), float(near.max(initial=high))


def _axis(key: str, quantity: Quantity) -> dict[str, Any]:
    levels = quantity.levels
    names = [shortened(name, most=16) for name in levels.to_pylist()] if levels and len(levels) <= _MOST_LEVELS else []
    return {
        "key": key,
        "title": shortened(quantity.name, most=70),
        "kind": quantity.kind,
        "levels": names,
        "ends": quantity.ends,
    }


def _names(sheet: Sheet) -> dict[int, str]:
    findings = sheet.findings
    if len(findings.flags) > _MOST_NAMED:
        return {}
    labels = findings.cloud.labels
    if labels and len(set(labels[:_GLANCE])) < len(labels[:_GLANCE]) / 2:
        labels = None  # they name kinds, and not rows
    return {
        row: shortened(labels[point] if labels and labels[point] else f"row {row + 1}", most=24)
        for row, point in zip(findings.flags.tolist(), findings.flagged_points.tolist(), strict=True)
        if sheet.fates[row] == FLAGGED
    }


def _shades(sheet: Sheet, key: str, rows: Ints) -> tuple[Array, dict[str, Any] | None]:
    if not key:
        return np.full(len(rows), NO_SHADE), None
    quantity = sheet.quantity(key)
    values = quantity.values[rows]
    if quantity.levels is not None:
        shades, names = _commonest(sheet, quantity, values)
        legend: dict[str, Any] = {"names": names, "colours": _CATEGORY_COLOURS}
    else:
        low, high = quantity.ends
        with np.errstate(over="ignore"):
            shades = (SHADES * (values / 2 - low / 2) / (high / 2 - low / 2 or 1)).clip(0, SHADES - 1)
        legend = {"names": [_end_text(end, quantity.kind) for end in (low, high)], "steps": SHADES}
    return np.where(np.isnan(values), NO_SHADE, shades), legend


def _commonest(sheet: Sheet, quantity: Quantity, values: Floats) -> tuple[Array, list[str]]:
    """The commonest values get a colour each, and the rest share the last."""
    levels = quantity.levels

    def common() -> Ints:
        counts = np.bincount(quantity.values[~np.isnan(quantity.values)].astype(int))
        return np.sort(np.argsort(-counts, kind="stable")[: SHADES - 1])

    named = sheet.remembered("commonest", quantity, common)
    names = [shortened(levels[level].as_py() or "empty", most=20) for level in named]  # type: ignore[index]
    shades = np.where(np.isin(values, named), np.searchsorted(named, values), SHADES - 1)
    return shades, [*names, "others"] if len(levels or ()) > len(named) else names


def _end_text(value: float, kind: str) -> str:
    return str(np.datetime64(int(value), "ms").astype("datetime64[D]")) if kind == "date" else f"{value:.4g}"
