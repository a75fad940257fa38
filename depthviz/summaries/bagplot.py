"""The bagplot of Rousseeuw, Ruts and Tukey (1999)."""

from typing import NamedTuple

import numpy as np

from depthviz.api import depth
from depthviz.depths.geometry.distances.outlyingness import Outlyingness
from depthviz.depths.geometry.subsets import sample_rows
from depthviz.outliers.projection import log_cutoff
from depthviz.outliers.rule import STRICTNESS
from depthviz.summaries.centres import deepest_row
from depthviz.summaries.regions import Regions
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress, Workers
from depthviz.support.whitening import principal_axes_about_mean

FACTOR = 3  # by which the bag grows into the fence, as its authors advise
MOST_ROWS = {2: 10_000, 3: 600}  # by dimension; the bag of so many takes a few seconds
_SLACK = 1e-9  # for rounding, so that a row on the fence is within it
_FLAT = 1e-7  # widths of the bulk; a shape that is thinner than this is flat but for rounding
_MUCH_TIED = 0.15  # the share of a column that one value fills in a scale of about ten steps
_FEWEST_RELIABLE = {2: 100, 3: 200}  # rows, by dimension; with fewer, over 1% of Gaussian rows are beyond the fence
_FURTHEST = 1e5  # widths of the bulk


class Bagplot(NamedTuple):
    """A bagplot's parts. In 2D a shape is a polygon, and in 3D an array of triangles. Ties can make one flat."""

    median: Floats
    bag: Floats
    fence: Floats
    loop: Floats | None  # the hull of the rows within the fence; None in 3D
    flagged: Ints  # the rows beyond the fence
    factor: float
    rows_used: int  # for the bag; the fence judges all
    notes: list[str]  # why the fence may mislead


def bagplot(points: Floats, *, factor: float = FACTOR, progress: Progress | None = None) -> Bagplot:
    n, d = points.shape
    sample = points if n <= MOST_ROWS[d] else points[sample_rows(n, MOST_ROWS[d], 0)]
    return (_flat_bagplot if d == 2 else _solid_bagplot)(points, sample, factor, progress)


def _flat_bagplot(points: Floats, sample: Floats, factor: float, progress: Progress | None) -> Bagplot:
    centre, linear = _robust_whitening(sample)
    counts = np.sort(np.rint(depth(sample, "halfspace", progress=progress) * len(sample)).astype(int))[::-1]
    regions = Regions(sample, progress)
    median = regions.median()

    def spokes_to(places: Floats) -> Floats:
        return _placed(places, centre, linear) - _placed(median[None], centre, linear)

    def back(spokes: Floats) -> Floats:
        return spokes @ np.linalg.inv(linear) + median

    half = len(counts) // 2
    count = int(counts[half])
    share = (half - (counts > count).sum()) / (counts == count).sum()
    bag = _between(spokes_to(regions.at(count + 1)), spokes_to(regions.at(count)), share)
    spokes = spokes_to(points)
    is_beyond = _reach(bag, spokes) > factor + _SLACK
    loop = back(_corners(np.vstack([spokes[~is_beyond], bag])))
    notes = _doubts(sample, is_flat=len(bag) < 3)
    return Bagplot(median, back(bag), back(factor * bag), loop, np.flatnonzero(is_beyond), factor, len(sample), notes)


def _doubts(points: Floats, *, is_flat: bool) -> list[str]:
    n, d = points.shape
    notes = []
    if is_flat:
        notes.append("The deeper half of the rows is flat, through ties, so every row off it is beyond the fence.")
    elif any(np.unique(column, return_counts=True)[1].max() > max(_MUCH_TIED * n, 2) for column in points.T):
        notes.append("Many rows share a value. Such ties shrink the bag, so ordinary rows can lie beyond the fence.")
    if n < _FEWEST_RELIABLE[d]:
        notes.append(f"With only {n} rows the bag varies much by chance, so the fence is unreliable.")
    return notes


def _robust_whitening(points: Floats) -> tuple[Floats, Floats]:
    """A centre and a linear map that whiten the bulk of the points. A flat bulk is only scaled."""
    centre = np.median(points, axis=0)
    units = np.array([np.median(column[column > 0]) if column.any() else 1 for column in np.abs(points - centre).T])
    standard = _placed(points, centre, np.diag(1 / units))
    sizes = np.abs(standard).max(axis=1)
    axes = principal_axes_about_mean(standard[sizes <= 5 * np.median(sizes[sizes > 0])] if sizes.any() else standard)
    is_flat = axes.widths[-1] <= _SLACK * axes.widths[0]
    return centre, np.diag(1 / units) if is_flat else axes.whitening(flat_below=0) / units[:, None]


def _placed(points: Floats, centre: Floats, linear: Floats) -> Floats:
    """Very far points are drawn in along their own direction, which the bulk cannot tell from where they were."""
    sizes = np.maximum(np.abs(points - centre).max(axis=1, keepdims=True), 1e-300)
    directions = (points - centre) / sizes @ linear
    return directions * np.minimum(sizes, _FURTHEST / np.maximum(np.abs(directions).max(axis=1, keepdims=True), 1e-300))


def _between(inner: Floats, outer: Floats, share: float) -> Floats:
    """The shape that lies a share of the way from one region to the next, as seen from the origin.

    Where half of the rows tie at the greatest depth there is no inner region, and the outer one is the bag.
    """
    spokes = np.vstack([outer, inner])
    spokes = spokes[np.abs(spokes).max(axis=1) > _FLAT]
    if not len(spokes) or not (share or len(inner)):
        return _corners(outer)
    lengths = share / _reach(outer, spokes) + ((1 - share) / _reach(inner, spokes) if len(inner) else 0)
    return _corners(np.vstack([spokes * lengths[:, None], inner]))


def _spanning_axes(shape: Floats) -> Floats:
    """Orthonormal columns along which a shape extends from its first corner."""
    _, widths, axes = np.linalg.svd(shape - shape[0], full_matrices=False)
    return axes[widths > _FLAT].T


def _reach(shape: Floats, spokes: Floats) -> Floats:
    """The factor by which a convex shape around the origin must grow to hold each spoke. It may be infinite."""
    from scipy.spatial import ConvexHull

    axes = _spanning_axes(shape)
    within, own = spokes @ axes, shape @ axes
    if axes.shape[1] > 1:
        sides = ConvexHull(own).equations
    else:
        sides = np.array([[1, -own.max()], [-1, own.min()]]) if axes.size else np.zeros((0, 1))
    reach = np.zeros(len(spokes))
    for *normal, offset in sides:
        heights = within @ normal
        reach = np.maximum(reach, np.where(heights > _SLACK, heights / max(-offset, _SLACK**2), 0))
    return np.where(np.linalg.norm(spokes - within @ axes.T, axis=1) > _FLAT, np.inf, reach)


def _corners(points: Floats) -> Floats:
    """The corners of the hull of points in the plane, anticlockwise: two for a segment, and one for a point."""
    from scipy.spatial import ConvexHull

    axes = _spanning_axes(points)
    if axes.shape[1] == 2:
        return points[ConvexHull(points).vertices]
    return points[[np.argmin(points @ axes), np.argmax(points @ axes)]] if axes.size else points[:1]


def _solid_bagplot(points: Floats, sample: Floats, factor: float, progress: Progress | None) -> Bagplot:
    """A bagplot in 3D. The bag is the hull of the deeper half of the rows, and the median is the deepest row."""
    from scipy.spatial import ConvexHull

    depths = depth(sample, "halfspace", progress=progress)
    # In 3D most rows are shallow, so a far clump can be among the deeper half by holding itself.
    outlyingness = Outlyingness(sample, 0, Workers()).of_fitted_rows(Workers())
    depths[outlyingness > log_cutoff(outlyingness, STRICTNESS)] = 0
    median = deepest_row(sample, depths)
    deep = sample[depths >= np.median(depths)]
    linear = np.diag(1 / np.where(np.ptp(deep, axis=0) > 0, np.ptp(deep, axis=0), 1))
    shape = (deep - median) @ linear
    is_flat = _spanning_axes(shape).shape[1] < 3
    flagged = np.flatnonzero(_reach(shape, _placed(points, median, linear)) > factor + _SLACK)
    bag = deep[np.zeros((0, 3), int) if is_flat else ConvexHull(shape).simplices]
    notes = _doubts(sample, is_flat=is_flat)
    return Bagplot(median, bag, median + factor * (bag - median), None, flagged, factor, len(sample), notes)
