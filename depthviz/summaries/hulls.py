"""Convex hulls in floats, of points that may be flat. `flat` is the width under which they count as such."""

import numpy as np

from depthviz.support.arrays import Floats, Ints

_THIN = 1e-9  # of a shape's extent along each axis; one that is thinner is drawn flat


def spanning_axes(points: Floats, *, flat: float) -> Floats:
    """Orthonormal columns along which some points extend from the first."""
    _, widths, axes = np.linalg.svd(points - points[0], full_matrices=False)
    return axes[widths > flat].T


def corners_of(points: Floats, *, flat: float) -> Ints:
    """The corners of the hull: two for a segment, and one for a point. Those of a polygon are in order."""
    from scipy.spatial import ConvexHull

    axes = spanning_axes(points, flat=flat)
    if axes.shape[1] > 1:
        return ConvexHull(points if axes.shape[1] == points.shape[1] else points @ axes).vertices
    return np.array([np.argmin(points @ axes), np.argmax(points @ axes)] if axes.size else [0])


def triangles_of(points: Floats) -> Ints:
    """The triangles of the hull of 3D points. A segment or a point is one triangle without area."""
    from scipy.spatial import ConvexHull

    if not len(points):
        return np.zeros((0, 3), np.int64)
    halves = points / 2 - points[0] / 2
    scaled = halves / np.where(np.ptp(halves, axis=0) > 0, np.ptp(halves, axis=0), 1)
    if spanning_axes(scaled, flat=_THIN).shape[1] == 3:
        return ConvexHull(scaled, qhull_options="QJ").simplices
    ring = corners_of(scaled, flat=_THIN)
    return np.array(
        [[ring[0], *pair] for pair in zip(ring[1:-1], ring[2:], strict=True)] or [[ring[0], ring[-1], ring[-1]]]
    )
