"""A row's root-mean-square distance to its k nearest neighbours, on the columns that it has.

This is the distance to a measure of Chazal, Cohen-Steiner and Mérigot (2011).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.whitening import Scatter, missing_patterns
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers, spans

_BLOCK_CELLS = 20_000  # a job is about a tenth of a second
_SAME_ROW = 10.0**-constants.DECIMALS


def make_tree(points: Floats) -> Any:
    from scipy.spatial import cKDTree

    return cKDTree(points, balanced_tree=False, compact_nodes=False)


class Neighbours:
    """Complete reference rows, which are searched in whitened coordinates."""

    def __init__(self, reference: Floats, scatter: Scatter) -> None:
        self._reference = reference
        self._scatter = scatter
        self._tree = make_tree(scatter.whiten(reference))

    def distance(self, rows: Floats, count: float, workers: Workers) -> Floats:
        """A row is not its own neighbour. `count` may be a fraction, so that it can grow smoothly with the table."""
        count = max(min(count, len(self._reference) - 1), 1)
        weights = np.clip(count - np.arange(math.ceil(count)), 0, 1) / count

        def measure(tree: Any, block: Floats) -> Floats:
            distances = tree.query(block, len(weights) + 1)[0]
            others = np.where(distances[:, :1] < _SAME_ROW, distances[:, 1:], distances[:, :-1])
            return np.sqrt((others**2 * weights).sum(axis=1))

        return self._search(measure, rows, workers)

    def nearest(self, rows: Floats, workers: Workers) -> Ints:
        return self._search(lambda tree, block: tree.query(block)[1], rows, workers).astype(np.int64)

    def _search(self, job: Callable[[Any, Floats], Array], rows: Floats, workers: Workers) -> Floats:
        found = np.zeros(len(rows))
        for observed, members in missing_patterns(rows):
            tree = self._tree if observed.all() else make_tree(self._scatter.whiten(self._reference, observed))
            points = self._scatter.whiten(rows[members], observed)
            blocks = [points[span.start : span.stop] for span in spans(len(points), _BLOCK_CELLS / points.shape[1])]
            found[members] = np.concatenate(list(workers.map(job, tree, blocks, "Finding neighbours")))
        return found


def distinct(rows: Floats) -> Floats:
    """Each row once, in the order given."""
    if len(np.unique(rows[:, 0])) == len(rows):
        return rows
    order = np.lexsort(rows.T)
    is_first = np.r_[True, (rows[order[1:]] != rows[order[:-1]]).any(axis=1)]
    return rows[np.sort(order[is_first])]
