"""Halfspace depth contours and the bagplot of Rousseeuw, Ruts and Tukey (1999)."""

from typing import NamedTuple

import numpy as np

from depthviz.api import depth
from depthviz.geometry.distances.outlyingness import Outlyingness
from depthviz.geometry.subsets import sample_rows
from depthviz.outliers.projection import log_cutoff
from depthviz.outliers.rule import STRICTNESS
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.whitening import principal_axes_about_mean

FENCE = 3
EXACT_UP_TO = 300  # with more points, 1,440 directions stand in for those of all pairs
SAMPLE = 5000
SOLID_SAMPLE = 600
CONTOUR_SHARES = (0.9, 0.75, 0.5, 0.25, 0.1)
_SLACK = 1e-9
_FURTHEST = 1e5  # widths of the bulk


class Bagplot(NamedTuple):
    median: Floats
    bag: Floats
    loop: Floats
    outside: Ints  # the points beyond the fence
    contours: dict[float, Floats]  # the depth region that holds at least this share of the points
    note: str


def bagplot(points: Floats) -> Bagplot:
    n = len(points)
    sample = points if n <= SAMPLE else points[sample_rows(n, SAMPLE, 0)]
    counts = np.sort(np.rint(depth(sample, "halfspace") * len(sample)).astype(int))[::-1]
    centre, linear = _robust_whitening(sample)
    regions = _Regions(_placed(sample, centre, linear))
    median = _centroid(regions.deepest(int(counts[0])))
    bag = _bag(regions, counts, median)
    spokes = _placed(points, centre, linear) - median
    outside = _reach(bag - median, spokes) > FENCE + _SLACK
    loop = _hull(np.vstack([spokes[~outside] + median, bag]))
    contours = {share: regions.at(counts[int(np.ceil(share * len(counts))) - 1]) for share in CONTOUR_SHARES}

    def back(shape: Floats) -> Floats:
        return shape @ np.linalg.inv(linear) + centre

    shapes = {share: back(shape) for share, shape in contours.items()}
    return Bagplot(back(median), back(bag), back(loop), np.flatnonzero(outside), shapes, _tracing_note(n))


def _tracing_note(n: int) -> str:
    if n <= EXACT_UP_TO:
        return ""
    sample = f", on a seeded sample of {SAMPLE:,} rows" if n > SAMPLE else ""
    return f"Contours and bag are traced along 1,440 directions{sample}."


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


class _Regions:
    """The region of depth k is where no projection passes the data's k-th largest in that direction."""

    def __init__(self, points: Floats) -> None:
        self._points = points
        if len(points) <= EXACT_UP_TO:
            one, other = np.triu_indices(len(points), 1)
            edges = points[one] - points[other]
            angles = np.unique(np.arctan2(edges[:, 0], -edges[:, 1]) % np.pi)
        else:
            angles = np.linspace(0, np.pi, 720, endpoint=False)
        self._normals = np.column_stack([np.cos(angles), np.sin(angles)])
        self._sorted = self._normals @ points.T
        self._sorted.sort(axis=1)

    def at(self, k: int) -> Floats:
        normals = np.vstack([self._normals, -self._normals])
        levels = np.r_[self._sorted[:, -k], -self._sorted[:, k - 1]] + _SLACK / 10
        shape = (np.abs(self._points).max() + 1) * np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
        while len(shape):
            excess = (normals @ shape.T).max(axis=1) - levels
            cutting = excess > _SLACK
            if not cutting.any():
                break
            worst = int(excess.argmax())
            shape = _clip(shape, shape @ normals[worst] - levels[worst])
            cutting[worst] = False
            normals = normals[cutting]
            levels = levels[cutting]
        return shape

    def deepest(self, known: int) -> Floats:
        """The innermost region. It may be deeper than any of the points, which reach depth `known`."""
        low, high = known, len(self._points)
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if len(self.at(middle)) else (low, middle - 1)
        return self.at(low)


def _clip(shape: Floats, heights: Floats) -> Floats:
    """The part of a convex polygon whose height is at most 0."""
    ahead = np.roll(shape, -1, axis=0)
    ahead_heights = np.roll(heights, -1)
    crosses = (heights > 0) != (ahead_heights > 0)
    share = heights / np.where(crosses, heights - ahead_heights, 1)
    both = np.stack([shape, shape + share[:, None] * (ahead - shape)], axis=1)
    return both[np.column_stack([heights <= 0, crosses])]


def _centroid(shape: Floats) -> Floats:
    spokes = shape - shape.mean(axis=0)
    ahead = np.roll(spokes, -1, axis=0)
    areas = spokes[:, 0] * ahead[:, 1] - spokes[:, 1] * ahead[:, 0]
    return shape.mean(axis=0) + (areas @ (spokes + ahead) / (3 * areas.sum()) if areas.sum() > 1e-14 else 0)


def _bag(regions: _Regions, counts: Ints, median: Floats) -> Floats:
    """Between the last region with over half of the points and the next, by how many each holds."""
    half = len(counts) // 2
    k = int(counts[half])
    outer = regions.at(k) - median
    inner = regions.at(k + 1) - median
    if np.linalg.matrix_rank(outer - outer[0], 1e-6) < 2:
        raise InputError("There is no bagplot, because the deeper half of the points lie on one line or one spot.")
    share = (half - (counts > k).sum()) / (counts == k).sum()
    spokes = np.vstack([outer, inner])
    spokes = spokes[np.abs(spokes).max(axis=1) > 1e-6]
    flat = not len(inner) or np.linalg.matrix_rank(inner - inner[0], 1e-6) < 2
    lengths = share / _reach(outer, spokes) + (0 if flat else (1 - share) / _reach(inner, spokes))
    return _hull(spokes * lengths[:, None] if share or not flat else outer) + median


def _reach(shape: Floats, spokes: Floats) -> Floats:
    """By what factor a convex shape around the origin must grow to hold each spoke."""
    from scipy.spatial import ConvexHull

    reach = np.zeros(len(spokes))
    for *normal, offset in ConvexHull(shape).equations:
        reach = np.maximum(reach, spokes @ normal / max(-offset, _SLACK))
    return reach


def _hull(points: Floats) -> Floats:
    from scipy.spatial import ConvexHull

    return points[ConvexHull(points, qhull_options="QJ").vertices]


class SolidBag(NamedTuple):
    median: Floats
    bag: Floats  # (faces, 3, 3)
    outside: Ints


def solid_bag(points: Floats) -> SolidBag:
    """In 3D: the hull of the deeper half of the rows by halfspace depth, and the rows beyond three times that."""
    from scipy.spatial import ConvexHull, QhullError

    sample = points if len(points) <= SOLID_SAMPLE else points[sample_rows(len(points), SOLID_SAMPLE, 0)]
    depths = depth(sample, "halfspace")
    # In 3D most rows are shallow, so a far clump can be among the deeper half by holding itself.
    outlyingness = Outlyingness(sample, 0, Workers()).of_fitted_rows(Workers())
    depths[outlyingness > log_cutoff(outlyingness, STRICTNESS)] = 0
    median = sample[depths == depths.max()].mean(axis=0)
    deep = sample[depths >= np.median(depths)]
    linear = np.diag(1 / np.maximum(np.ptp(deep, axis=0), 1e-300))
    try:
        hull = ConvexHull((deep - median) @ linear)
    except QhullError:
        raise InputError("There is no bagplot, because the deeper half of the points lie in one plane.") from None
    outside = _reach(hull.points, _placed(points, median, linear)) > FENCE + _SLACK
    return SolidBag(median, deep[hull.simplices], np.flatnonzero(outside))


def bag_of(points: Floats) -> Bagplot | SolidBag:
    return solid_bag(points) if points.shape[1] == 3 else bagplot(points)
