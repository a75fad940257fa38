"""Whether two samples come from one distribution, judged by each row's depth in both. See docs/method.md."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from depthviz.depths import DEPTHS, depth_name
from depthviz.depths.costs.timing import exact_seconds
from depthviz.planning.table_depths import table_depths
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.notes import Note
from depthviz.support.parallel import Progress, Workers

PERMUTATIONS = (999, 199, 99)  # the usual number, and those to which a costly depth is cut
_FOLDS = 5  # for a depth with no formula for leaving a row out; each row is then measured against four fifths
_TIED = 1e-9  # relative; statistics that agree so closely count as equal
# Budgets, in forecast seconds of one core.
_PLOT_SECONDS = 8  # for the depths of all rows, and again for the permutations on a page
_TEST_SECONDS = 30  # for 999 permutations; fewer may take as long each
_CALL_SECONDS = {"projection": 0.02}  # what one call takes however few the rows, by depth; it finds 2,000 directions
_USUAL_CALL_SECONDS = 0.0035
_FEWEST_SAMPLED = 40  # rows of a group, and four for each column; a smaller sample has hardly any power
_SHRINKING = 0.8  # of a sample that would take too long; a judgement, which costs at most a fifth of the rows


@dataclass(frozen=True, eq=False)
class TwoSampleTest:
    """What `two_sample_test` finds."""

    statistic: float
    p_value: float
    depths: Floats = field(repr=False)
    sizes: tuple[int, int]  # of the samples
    tested: tuple[int, int]  # the rows of each that the permutations used
    permutations: int


def depths_in_both(one: Floats, other: Floats, kind: str, workers: Workers, *, seed: int = 0) -> Floats:
    """Each row's depth in the first sample and in the second, never counting the row itself.

    Where the samples are large, it is the depth in a seeded part of them.
    """
    sizes = (len(one), len(other))
    _check_sizes(sizes, kind, one.shape[1])
    most = _affordable_size(kind, sizes, one.shape[1], seconds=_PLOT_SECONDS, queries=sum(sizes))
    members = [own[:most] for own in _shuffled(sizes, np.random.default_rng(seed))]
    return _left_out_depths(np.r_[one, other], members, kind, workers)


def permutation_test(
    one: Floats, other: Floats, kind: str, *, permutations: int, seed: int, progress: Progress | None = None
) -> TwoSampleTest:
    workers = Workers(progress=progress)
    sizes, d = (len(one), len(other)), one.shape[1]
    _check_reach(sizes, kind, d)
    depths = depths_in_both(one, other, kind, workers, seed=seed)
    most = _affordable_size(kind, sizes, d, seconds=_TEST_SECONDS / PERMUTATIONS[0])
    rng = np.random.default_rng(seed)
    first, second = (own[:most] for own in _shuffled(sizes, rng))
    pooled = np.r_[one, other][np.r_[first, second]]

    def statistic_of(order: Ints) -> float:
        both = _left_out_depths(pooled, np.split(order, [len(first)]), kind, Workers())
        return float(np.abs(both[:, 0] - both[:, 1]).mean())

    statistic = statistic_of(np.arange(len(pooled)))
    as_large = 0
    for done in range(permutations):
        workers.report("Permuting the labels", done / permutations)
        try:
            as_large += statistic_of(rng.permutation(len(pooled))) >= statistic * (1 - _TIED)
        except InputError:  # tied rows can leave a group flat; counting that against a difference keeps the level
            as_large += 1
    p_value = (1 + as_large) / (1 + permutations)
    return TwoSampleTest(statistic, p_value, depths, sizes, (len(first), len(second)), permutations)


def affordable_permutations(kind: str, sizes: tuple[int, int], d: int) -> int:
    """The most of the usual numbers of permutations that fit the budget."""
    most = _affordable_size(kind, sizes, d, seconds=_TEST_SECONDS / PERMUTATIONS[0])
    overhead = _calls(kind) * _CALL_SECONDS.get(kind, _USUAL_CALL_SECONDS)
    each = overhead + _seconds(kind, [min(size, most) for size in sizes], d)
    return next((count for count in PERMUTATIONS if count * each <= _PLOT_SECONDS), PERMUTATIONS[-1])


def _shuffled(sizes: tuple[int, int], rng: np.random.Generator) -> list[Ints]:
    """Each sample's rows in random order, so that a sorted file gives folds and parts like any other."""
    return [rng.permutation(sizes[0]), sizes[0] + rng.permutation(sizes[1])]


def _left_out_depths(points: Floats, members: Sequence[Ints], kind: str, workers: Workers) -> Floats:
    """The depths of all points in each group, with a column for each."""
    depths = np.empty((len(points), len(members)))
    for column, own in enumerate(members):
        if _has_formula(kind):
            depths[:, column] = _depths_at(points, points[own], kind, workers)
            depths[own, column] = DEPTHS[kind].without_own_row(depths[own, column], len(own), points.shape[1])
        else:
            depths[:, column] = _cross_fitted(points, members, column, kind, workers)
    return depths


def _cross_fitted(points: Floats, members: Sequence[Ints], column: int, kind: str, workers: Workers) -> Floats:
    """The depths in one group, less the fold of the row that is measured. Rows of both groups are treated alike."""
    own = members[column]
    spare = len(own) - DEPTHS[kind].fewest_points(points.shape[1])
    folds = max(_FOLDS, -(-len(own) // spare))
    fold_of = np.arange(len(points)) % folds
    for rows in members:
        fold_of[rows] = np.arange(len(rows)) % folds
    depths = np.empty(len(points))
    for fold in np.unique(fold_of):
        depths[fold_of == fold] = _depths_at(points[fold_of == fold], points[own[fold_of[own] != fold]], kind, workers)
    return depths


def _depths_at(queries: Floats, sample: Floats, kind: str, workers: Workers) -> Floats:
    return table_depths(sample, workers, at=queries, kind=kind).values


def _has_formula(kind: str) -> bool:
    return DEPTHS[kind].without_own_row(np.ones(0), 9, 1) is not None


def _calls(kind: str) -> int:
    return 2 if _has_formula(kind) else 2 * _FOLDS


def _seconds(kind: str, sizes: Sequence[int], d: int, queries: int | None = None) -> float:
    """The forecast time for the depths of all rows, or of so many queries, in groups of these sizes."""
    refits = _FOLDS if DEPTHS[kind].shared else 1
    return refits * (queries or sum(sizes)) * sum(exact_seconds(kind, size, d) for size in sizes)


def _affordable_size(kind: str, sizes: tuple[int, int], d: int, *, seconds: float, queries: int | None = None) -> int:
    """The most rows of each group that fit a budget."""
    most = max(sizes)
    fewest = min(most, max(_FEWEST_SAMPLED, 4 * d))
    while most > fewest and _seconds(kind, [min(size, most) for size in sizes], d, queries) > seconds:
        most = max(int(_SHRINKING * most), fewest)
    return most


def can_tell_apart(kind: str, sizes: tuple[int, int], d: int) -> bool:
    """Whether a depth is affordable for the fewest permutations, and does not give most rows a depth of 0.

    Simplicial and halfspace depth are 0 outside a sample's hull, which holds few new rows until it has some 2^d.
    """
    least = [min(size, max(_FEWEST_SAMPLED, 4 * d)) for size in sizes]
    is_mostly_zero = d > 3 and kind in ("simplicial", "burr", "halfspace") and min(sizes) < 2**d
    return not is_mostly_zero and PERMUTATIONS[-1] * _seconds(kind, least, d) <= _TEST_SECONDS


def _check_sizes(sizes: tuple[int, int], kind: str, d: int) -> None:
    needed = DEPTHS[kind].fewest_points(d) + 1
    if min(sizes) < needed:
        raise InputError(
            f"Each sample needs {needed} rows, so that one can be left out of its {depth_name(kind)} in {d}D, "
            f"and one has {min(sizes)}."
        )


def _check_reach(sizes: tuple[int, int], kind: str, d: int) -> None:
    least = [min(size, max(_FEWEST_SAMPLED, 4 * d)) for size in sizes]
    if _seconds(kind, least, d) > _PLOT_SECONDS:
        problem = (
            f"In {d} columns, exact {depth_name(kind)} is out of reach for samples of {sizes[0]:,} and {sizes[1]:,}"
        )
        raise InputError(Note(f"{problem} rows: use Mahalanobis, spatial or projection depth.", kind=""))
