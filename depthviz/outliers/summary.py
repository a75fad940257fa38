"""Centres, classical distances and hulls of a cloud."""

import math

import numpy as np

from depthviz.depths import Mahalanobis
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Workers


def centres(points: Floats, depths: Floats) -> dict[str, Floats]:
    deeper_half = np.argsort(-depths, kind="stable")[: (len(points) + 1) // 2]
    return {
        "Mean": points.mean(axis=0),
        "Coordinate-wise median": np.median(points, axis=0),
        "Simplicial median": points[depths == depths.max()].mean(axis=0),
        "Trimmed mean (deepest half)": points[deeper_half].mean(axis=0),
        "Geometric median": geometric_median(points),
    }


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


def mahalanobis(points: Floats) -> tuple[Floats, float]:
    """Classical distances from the mean, and the usual cutoff: the root of chi-squared's 97.5% point."""
    from scipy.special import chdtri

    depth = Mahalanobis(points)
    squares = depth.totals(depth.frame.rows, Workers())
    return np.sqrt(squares), math.sqrt(chdtri(max(len(depth.axes), 1), 0.025))


def deep_hull(points: Floats, depths: Floats, share: float) -> Floats | None:
    """The triangles, (faces, 3, 3), of the hull of the deepest share of a 3D cloud; None if that is flat."""
    from scipy.spatial import ConvexHull, QhullError

    deep = points[np.argsort(-depths, kind="stable")[: math.ceil(share * len(points))]]
    try:
        return deep[ConvexHull((deep - deep[0]) / np.maximum(np.ptp(deep, axis=0), 1e-300)).simplices]
    except QhullError:
        return None
