"""Rank tests of whether two samples differ in location or in spread. docs/method.md has the reasoning."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.depths.costs.timing import exact_seconds
from depthviz.planning.table_depths import EXACT_SECONDS, table_depths
from depthviz.summaries.dd_depths import depths_in_both
from depthviz.summaries.row_depths import affordable_size
from depthviz.summaries.spatial_ranks import spatial_ranks, systematic_sample
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers, spans

LEVEL = 0.05  # the customary one, at which two samples are said to differ
_MOST_ROWS = 10_000  # of each sample; so many show a shift of a twentieth of a standard deviation
_FEWEST_ROWS = 2
_TIED = 1e-9  # statistics, depths or lengths that agree so closely count as equal
_BLOCK = 2_000_000  # labels that are shuffled at a time
_ZERO_OUTSIDE_HULL = ("simplicial", "burr", "halfspace")


@dataclass(frozen=True, eq=False)
class TwoSampleTest:
    """What `two_sample_test` finds."""

    p_value: float  # for any difference
    p_location: float
    p_spread: float
    kind: str  # the depth that was used
    sizes: tuple[int, int]  # of the samples
    tested: tuple[int, int]  # the rows of each that the test used
    permutations: int
    _samples: tuple[Floats, Floats] = field(repr=False)
    _seed: int = field(repr=False)

    @property
    def statistic(self) -> float:
        return min(self.p_location, self.p_spread)

    @property
    def differs_in(self) -> str | None:
        """The difference that was found at 5%, if any. A small sample that is shifted looks wide too."""
        if self.p_value > LEVEL:
            return None
        return "spread" if self.p_spread < self.p_location else "location"

    @cached_property
    def depths(self) -> Floats:
        return depths_in_both(*self._samples, self.kind, Workers(), seed=self._seed)


def permutation_test(
    one: Floats, other: Floats, kind: str, workers: Workers, *, permutations: int, seed: int
) -> TwoSampleTest:
    sizes = (len(one), len(other))
    if min(sizes) < _FEWEST_ROWS:
        raise InputError(f"Each sample needs {_FEWEST_ROWS} rows, and one has {min(sizes)}.")
    rng = np.random.default_rng(seed)
    first, second = (rows if len(rows) <= _MOST_ROWS else rng.permutation(rows)[:_MOST_ROWS] for rows in (one, other))
    kind = usable_depth(kind, sizes, one.shape[1])
    scores = rank_scores(np.r_[first, second], kind, workers)
    is_first = np.arange(len(scores)) < len(first)
    statistics = [statistics_of(is_first[None], scores)]
    for span in spans(permutations, _BLOCK / len(scores)):
        workers.report("Permuting the labels", span.start / permutations)
        statistics.append(statistics_of(rng.permuted(np.tile(is_first, (len(span), 1)), axis=1), scores))
    p_value, p_location, p_spread = _p_values(np.vstack(statistics), one.shape[1])
    tested = (len(first), len(second))
    return TwoSampleTest(p_value, p_location, p_spread, kind, sizes, tested, permutations, (one, other), seed)


def _p_values(statistics: Floats, d: int) -> tuple[float, float, float]:
    """The p-values of the first labelling: for any difference, for location and for spread.

    Every labelling gets the last two, and the lesser is judged on the same labellings (Westfall and Young, 1993).
    Its ties are broken by the χ² tails, or the most extreme labelling of each test would share the first place.
    """
    from scipy.special import chdtrc

    location, spread = map(_share_as_large, statistics.T)
    tails = chdtrc([d, 1], statistics).min(axis=1)
    places = _dense_ranks(np.minimum(location, spread)) * len(tails) + _dense_ranks(tails)
    return float(np.mean(places <= places[0])), float(location[0]), float(spread[0])


def usable_depth(kind: str, sizes: tuple[int, int], d: int) -> str:
    """The depth that was asked for; or spatial depth, where that one would take too long or be 0 at most rows.

    A sample's hull holds few new rows until it has some 2^d.
    """
    n = min(sum(sizes), 2 * _MOST_ROWS)
    is_mostly_zero = d > 3 and kind in _ZERO_OUTSIDE_HULL and min(sizes) < 2**d
    is_slow = d > 3 and n * exact_seconds(kind, affordable_size(kind, n, d, queries=n), d) > EXACT_SECONDS
    return "spatial" if is_mostly_zero or is_slow or n < DEPTHS[kind].fewest_points(d) else kind


def rank_scores(pooled: Floats, kind: str, workers: Workers) -> Floats:
    """Each row's spatial rank, and then its rank by depth. Each part has mean 0, and variance 1 in each column."""
    from scipy.stats import rankdata

    ranks = spatial_ranks(pooled, workers)
    lengths = np.linalg.norm(ranks, axis=1)
    by_depth = rankdata(_dense_ranks(_pooled_depths(pooled, kind, workers)) * len(pooled) - _dense_ranks(lengths))
    parts = [part - part.mean(axis=0) for part in (ranks, by_depth[:, None])]
    return np.hstack([part / (np.sqrt(np.mean(part**2)) or 1) for part in parts])


def statistics_of(is_first: Mask, scores: Floats) -> Floats:
    """The statistics of location and of spread for each labelling. For like samples they are about χ²."""
    n, size = is_first.shape[1], is_first[0].sum()
    squares = (is_first @ scores) ** 2 * (n - 1) / (size * (n - size))
    return np.column_stack([squares[:, :-1].sum(axis=1), squares[:, -1]])


def _pooled_depths(pooled: Floats, kind: str, workers: Workers) -> Floats:
    """The depths among all rows, or among a part that is chosen without a look at the labels."""
    n, d = pooled.shape
    size = max(affordable_size(kind, n, d, queries=n), min(n, 2 * d))
    reference = systematic_sample(pooled, size)
    return table_depths(reference, workers, at=pooled, kind=kind).values


def _dense_ranks(values: Floats) -> Floats:
    """Each value's place among the distinct ones, from 0."""
    order = np.argsort(values)
    is_greater = np.diff(values[order]) > _TIED * np.abs(values[order][1:])
    return np.r_[0, np.cumsum(is_greater)][np.argsort(order)]


def _share_as_large(values: Floats) -> Floats:
    """For each value, the share of all that are at least as large."""
    smaller = np.searchsorted(np.sort(values), values - _TIED * np.maximum(np.abs(values), 1))
    return (len(values) - smaller) / len(values)
