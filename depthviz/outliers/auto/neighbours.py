"""A row's root-mean-square distance to its k nearest neighbours, on the columns that it has.

This is the distance to a measure of Chazal, Cohen-Steiner and Mérigot (2011).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.whitening import Scatter, missing_patterns, without
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.parallel import Workers, spans

_BLOCK_CELLS = 20_000  # a job is about a tenth of a second
_STAGE = "Finding neighbours"
_SAME_ROW = 10.0**-constants.DECIMALS


def make_tree(points: Floats) -> Any:
    from scipy.spatial import cKDTree

    return cKDTree(points, balanced_tree=False, compact_nodes=False)


class Neighbours:
    """Complete reference rows, which are searched in whitened coordinates."""

    def __init__(self, reference: Floats, scatter: Scatter) -> None:
        self.reference = reference
        self._scatter = scatter
        self.tree = make_tree(scatter.whiten(reference))

    def distance(self, rows: Floats, count: float, workers: Workers) -> Floats:
        """A row is not its own neighbour. `count` may be a fraction, so that it can grow smoothly with the table."""
        count = max(min(count, len(self.reference) - 1), 1)
        weights = np.clip(count - np.arange(math.ceil(count)), 0, 1) / count

        def measure(distances: Floats, _: Ints) -> Floats:
            others = np.where(distances[:, :1] < _SAME_ROW, distances[:, 1:], distances[:, :-1])
            return np.sqrt((others**2 * weights).sum(axis=1))

        return self._search(measure, rows, len(weights) + 1, workers)

    def nearest(self, rows: Floats, workers: Workers) -> Ints:
        return self._search(lambda _, nearest: nearest[:, 0], rows, 1, workers).astype(np.int64)

    def _search(self, measure: Callable[[Floats, Ints], Array], rows: Floats, count: int, workers: Workers) -> Floats:
        """Measure each row against its neighbours.

        `measure` gets the distances and positions of each row's nearest reference rows, the nearest first.
        """
        found = np.zeros(len(rows))
        common, rare = missing_patterns(rows)
        if len(self.reference) > constants.FIT_ROWS:  # too many to compare with all
            common, rare = common + _by_pattern(rows, rare), []
        wanted = list(range(1, count + 1))
        for observed, members in common:
            tree = self.tree if observed.all() else make_tree(self._scatter.whiten(self.reference, observed))
            points = self._scatter.whiten(rows[members], observed)
            blocks = [points[span.start : span.stop] for span in spans(len(points), _BLOCK_CELLS / points.shape[1])]
            jobs = workers.map(lambda tree, block: measure(*tree.query(block, wanted)), tree, blocks, _STAGE)
            found[members] = np.concatenate(list(jobs))
        if rare:
            jobs = workers.map(lambda rows, block: measure(*self._compared(rows[block], count)), rows, rare, _STAGE)
            found[np.concatenate(rare)] = np.concatenate(list(jobs))
        return found

    def _compared(self, rows: Floats, count: int) -> tuple[Floats, Ints]:
        """The answer of a tree's query, for rows that lack different cells.

        Products find the nearest, and differences measure.
        """
        theirs = self.tree.data
        places, directions = self._scatter.whiten_in_full(rows)
        squares = (theirs**2).sum(axis=1) - 2 * places @ theirs.T
        for direction in directions.transpose(2, 0, 1):
            squares -= (direction @ theirs.T) ** 2
        nearest = np.argpartition(squares, min(count, len(theirs)) - 1, axis=1)[:, :count]
        distances = np.linalg.norm(without(theirs[nearest] - places[:, None], directions), axis=2)
        rising = np.argsort(distances, axis=1, kind="stable")
        return np.take_along_axis(distances, rising, axis=1), np.take_along_axis(nearest, rising, axis=1)


def _by_pattern(rows: Floats, blocks: list[Ints]) -> list[tuple[Mask, Ints | slice]]:
    members = np.concatenate([np.zeros(0, np.int64), *blocks])
    patterns, which = np.unique(~np.isnan(rows[members]), axis=0, return_inverse=True)
    return [(observed, members[which.ravel() == k]) for k, observed in enumerate(patterns)]


def distinct(rows: Floats) -> Floats:
    """Each row once, in the order given."""
    if len(np.unique(rows[:, 0])) == len(rows):
        return rows
    order = np.lexsort(rows.T)
    is_first = np.r_[True, (rows[order[1:]] != rows[order[:-1]]).any(axis=1)]
    return rows[np.sort(order[is_first])]
