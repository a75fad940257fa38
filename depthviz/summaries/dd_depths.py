"""Each row's depth in both of two samples, which a DD-plot draws."""

from collections.abc import Sequence

import numpy as np

from depthviz.depths import DEPTHS, depth_name
from depthviz.planning.table_depths import table_depths
from depthviz.summaries.row_depths import affordable_size
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers

_FOLDS = 5  # for a depth with no formula for leaving a row out; each row is then measured against four fifths


def depths_in_both(
    one: Floats, other: Floats, kind: str, workers: Workers, *, equal_sizes: bool = False, seed: int = 0
) -> Floats:
    """Each row's depth in the first sample and in the second, never counting the row itself.

    Where a sample is large, it is the depth in a seeded part. Any point tends to be deeper in a larger sample, so
    with `equal_sizes` both parts are as large as the smaller.
    """
    sizes, d = (len(one), len(other)), one.shape[1]
    needed = DEPTHS[kind].fewest_points(d) + 1
    if min(sizes) < needed:
        raise InputError(
            f"Each sample needs {needed} rows, so that one can be left out of its {depth_name(kind)} in {d}D, "
            f"and one has {min(sizes)}."
        )
    most = affordable_size(kind, min(sizes) if equal_sizes else max(sizes), d, queries=2 * sum(sizes))
    rng = np.random.default_rng(seed)  # shuffled, so that a sorted file gives folds and parts like any other
    members = [rng.permutation(sizes[0])[:most], sizes[0] + rng.permutation(sizes[1])[:most]]
    return _left_out_depths(np.r_[one, other], members, kind, workers)


def _left_out_depths(points: Floats, members: Sequence[Ints], kind: str, workers: Workers) -> Floats:
    """The depths of all points in each group, with a column for each."""
    depths = np.empty((len(points), len(members)))
    for column, group in enumerate(members):
        if _has_formula(kind):
            depths[:, column] = _depths_at(points, points[group], kind, workers)
            depths[group, column] = DEPTHS[kind].without_own_row(depths[group, column], len(group), points.shape[1])
        else:
            depths[:, column] = _cross_fitted(points, members, column, kind, workers)
    return depths


def _cross_fitted(points: Floats, members: Sequence[Ints], column: int, kind: str, workers: Workers) -> Floats:
    """The depths in one group, less the fold of the row that is measured. Rows of both groups are treated alike."""
    group = members[column]
    spare = len(group) - DEPTHS[kind].fewest_points(points.shape[1])
    folds = max(_FOLDS, -(-len(group) // spare))
    fold_of = np.arange(len(points)) % folds
    for rows in members:
        fold_of[rows] = np.arange(len(rows)) % folds
    depths = np.empty(len(points))
    for fold in np.unique(fold_of):
        depths[fold_of == fold] = _depths_at(
            points[fold_of == fold], points[group[fold_of[group] != fold]], kind, workers
        )
    return depths


def _depths_at(queries: Floats, sample: Floats, kind: str, workers: Workers) -> Floats:
    return table_depths(sample, workers, at=queries, kind=kind).values


def _has_formula(kind: str) -> bool:
    return DEPTHS[kind].without_own_row(np.ones(0), 9, 1) is not None
