"""The centres of a cloud."""

import numpy as np

from depthviz.summaries.regions import Regions
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.arrays import Floats


def all_centres(points: Floats, found: RowDepths, regions: Regions | None) -> dict[str, Floats]:
    """The centres by name. One that the depths cannot give, since they tie, is left out."""
    places = {
        "Mean": (points / len(points)).sum(axis=0),
        "Coordinate-wise median": np.median(points, axis=0),
        "Geometric median": geometric_median(points),
    }
    if np.ptp(found.values):
        places["Deepest row"] = deepest_row(points[found.rows], found.values)
    if found.has_deeper_half:
        places["Trimmed mean"] = trimmed_mean(points[found.rows], found.values)
    return places | ({"Tukey median": regions.median()} if regions else {})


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
    """The place with the least sum of distances, by Weiszfeld's steps as mended by Vardi and Zhang (2000)."""
    centre = np.median(points, axis=0)
    unit = float(np.median(np.abs(points - centre).max(axis=1))) or 1.0
    offsets = np.clip((points - centre) / unit, -1e100, 1e100)
    guess = np.zeros(points.shape[1])
    for _ in range(200):
        distances = np.linalg.norm(offsets - guess, axis=1)
        weights = 1 / distances[distances > 1e-12]
        pull = weights @ (offsets[distances > 1e-12] - guess)
        held = len(points) - len(weights)  # rows at the place itself resist with a force of one each
        if (force := np.linalg.norm(pull)) <= max(held, 1e-9 * len(points)):
            break
        guess = guess + (1 - held / force) * pull / weights.sum()
    return centre + unit * guess
