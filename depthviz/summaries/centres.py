"""The centres of a cloud."""

from typing import NamedTuple

import numpy as np

from depthviz.summaries.regions import regions_of, rows_for_regions
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Progress

_MOST_STEPS = 200  # a safeguard; the descent ends once no step gains
_SAME = 1e-12  # typical distances; a row that is nearer lies at the place itself


class Centres(NamedTuple):
    places: dict[str, Floats]  # by name
    tukey_count: int  # the halfspace depth of the Tukey median, in rows; 0 where there is none
    tukey_rows: int  # how many rows it is the median of


def all_centres(points: Floats, found: RowDepths, progress: Progress | None = None) -> Centres:
    """The centres. One that the depths cannot give, since they tie, is left out."""
    places = {
        "Mean": (points / len(points)).sum(axis=0),
        "Coordinate-wise median": np.median(points, axis=0),
        "Geometric median": geometric_median(points),
    }
    if np.ptp(found.values):
        places["Deepest row"] = deepest_row(points[found.rows], found.values)
    if found.has_deeper_half:
        places["Trimmed mean"] = trimmed_mean(points[found.rows], found.values)
    if points.shape[1] not in (2, 3):
        return Centres(places, 0, 0)
    regions = regions_of(sample := points[rows_for_regions(points)], progress)
    return Centres(places | {"Tukey median": regions.median()}, regions.greatest_count, len(sample))


def deepest_row(points: Floats, depths: Floats) -> Floats:
    """The deepest row, or the mean of those that tie."""
    return points[depths == depths.max()].mean(axis=0)


def trimmed_mean(points: Floats, depths: Floats) -> Floats:
    """The mean of the deeper half.

    Rows that tie at its edge share the places left, so that their order does not matter.
    """
    half = (len(points) + 1) // 2
    edge = np.sort(depths)[-half]
    is_inside, is_at_edge = depths > edge, depths == edge
    weights = is_inside + is_at_edge * (half - is_inside.sum()) / is_at_edge.sum()
    return np.average(points, axis=0, weights=weights)


def geometric_median(points: Floats) -> Floats:
    """The place with the least sum of distances.

    Weiszfeld's step, as mended by Vardi and Zhang (2000), always gains. Newton's is taken where it gains more, since
    the first crawls along a thin cloud.
    """
    centre = np.median(points, axis=0)
    unit = float(np.median(np.abs(points - centre).max(axis=1))) or 1.0
    offsets = np.clip((points - centre) / unit, -1e100, 1e100)
    guess = np.zeros(points.shape[1])
    for _ in range(_MOST_STEPS):
        spokes = offsets - guess
        steps = _descents(spokes)
        gains = [_gain(spokes, step) for step in steps]
        if max(gains, default=0) <= 0:
            break
        guess = guess + steps[int(np.argmax(gains))]
    return centre + unit * guess


def _descents(spokes: Floats) -> list[Floats]:
    """Steps to try from the place where the spokes start; none if that is the median."""
    distances = np.linalg.norm(spokes, axis=1)
    is_apart = distances > _SAME
    weights = 1 / distances[is_apart]
    directions = spokes[is_apart] * weights[:, None]
    pull = directions.sum(axis=0)
    held = len(spokes) - len(weights)  # rows at the place itself resist with a force of one each
    if (force := np.linalg.norm(pull)) <= max(held, _SAME * len(spokes)):
        return []
    hessian = weights.sum() * np.eye(len(pull)) - (directions.T * weights) @ directions
    newton = np.linalg.lstsq(hessian, pull, rcond=None)[0]
    nearest_row = spokes[is_apart][weights.argmax()]  # the median is often a row, where no step would quite arrive
    return [(1 - held / force) * pull / weights.sum(), nearest_row, *(newton / 8**k for k in range(5))]


def _gain(spokes: Floats, step: Floats) -> float:
    """By how much a step shortens the sum of distances, in a form that a far row cannot swamp."""
    both = np.linalg.norm(spokes, axis=1) + np.linalg.norm(spokes - step, axis=1)
    return float(((2 * spokes @ step - step @ step) / np.maximum(both, _SAME)).sum())
