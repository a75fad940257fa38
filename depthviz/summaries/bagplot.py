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
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.whitening import principal_axes_about_mean

FACTOR = 3  # by which the bag grows into the fence, as its authors advise
MOST_ROWS = {2: 10_000, 3: 600}  # by dimension; the bag of so many takes a few seconds
_SLACK = 1e-9  # for rounding, so that a row on the fence is within it
_FURTHEST = 1e5  # widths of the bulk


class Bagplot(NamedTuple):
    """A bagplot's parts. In 2D a shape is a polygon, and in 3D an array of triangles."""

    median: Floats
    bag: Floats
    fence: Floats
    loop: Floats | None  # the hull of the rows within the fence; None in 3D
    outside: Ints  # the rows beyond the fence
    factor: float
    rows_used: int  # for the bag; the fence judges all


def bagplot(points: Floats, *, factor: float = FACTOR) -> Bagplot:
    n, d = points.shape
    sample = points if n <= MOST_ROWS[d] else points[sample_rows(n, MOST_ROWS[d], 0)]
    return (_flat_bagplot if d == 2 else _solid_bagplot)(points, sample, factor)


def _flat_bagplot(points: Floats, sample: Floats, factor: float) -> Bagplot:
    centre, linear = _robust_whitening(sample)
    counts = np.sort(np.rint(depth(sample, "halfspace") * len(sample)).astype(int))[::-1]
    regions = Regions(sample)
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
    outside = _reach(bag, spokes) > factor + _SLACK
    loop = _hull(np.vstack([spokes[~outside], bag]))
    return Bagplot(median, back(bag), back(factor * bag), back(loop), np.flatnonzero(outside), factor, len(sample))


def _robust_whitening(points: Floats) -> tuple[Floats, Floats]:
    """A centre and a linear map that whiten the bulk of the points."""
    centre = np.median(points, axis=0)
    offsets = np.abs(points - centre)
    if offsets.any(axis=0).all():
        units = np.array([np.median(column[column > 0]) for column in offsets.T])
        standard = _placed(points, centre, np.diag(1 / units))
        sizes = np.abs(standard).max(axis=1)
        bulk = standard[sizes <= 5 * np.median(sizes[sizes > 0])]
        axes = principal_axes_about_mean(bulk)
        if axes.widths[1] > _SLACK * axes.widths[0]:
            return centre, axes.whitening(flat_below=0) / units[:, None]
    raise InputError("There is no bagplot, because all or nearly all of the points lie on one line.")


def _placed(points: Floats, centre: Floats, linear: Floats) -> Floats:
    """Very far points are drawn in along their own direction, which the bulk cannot tell from where they were."""
    sizes = np.maximum(np.abs(points - centre).max(axis=1, keepdims=True), 1e-300)
    directions = (points - centre) / sizes @ linear
    return directions * np.minimum(sizes, _FURTHEST / np.maximum(np.abs(directions).max(axis=1, keepdims=True), 1e-300))


def _between(inner: Floats, outer: Floats, share: float) -> Floats:
    """The shape that lies a share of the way from one region to the next, as seen from the origin."""
    if np.linalg.matrix_rank(outer - outer[0], 1e-6) < 2:
        raise InputError("There is no bagplot, because the deeper half of the points lie on one line or one spot.")
    spokes = np.vstack([outer, inner])
    spokes = spokes[np.abs(spokes).max(axis=1) > 1e-6]
    flat = not len(inner) or np.linalg.matrix_rank(inner - inner[0], 1e-6) < 2
    lengths = share / _reach(outer, spokes) + (0 if flat else (1 - share) / _reach(inner, spokes))
    return _hull(spokes * lengths[:, None] if share or not flat else outer)


def _reach(shape: Floats, spokes: Floats) -> Floats:
    """The factor by which a convex shape around the origin must grow to hold each spoke."""
    from scipy.spatial import ConvexHull

    reach = np.zeros(len(spokes))
    for *normal, offset in ConvexHull(shape).equations:
        reach = np.maximum(reach, spokes @ normal / max(-offset, _SLACK))
    return reach


def _hull(points: Floats) -> Floats:
    from scipy.spatial import ConvexHull

    return points[ConvexHull(points, qhull_options="QJ").vertices]


def _solid_bagplot(points: Floats, sample: Floats, factor: float) -> Bagplot:
    """The bag is the hull of the deeper half of the rows, and the median is the deepest row."""
    from scipy.spatial import ConvexHull, QhullError

    depths = depth(sample, "halfspace")
    # In 3D most rows are shallow, so a far clump can be among the deeper half by holding itself.
    outlyingness = Outlyingness(sample, 0, Workers()).of_fitted_rows(Workers())
    depths[outlyingness > log_cutoff(outlyingness, STRICTNESS)] = 0
    median = deepest_row(sample, depths)
    deep = sample[depths >= np.median(depths)]
    linear = np.diag(1 / np.maximum(np.ptp(deep, axis=0), 1e-300))
    try:
        hull = ConvexHull((deep - median) @ linear)
    except QhullError:
        raise InputError("There is no bagplot, because the deeper half of the points lie in one plane.") from None
    outside = _reach(hull.points, _placed(points, median, linear)) > factor + _SLACK
    bag = deep[hull.simplices]
    return Bagplot(median, bag, median + factor * (bag - median), None, np.flatnonzero(outside), factor, len(sample))
