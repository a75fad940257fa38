"""Columns that follow from the others up to rounding, as °F does from °C. Depths would measure only that rounding."""

import numpy as np

from depthviz.cloud import Cloud
from depthviz.depths.geometry.subsets import sample_rows
from depthviz.support.arrays import Floats, Ints
from depthviz.support.notes import Note
from depthviz.support.wording import joined

_MOST_ROWS = 500  # that are looked at
_ROWS_A_COLUMN = 5  # with fewer, a regression fits closely by chance
_MOST_COLUMNS = 30  # past this, depths are not counted ones
_MOST_DECIMALS = 10
_FLOAT_NOISE = 1e-14  # relative: the 15 digits that a spreadsheet saves, and a few roundings
_FEWEST_STEPS = 20  # that a column's standard deviation must span, or rounding alone would hide any relation
_SINGLE_ROUNDING = 0.6  # of a step: a half, and a little for the error of the fit


def dependence_warning(cloud: Cloud) -> str:
    """A warning that names the last such column. Empty if there is none."""
    n, d = cloud.points.shape
    rows = cloud.points[sample_rows(n, _MOST_ROWS, 0)] if n > _MOST_ROWS else cloud.points
    varying = np.flatnonzero(rows.max(axis=0) > rows.min(axis=0))
    if not 2 <= len(varying) <= _MOST_COLUMNS or len(rows) < _ROWS_A_COLUMN * d:
        return ""
    sizes = np.abs(rows[:, varying]).max(axis=0)
    scaled = rows[:, varying] / sizes
    scaled -= scaled.mean(axis=0)
    steps = np.array([_step(column) for column in rows.T[varying]]) / sizes + _FLOAT_NOISE
    for column in reversed(range(len(varying))):
        if len(sources := _sources(scaled, steps, column)):
            name, others = cloud.columns[varying[column]], joined([cloud.columns[k] for k in varying[sources]])
            fact = f"{name} follows from {others} up to rounding, so depths here measure that rounding, and can be slow"
            return Note(f"{fact}: leave one of these columns out.", columns="")
    return ""


def _sources(centred: Floats, steps: Floats, column: int) -> Ints:
    """The columns from which one follows to within its rounding step; none if it does not."""
    others = np.delete(np.arange(centred.shape[1]), column)
    spreads = centred.std(axis=0)
    slopes = np.linalg.lstsq(centred[:, others] / spreads[others], centred[:, column], rcond=None)[0] / spreads[others]
    limit = _SINGLE_ROUNDING * steps[column] + _FLOAT_NOISE * np.abs(slopes).sum()
    residuals = np.abs(centred[:, column] - centred[:, others] @ slopes)
    # A far row makes any other residual look small, so the spread is that of the middle rows.
    typical = np.subtract(*np.quantile(centred[:, column], [0.85, 0.15])) / 2
    follows = residuals.max() <= limit and typical >= _FEWEST_STEPS * limit
    return others[np.abs(slopes) * spreads[others] > 10 * limit] if follows else others[:0]


def _step(values: Floats) -> float:
    """The last decimal place that a column is written to; 0 if it is not rounded."""
    is_moderate = np.abs(values).max() < 1e15
    places = (place for place in range(_MOST_DECIMALS + 1) if is_moderate and (values.round(place) == values).all())
    return next((10.0**-place for place in places), 0.0)
