"""A guess, in floats, at the greatest halfspace depth in the plane. It saves time, and nothing exact rests on it.

A polygon holds every place that is deeper than the best so far. Its centroid is swept for its depth and its emptiest
direction, and the polygon is cut in that direction, until nothing is left.
"""

from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers

_MOST_SWEEPS = 60  # about 25 are needed for a million points; with ties the polygon may never become empty
_FURTHEST = 1e6  # typical distances from the median, to which the rows are drawn in


class Guess(NamedTuple):
    rows: int  # the greatest depth, as a count
    directions: list[Floats]  # the few whose cuts, together, left no deeper place


class _Cut(NamedTuple):
    direction: Floats
    height: float


def guess_deepest(rows: Floats, workers: Workers) -> Guess:
    """Guess for rows that are centred and scaled, and given with a row of the array for each axis."""
    n = rows.shape[1]
    rows = rows / np.maximum(np.abs(rows).max(axis=0) / _FURTHEST, 1)
    (left, bottom), (right, top) = np.quantile(rows, [0.25, 0.75], axis=1) + np.array([[-1], [1]])
    polygon = np.array([[left, bottom], [right, bottom], [right, top], [left, top]])
    best = 0
    cuts: list[_Cut] = []
    while len(cuts) < _MOST_SWEEPS and best < n:
        workers.report("Seeking the deepest place", len(cuts) / _MOST_SWEEPS)
        count, direction = _sweep(rows, polygon.mean(axis=0))
        best = max(best, count)
        place = max(n - best - 1, 0)
        cuts.append(_Cut(direction, np.partition(direction @ rows, place)[place]))
        if not len(rest := _below(polygon, cuts[-1])):
            break
        polygon = rest
    return Guess(best, _bounding_directions(polygon, cuts))


def _bounding_directions(polygon: Floats, cuts: list[_Cut]) -> list[Floats]:
    """The directions of the cut that left nothing of a polygon, and of those that made its edges."""
    nearest_first = sorted(cuts, key=lambda cut: cut.height - (polygon @ cut.direction).max())
    return [cut.direction for cut in nearest_first[: len(polygon) + 1]]


def _sweep(rows: Floats, place: Floats) -> tuple[int, Floats]:
    """The fewest rows in a halfplane through a place, and the direction in which they lie."""
    across, up = rows - place[:, None]
    angles = np.arctan2(up, across)
    is_upper = angles >= 0
    lines = np.where(is_upper, angles, angles + np.pi)
    # The lowest bit of each angle carries its row's side through the sort, which is quicker than an argsort.
    turned = np.sort(lines.view(np.int64) & ~1 | is_upper)
    on_the_left = np.count_nonzero(is_upper) - np.cumsum(2 * (turned & 1) - 1)
    lines = turned.view(np.float64)
    counts = np.minimum(on_the_left, len(lines) - on_the_left)
    k = counts.argmin()
    angle = (lines[k] + (lines[k + 1] if k + 1 < len(lines) else lines[0] + np.pi)) / 2
    way = 1 if counts[k] == on_the_left[k] else -1
    return int(counts[k]), way * np.array([-np.sin(angle), np.cos(angle)])


def _below(polygon: Floats, cut: _Cut) -> Floats:
    """What a cut leaves of a convex polygon."""
    above = polygon @ cut.direction - cut.height
    corners = []
    for k in range(len(polygon)):
        if (above[k - 1] > 0) != (above[k] > 0):
            corners.append(polygon[k - 1] + above[k - 1] / (above[k - 1] - above[k]) * (polygon[k] - polygon[k - 1]))
        if above[k] <= 0:
            corners.append(polygon[k])
    return np.array(corners)
