"""Scans and maps. They have no centre and no tails, so only the gap around a point counts."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Marginal
from depthviz.outliers.auto.neighbours import distinct, make_tree
from depthviz.outliers.auto.scores import Isolated
from depthviz.outliers.auto.whitening import Scatter, systematic
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers
from depthviz.support.wording import number

_NEIGHBOURHOOD = constants.SURFACE_NEIGHBOURS + 1  # a point and its neighbours
_CLUMP_RADIUS = 0.51  # of its size: a half, and a little for rounding


class IsolatedInScan(Isolated):
    """The score of isolation among all points of a scan. `lengths` gives the length of a 1 in each column.

    A gap is measured against what lies on either side of it: the spacing of the surface, and the size of the clump.
    """

    def __init__(self, points: Floats, lengths: Floats, workers: Workers) -> None:
        self._lengths = lengths
        super().__init__(points, Scatter(np.zeros(len(lengths)), np.diag(lengths**-2.0)), constants.SURFACE, workers)

    def _survey(self, workers: Workers) -> None:
        """Find the small parts that stand alone. Their points vouch for one another, so neighbours do not show them."""
        tree = self._all.tree
        self._clumps: list[_Clump] = []
        self._gap_around = np.zeros(tree.n)  # the gap around each point's small part; 0 if it is in none
        fewest, share = constants.CLUMP_POINTS
        is_solid = len(self._lengths) == 3
        parts = _small_parts(tree.data, cell=self._fence, most=max(fewest, share * tree.n), workers=workers)
        for members in parts if is_solid else ():
            clump = _measured(tree, members, least_gap=constants.CLUMP_GAP_IN_FENCES * self._fence)
            self._gap_around[members] = np.maximum(self._gap_around[members], clump.gap)
            if clump.score > constants.CORE_SCORE:
                self._clumps.append(clump)

    def _stretch(self, rows: Floats) -> Floats:
        """A scanner's beams spread with range, and a crown is sparser than the ground.

        So the spacing around a point sets its limits, unless those points may be strays themselves.
        """
        stretch = np.ones(len(rows))
        is_whole = ~np.isnan(rows).any(axis=1)
        if len(self._lengths) < 3 or not is_whole.any():
            return stretch
        around = self._all.tree.query(self._scatter.whiten(rows[is_whole]), _NEIGHBOURHOOD)[1]
        spacing = np.quantile(self._spacing[around], constants.LOCAL_SPACING, axis=1)
        is_real = spacing <= constants.CORE_SCORE * self._fence
        spacing[~is_real] = self._spacing[around[~is_real]].min(axis=1)
        factor = np.maximum(spacing / self._spread.upper, 1)
        is_attached = self._gap_around[around[:, 0]] <= factor * self._fence
        in_doubt = ~is_real & is_attached
        is_real[in_doubt] = self._flat_share(around[in_doubt]) >= constants.FLAT_NEIGHBOURS
        stretch[is_whole] = np.where(is_real & is_attached, factor, 1)
        return stretch

    def _flat_share(self, around: Ints) -> Floats:
        """The share of each set of points whose own neighbours lie flat, as those of scattered strays do not."""
        tree = self._all.tree
        points, position = np.unique(around, return_inverse=True)
        is_flat = _flatness(tree.data[tree.query(tree.data[points], _NEIGHBOURHOOD)[1]]) < constants.SURFACE_FLATNESS
        return is_flat[position].reshape(around.shape).mean(axis=1)

    def score(self, rows: Floats, workers: Workers) -> Floats:
        scores = super().score(rows, workers)
        for clump, members in self._in_clumps(rows):
            scores[members] = np.maximum(scores[members], clump.score)
        return scores

    def _in_clumps(self, rows: Floats) -> Iterator[tuple["_Clump", Ints]]:
        whole = np.flatnonzero(~np.isnan(rows).any(axis=1))
        if self._clumps and len(whole):
            tree = make_tree(self._scatter.whiten(rows[whole]))
            for clump in self._clumps:
                yield clump, whole[tree.query_ball_point(clump.centre, _CLUMP_RADIUS * clump.size)]

    def remarks(self, rows: Floats, unit: float) -> list[str]:
        """The gap around each point, in words. `unit` is the length of a 1 here, in the scan's own units."""
        nearest, usual = (
            self._all.distance(some, 1, Workers())
            for some in (rows, systematic(self._all.reference, constants.FIT_ROWS))
        )
        spacing = number(unit * np.median(usual), digits=2)
        remarks = [
            f"Its nearest neighbour is {number(unit * neighbour, digits=3)} away, where {spacing} is usual."
            if 2 * neighbour >= gap
            else f"It has other strays beside it, but lies {number(unit * gap, digits=3)} from the surface, whose "
            f"points are {spacing} apart."
            for neighbour, gap in zip(nearest, self._core.distance(rows, 1, Workers()), strict=True)
        ]
        for clump, members in self._in_clumps(rows):
            for row in members if clump.score > 1 else []:
                remarks[row] = (
                    f"It is one of a clump of {clump.points:,} points, "
                    f"which lies {number(unit * clump.gap, digits=3)} from its nearest neighbour."
                )
        return remarks


class _Clump(NamedTuple):
    centre: Floats
    size: float
    points: int
    gap: float  # to the nearest other point
    score: float


def _measured(tree: Any, members: Ints, *, least_gap: float) -> _Clump:
    points = tree.data[members]
    centre = points.mean(axis=0)
    size = 2 * np.linalg.norm(points - centre, axis=1).max()
    nearest = tree.query(centre, len(members) + 1)[1]
    other = tree.data[nearest[~np.isin(nearest, members)][0]]
    gap = np.linalg.norm(points - other, axis=1).min()
    return _Clump(centre, size, len(members), gap, gap / max(constants.CLUMP_GAP_IN_SIZES * size, least_gap))


def _small_parts(points: Floats, *, cell: float, most: float, workers: Workers) -> Iterator[Ints]:
    """The small sets of points that empty cells surround, in grids of ever larger cells."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    cells, cell_of_point = _occupied(np.floor(points / cell))
    seen = set()
    while True:
        workers.report("Looking for clumps", 0.0)
        touching = make_tree(cells).query_pairs(1, p=np.inf, output_type="ndarray")
        links = coo_matrix((np.ones(len(touching), bool), touching.T), shape=(len(cells), len(cells)))
        part_of_point = connected_components(links, directed=False)[1][cell_of_point]
        sizes = np.bincount(part_of_point)
        if sizes.min() > most:
            return
        is_wanted = (sizes > constants.CORE_NEIGHBOURS) & (sizes <= most) & (2 * sizes < len(points))
        members = np.flatnonzero(is_wanted[part_of_point])
        members = members[np.argsort(part_of_point[members], kind="stable")]
        for part in np.split(members, np.cumsum(sizes[is_wanted]))[:-1]:
            if (part[0], len(part)) not in seen:
                seen.add((part[0], len(part)))
                yield part
        if len(sizes) == 1:
            return
        cells, coarser = _occupied(np.floor(cells / 2))
        cell_of_point = coarser[cell_of_point]


def _occupied(cells: Floats) -> tuple[Floats, Ints]:
    """The distinct cells, and the position of each given one among them."""
    order = np.lexsort(cells.T)
    is_first = np.r_[True, (cells[order[1:]] != cells[order[:-1]]).any(axis=1)]
    position = np.empty(len(cells), np.int64)
    position[order] = np.cumsum(is_first) - 1
    return cells[order[is_first]], position


def lengths_if_surface(sample: Floats, columns: list[Marginal]) -> Floats | None:
    """The lengths that give equal extents to the axes of a scan that came as a plain table.

    None for any other table.
    """
    if len(columns) != 3 or len(sample) < constants.SURFACE_ROWS or np.isnan(sample).any():
        return None
    if any(len(column.levels) <= constants.SURFACE_LEVELS or column.point_mass is not None for column in columns):
        return None
    low, high = np.quantile(sample, constants.SURFACE_EXTENT, axis=0)
    central = distinct(sample[((low <= sample) & (sample <= high)).all(axis=1)])
    return 1 / (high - low) if _lie_on_a_surface(central) else None


def _lie_on_a_surface(rows: Floats) -> bool:
    if len(rows) <= constants.SURFACE_LEVELS or not np.ptp(rows, axis=0).all():
        return False
    if np.linalg.eigvalsh(np.corrcoef(rows.T))[0] < constants.SURFACE_BEND**2:
        return False  # one plane is a linear relation
    points = Scatter(rows.mean(axis=0), np.cov(rows.T)).whiten(rows)
    distances, neighbours = make_tree(points).query(points, _NEIGHBOURHOOD)
    is_flat = np.median(_flatness(points[neighbours])) < constants.SURFACE_FLATNESS
    # A column that is derived from the others also makes a surface, but one that thins out towards its edge.
    thinning = _rank_correlation(distances[:, -1], np.linalg.norm(points, axis=1))
    return bool(is_flat and thinning < constants.SURFACE_THINNING)


def _rank_correlation(first: Floats, second: Floats) -> float:
    return float(np.corrcoef(first.argsort().argsort(), second.argsort().argsort())[0, 1])


def _flatness(around: Floats) -> Floats:
    """Each neighbourhood's least variance over its greatest."""
    offsets = around - around.mean(axis=1, keepdims=True)
    variances = np.linalg.eigvalsh(offsets.transpose(0, 2, 1) @ offsets)
    return variances[:, 0] / np.maximum(variances[:, -1], np.finfo(float).tiny)
