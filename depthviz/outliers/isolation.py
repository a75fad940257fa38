"""How far a row is from the body of the cloud, against the spacing of the rows there."""

import numpy as np

from depthviz.outliers.clusters import least_group
from depthviz.outliers.neighbours import NEAR, Graph, linked_parts, make_tree, nearest, on_a_sheet, shape_around
from depthviz.support.arrays import Floats, Ints, Mask
from depthviz.support.parallel import Work

NEIGHBOURS = 10
_SPARSE = 12  # rows this many times sparser than the sparse quarter's are no part of the body
_CLUMP = 16  # so many linked rows keep one another company


class Isolation:
    """Strays are left out of the body, so that they cannot vouch for one another."""

    def __init__(self, graph: Graph) -> None:
        body, settled = _find_body(graph)
        self.places, self.settled, self._spacing = graph.places[body], settled[body], graph.spacing[body]
        self._tree, self._squares = make_tree(self.places), (self.places**2).sum(axis=1)
        self._least_spacing = np.quantile(graph.spacing, 0.85)
        # A far, tight clump would hide how the rest thins out.
        fitted = self.settled if 2 * self.settled.sum() > len(self.settled) else slice(None)
        self._thinning = _thinning(self._squares[fitted], graph.radius[body][fitted])
        # The more unevenly the body's own rows are spaced, the wider a gap must be to mean anything.
        middle, high = np.quantile(graph.distances[body, :NEAR].mean(axis=1) / self._spacing, [0.5, 0.9])
        self._limit = float(np.clip((high / middle) ** 4.5, 3, 5.5))

    def score(self, places: Floats, work: Work) -> tuple[Floats, Ints]:
        """Scores, of which 1 is the usual limit, and each place's nearest place of the body."""
        distances, rows = nearest(self._tree, places, NEAR + 1, work)
        is_itself = distances[:, :1] <= 1e-9 * self._least_spacing
        spacing = np.maximum(self._spacing[rows].mean(axis=1), self._least_spacing)
        gaps = np.where(is_itself, distances[:, 1:], distances[:, :-1]).mean(axis=1) / spacing
        scores = gaps / self._limit
        if places.shape[1] in (2, 3):
            apart = np.flatnonzero(gaps > 2)
            scores[apart] = np.maximum(scores[apart], self._off_sheet(places[apart], spacing[apart], work))
        further = (places**2).sum(axis=1) - self._squares[rows].mean(axis=1)
        return scores / np.exp(np.clip(self._thinning * further, 0, np.log(4))), rows[:, 0]

    def _off_sheet(self, places: Floats, spacing: Floats, work: Work) -> Floats:
        """Beside a thin curve or surface, a smaller gap is telling if it leads straight away from it."""
        around = self.places[nearest(self._tree, places, NEIGHBOURS, work)[1]]
        variances, axes = shape_around(around)
        height = np.abs(((places - around.mean(axis=1)) * axes[:, :, 0]).sum(axis=1))
        return height / np.maximum(2.5 * spacing, 12 * np.sqrt(variances[:, 0]))


def _find_body(graph: Graph) -> tuple[Mask, Mask]:
    """The places that are linked to many others; and those of them that are settled, in a group or a sheet."""
    n, d = graph.places.shape
    sparseness = graph.radius / np.quantile(graph.radius, 0.75)
    dense = sparseness <= max(_SPARSE ** (1 / d), 1.4)
    thinner = np.flatnonzero(~dense & (sparseness < 6))
    dense[thinner] = on_a_sheet(graph, thinner)  # a scan gets sparser with distance
    parts = linked_parts(graph, np.where(dense, graph.reach, -1))
    sizes = np.bincount(parts)[parts]
    middling = np.flatnonzero((sizes >= _CLUMP) & (sizes < least_group(n)))
    is_sheet = 2 * np.bincount(parts[middling], on_a_sheet(graph, middling), n)[parts] > sizes
    settled = is_sheet | (sizes >= least_group(n))
    body = settled | (sizes >= max(_CLUMP, n / 100))
    if body.mean() >= 0.6:
        return body, settled
    return (dense, settled) if dense.sum() > NEIGHBOURS else (np.ones(n, bool), settled)


def _thinning(squares: Floats, radius: Floats) -> float:
    """How fast the log of the spacing grows with the squared distance from the centre, if it clearly does."""
    logs = np.log(radius)
    covariance = np.mean((squares - squares.mean()) * (logs - logs.mean()))
    return float(covariance / squares.var()) if covariance > 0.5 * squares.std() * logs.std() > 1e-9 else 0.0
