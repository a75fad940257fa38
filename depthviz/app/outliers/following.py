"""The view of a cloud in which one row is most plainly off."""

import itertools
from collections.abc import Sequence

import numpy as np

from depthviz.cloud import Cloud
from depthviz.outliers.reasons import Explanation
from depthviz.support.arrays import Array, Floats, Ints

_MOST_TRIED = 12  # columns among which pairs are tried, where there is no suspect
_PLAIN = 0.08  # of an axis: a smaller gap is hard to see
_SIGHT_LINES = 80  # directions from which a scan is tried


def plainest_columns(cloud: Cloud, row: int, ordinary: Ints, why: Explanation, *, logs: Sequence[int]) -> list[int]:
    """The two columns that show best what is wrong. If no two do, the suspect alone, to set against its expectation."""
    scaled = _in_axis_lengths(cloud.points, row, ordinary, logs)
    pairs = _candidate_pairs(scaled, why.column)
    if not pairs:
        return []
    gaps = [_gap(scaled[:, pair]) for pair in pairs]
    if max(gaps) < _PLAIN and why.column is not None and why.is_predicted:
        return [why.column]
    return pairs[int(np.argmax(gaps))]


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
    """The suspect, or else the more extreme cell, goes on the upright axis."""
    present = np.flatnonzero(~np.isnan(scaled[0])).tolist()
    if suspect is not None:
        return [[other, suspect] for other in present if other != suspect]
    outermost = sorted(present, key=lambda column: -abs(scaled[0, column] - np.nanmedian(scaled[:, column])))
    return [[inner, outer] for outer, inner in itertools.combinations(outermost[:_MOST_TRIED], 2)]


def _gap(scaled: Floats) -> float:
    """From the first row to the nearest of the others."""
    distances = np.linalg.norm(scaled[1:] - scaled[0], axis=1)
    return float(np.nan_to_num(np.fmin.reduce(distances, initial=np.nan)))


def clearest_angles(places: Array) -> tuple[float, float]:
    """The yaw and pitch from which no other row is drawn near the first. `places` has a row for each axis."""
    offsets = (places[:, 1:] - places[:, :1]).T.astype(float)
    yaws = np.arange(_SIGHT_LINES) * np.pi * (3 - 5**0.5)  # the golden angle spreads directions evenly
    pitches = np.arcsin(np.linspace(0.05, 0.8, _SIGHT_LINES))
    directions = np.array([np.sin(yaws) * np.cos(pitches), np.cos(yaws) * np.cos(pitches), -np.sin(pitches)])
    on_screen = (offsets**2).sum(axis=1, keepdims=True) - (offsets @ directions) ** 2
    best = np.fmin.reduce(on_screen, initial=np.inf).argmax()
    return float(yaws[best]), float(pitches[best])
