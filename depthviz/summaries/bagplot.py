"""The bagplot of Rousseeuw, Ruts and Tukey (1999)."""

from typing import NamedTuple

import numpy as np

from depthviz.api import depth
from depthviz.summaries.hulls import corners_of, spanning_axes, triangles_of
from depthviz.summaries.regions import regions_of, rows_for_regions
from depthviz.summaries.row_depths import far_rows
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress, Workers, spans
from depthviz.support.whitening import principal_axes_about_mean, typical_deviations
from depthviz.support.wording import counted

FACTOR = 3  # by which the bag grows into the fence, as its authors advise
_MOST_IN_2D = 10_000  # rows; the bag of so many takes a few seconds
_SLACK = 1e-9  # for rounding, so that a row on the fence is within it
_FLAT = 1e-7  # widths of the bulk; a shape that is thinner than this is flat but for rounding
_MUCH_TIED = 0.15  # the share of a column that one value fills in a scale of about ten steps
_MOST_BEYOND = 0.25  # of the rows; a judgement, past which ties have made the bag too small for a fence
_FEWEST_RELIABLE = {2: 100, 3: 30}  # rows, by dimension; with fewer, over 0.5% of Gaussian rows are beyond the fence
_FURTHEST = 1e5  # widths of the bulk
_BLOCK = 1_000_000  # heights of rows over sides


class Bagplot(NamedTuple):
    """A bagplot's parts. In 2D a shape is a polygon, and in 3D an array of triangles. Ties can make one flat."""

    median: Floats
    bag: Floats
    fence: Floats  # empty if the bag has collapsed
    loop: Floats  # the hull of the rows within the fence
    flagged: Ints  # the rows beyond the fence
    factor: float
    rows_used: int  # for the bag; the fence judges all
    notes: list[str]  # why the fence may mislead, or why there is none
    held: int  # how many of all rows are in the bag


def bagplot(points: Floats, *, factor: float = FACTOR, progress: Progress | None = None) -> Bagplot:
    used = rows_for_regions(points, most_in_2d=_MOST_IN_2D)
    sample = points[used]
    centre, linear = _robust_whitening(sample)
    counts = np.sort(np.rint(depth(sample, "halfspace", progress=progress) * len(sample)).astype(int))[::-1]
    regions = regions_of(sample, progress)
    median = regions.median()

    def spokes_to(places: Floats) -> Floats:
        return _placed(places, centre, linear) - _placed(median[None], centre, linear)

    def shape(spokes: Floats) -> Floats:
        places = spokes @ np.linalg.inv(linear) + median
        return places if points.shape[1] == 2 else places[triangles_of(spokes)]

    half = len(counts) // 2
    count = int(counts[half])
    share = (half - (counts > count).sum()) / (counts == count).sum()
    inner, outer = map(spokes_to, regions.at_each([count + 1, count]))
    bag = _between(inner, outer, share)
    spokes = spokes_to(points)
    reach = _reach(bag, spokes, least=1)
    collapse = _collapse_note(points, reach, factor)
    is_beyond = (reach > factor + _SLACK) & (not collapse)
    return Bagplot(
        median=median,
        bag=shape(bag),
        fence=shape(bag[:0] if collapse else factor * bag),
        loop=shape(_corners(np.vstack([spokes[~is_beyond & (reach > 1)], bag]))),
        flagged=np.flatnonzero(is_beyond),
        factor=factor,
        rows_used=len(sample),
        notes=[collapse] if collapse else _doubts(sample) + _stretch_notes(sample, reach[used], progress),
        held=int(np.count_nonzero(reach <= 1 + _SLACK)),
    )


def _collapse_note(points: Floats, reach: Floats, factor: float) -> str:
    """Why no fence can be drawn; empty if one can. No factor makes a bag grow where it has no width."""
    has_no_width = reach.max() > 1 / _SLACK
    if not has_no_width and np.mean(reach > max(factor, FACTOR)) <= _MOST_BEYOND:
        return ""
    if _are_much_tied(points[reach <= max(factor, FACTOR)], rows=len(points)):
        return "So many rows share a value that the bag has collapsed. So there is no fence, and no row is flagged."
    flat = "The bag has no width on one side of the median. So there is no fence, and no row is flagged."
    return flat if has_no_width else ""


def _are_much_tied(points: Floats, *, rows: int) -> bool:
    commonest = max(np.unique(column, return_counts=True)[1].max(initial=0) for column in points.T)
    return bool(commonest > max(_MUCH_TIED * rows, 2))


def _doubts(points: Floats) -> list[str]:
    n, d = points.shape
    notes = []
    if _are_much_tied(points, rows=n):
        notes.append("Many rows share a value. Such ties shrink the bag, so ordinary rows can lie beyond the fence.")
    if n < _FEWEST_RELIABLE[d]:
        notes.append(f"With only {n} rows the bag varies much by chance, so the fence is unreliable.")
    return notes


def _stretch_notes(points: Floats, reach: Floats, progress: Progress | None) -> list[str]:
    """Depth ignores distance, so the rows of a far clump can make one another deep enough for the bag."""
    held = int(np.sum(reach[far_rows(points, Workers(progress=progress))] <= 1 + _SLACK))
    if not held:
        return []
    return [f"The bag holds {counted(held, 'far row')} that the outlier rule flags, so the bagplot is not robust here."]


def _robust_whitening(points: Floats) -> tuple[Floats, Floats]:
    """A centre and a linear map that whiten the bulk of the points. A flat bulk is only scaled."""
    centre = np.median(points, axis=0)
    units = typical_deviations(points - centre)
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


def _reach(shape: Floats, spokes: Floats, *, least: float = 0) -> Floats:
    """The factor by which a convex shape around the origin must grow to hold each spoke. It may be infinite.

    One that is plainly under `least` is given as 0, which saves time.
    """
    from scipy.spatial import ConvexHull

    axes = spanning_axes(shape, flat=_FLAT)
    within, projected = spokes @ axes, shape @ axes
    if axes.shape[1] > 1:
        sides = ConvexHull(projected).equations
    else:
        sides = np.array([[1, -projected.max()], [-1, projected.min()]]) if axes.size else np.zeros((0, 1))
    normals, distances = sides[:, :-1], np.maximum(-sides[:, -1], _SLACK**2)
    reach = np.zeros(len(spokes))
    outer = np.flatnonzero(np.linalg.norm(within, axis=1) >= least * distances.min(initial=1))
    for span in spans(len(outer), _BLOCK / max(len(sides), 1)):
        heights = within[outer[span.start : span.stop]] @ normals.T
        reach[outer[span.start : span.stop]] = np.where(heights > _SLACK, heights / distances, 0).max(axis=1, initial=0)
    return np.where(np.linalg.norm(spokes - within @ axes.T, axis=1) > _FLAT, np.inf, reach)


def _corners(points: Floats) -> Floats:
    return points[corners_of(points, flat=_FLAT)]
