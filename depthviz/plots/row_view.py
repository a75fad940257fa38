"""The view of a cloud in which one row is most plainly off."""

import itertools
from collections.abc import Sequence

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.plots.on_screen import View, plain_view, view_of
from depthviz.support.arrays import Floats, Ints

_MOST_TRIED = 12  # columns among which pairs are tried, where there is no suspect
_PLAIN = 0.08  # of an axis: a smaller gap is hard to see
_SIGHT_LINES = 80  # directions from which a scan is tried
_CAMERA_DISTANCE = 2.3  # as in Plotly's usual view


def telling_view(cloud: Cloud, row: int, ordinary: Ints, *, suspect: int | None, logs: Sequence[int]) -> View:
    """Two columns; or, if no two show what is wrong, the suspect column against the others' forecast of it."""
    scaled = _in_axis_lengths(cloud.points, row, ordinary, logs)
    pairs = _candidate_pairs(scaled, suspect)
    if not pairs:
        return view_of(cloud, logs=logs)
    gaps = [_gap(scaled[:, pair]) for pair in pairs]
    best = pairs[int(np.argmax(gaps))]
    if max(gaps) < _PLAIN and suspect is not None and (forecast := _forecast_view(cloud, row, ordinary, suspect)):
        return forecast
    return view_of(cloud, columns=best, logs=logs, focus=np.r_[row, ordinary])


def _in_axis_lengths(points: Floats, row: int, ordinary: Ints, logs: Sequence[int]) -> Floats:
    """The row and then the ordinary rows, as their axes would place them."""
    shown = points[np.r_[row, ordinary]] / 2
    for column in logs:
        if np.nanmin(points[:, column]) > 0:
            shown[:, column] = np.log(shown[:, column])
    low = np.fmin.reduce(shown)
    width = np.fmax.reduce(shown) - low
    return (shown - low) / np.where(width > 0, width, 1)


def _candidate_pairs(scaled: Floats, suspect: int | None) -> list[list[int]]:
    """The suspect goes on the upright axis."""
    present = np.flatnonzero(~np.isnan(scaled[0])).tolist()
    if suspect is not None:
        return [[other, suspect] for other in present if other != suspect]
    outermost = sorted(present, key=lambda column: -abs(scaled[0, column] - np.nanmedian(scaled[:, column])))
    return [list(pair) for pair in itertools.combinations(sorted(outermost[:_MOST_TRIED]), 2)]


def _gap(scaled: Floats) -> float:
    """From the first row to the nearest of the others."""
    distances = np.linalg.norm(scaled[1:] - scaled[0], axis=1)
    return float(np.nan_to_num(np.fmin.reduce(distances, initial=np.nan)))


def _forecast_view(cloud: Cloud, row: int, ordinary: Ints, suspect: int) -> View | None:
    others = [column for column in np.flatnonzero(~np.isnan(cloud.points[row])) if column != suspect]
    values = cloud.points[:, suspect]
    design = np.column_stack([np.ones(len(values)), cloud.points[:, others] - cloud.points[row, others]])
    fitted = ordinary[~np.isnan(design[ordinary].sum(axis=1) + values[ordinary])]
    if len(others) < 2 or len(fitted) <= 2 * design.shape[1]:
        return None
    forecast = design @ np.linalg.lstsq(design[fitted], values[fitted], rcond=None)[0]
    name = cloud.columns[suspect]
    axes = [f"{name}, as a linear fit to the other columns has it", name]
    view = plain_view(np.c_[forecast, values], axes, focus=np.r_[row, ordinary])
    return view._replace(columns=(None, suspect))


def clearest_eye(view: View, row: int, ordinary: Ints) -> dict[str, float]:
    """Where to put the camera of a 3D view, so that no ordinary row is drawn near this one."""
    offsets = view.points[ordinary] - view.points[row]
    offsets = offsets / np.maximum(np.ptp(view.frame, axis=0), np.finfo(float).tiny)
    turns = np.arange(_SIGHT_LINES) * np.pi * (3 - 5**0.5)  # the golden angle spreads directions evenly
    heights = np.linspace(0.05, 0.8, _SIGHT_LINES)
    across = np.sqrt(1 - heights**2)
    directions = np.column_stack([across * np.cos(turns), across * np.sin(turns), heights])
    on_screen = (offsets**2).sum(axis=1, keepdims=True) - (offsets @ directions.T) ** 2
    eye = _CAMERA_DISTANCE * directions[np.fmin.reduce(on_screen, initial=np.inf).argmax()]
    return dict(zip("xyz", eye.tolist(), strict=True))
