"""Scoring a row: the scores, each of which is 1 at its limit."""

from typing import NamedTuple

import numpy as np

from depthviz.covariance.mcd import ridged_mcd
from depthviz.outliers.auto import constants
from depthviz.outliers.auto.columns import Marginal, count_beyond_gap
from depthviz.outliers.auto.neighbours import Neighbours, distinct
from depthviz.outliers.auto.whitening import (
    Scatter,
    fewest_rows,
    filled,
    nearest_donors,
    robust_scatter,
    smooth_quantile,
    systematic,
)
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Workers
from depthviz.support.whitening import whitening_matrix


class Scores(NamedTuple):
    """The scores of some rows. A score that does not apply is 0."""

    isolated: Floats
    far: Floats
    extreme: Floats
    relation: Floats
    rarity: Floats

    def greatest(self) -> Floats:
        return np.max(self, axis=0)

    def causes(self) -> Array:
        """The name of each row's greatest score. Rarity is a distance from the centre too, and is reported as "far"."""
        names = np.array(["far" if name == "rarity" else name for name in self._fields])
        return names[np.argmax(self, axis=0)]


class Spread(NamedTuple):
    """How large the ordinary rows' distances are. As with Tukey's fence, their limit grows the more they vary."""

    upper: float  # their upper quantile
    excess: float  # upper / median - 1: near 0 where rows are evenly dense, and about 1 for heavy tails

    @classmethod
    def of(cls, distances: Floats) -> "Spread":
        rising = np.sort(distances)
        far = count_beyond_gap(rising, most=constants.CLUMP_SHARE * len(rising), width=1, origin=0)
        median, upper = (smooth_quantile(rising[: len(rising) - far], share) for share in constants.FENCE_QUANTILES)
        return cls(upper, upper / median - 1 if median > 0 else 0.0)

    def limit(self, fence: constants.Fence) -> float:
        return self.upper * (fence.least + fence.growth * self.excess**2)


class Isolated:
    """How far a row is from its nearest neighbours, against the usual such distance.

    A first pass looks at many neighbours, and finds most strays and the core rows. A second looks at a few core rows
    only, so that a clump of strays beside a thin curve cannot vouch for itself.
    """

    def __init__(
        self, reference: Floats, scatter: Scatter, limits: constants.IsolationLimits, workers: Workers
    ) -> None:
        self._scatter = scatter
        self._all = Neighbours(reference, scatter)
        self._count = limits.neighbours or len(reference) ** 0.5
        # The fences come from distinct rows, or repeats would make any gap look wide.
        points = distinct(reference)
        among_points = self._all if len(points) == len(reference) else Neighbours(points, scatter)
        self._spacing = among_points.distance(points, limits.neighbours or len(points) ** 0.5, workers)
        self._spread = Spread.of(self._spacing)
        self._fence = self._spread.limit(limits.fence)
        self._tail_gap = limits.tail_gap * min(self._spread.excess / constants.TAIL_EXCESS, 1)
        self._survey(workers)
        is_core = self._spacing <= constants.CORE_SCORE * self._fence
        outer = ~is_core
        is_core[outer] = self._spacing[outer] <= constants.CORE_SCORE * self._fence * self._stretch(points[outer])
        self._core = Neighbours(points[is_core], scatter)
        near = among_points.distance(systematic(points, constants.FIT_ROWS), constants.CORE_NEIGHBOURS, workers)
        self._core_fence = Spread.of(near).limit(limits.core_fence)

    def _survey(self, workers: Workers) -> None:
        """Find whatever `_stretch` needs, once the spacing is known."""

    def _stretch(self, rows: Floats) -> Floats:
        """The factor by which the limits grow around each row. In a table they are the same everywhere."""
        return np.ones(len(rows))

    def score(self, rows: Floats, workers: Workers) -> Floats:
        in_tail = np.minimum(self._scatter.distances(rows) / constants.TAIL_START, 1)
        least_gap = self._tail_gap * in_tail**2
        scores = self._all.distance(rows, self._count, workers) / np.maximum(self._fence, least_gap)
        outer = scores > constants.CORE_SCORE
        from_core = self._core.distance(rows[outer], constants.CORE_NEIGHBOURS, workers)
        greater = np.maximum(scores[outer], from_core / np.maximum(self._core_fence, least_gap[outer]))
        scores[outer] = np.maximum(greater / self._stretch(rows[outer]), constants.CORE_SCORE)
        return scores


class Far:
    """The Mahalanobis distance. It finds a clump of errors that is too large to be isolated."""

    def __init__(self, reference: Floats, scatter: Scatter) -> None:
        """Fit the limit: a far quantile of chi, widened if the distances are larger or more varied than normal ones."""
        from scipy.special import chdtri

        self._scatter = scatter
        shares = 1 - np.array(constants.FENCE_QUANTILES)
        far, median, upper = np.sqrt(chdtri(reference.shape[1], [constants.FAR_LEVEL, *shares]))
        spread = Spread.of(scatter.distances(reference))
        heavier = max(spread.excess - (upper / median - 1), 0)
        self._limit = far * max(spread.upper / upper, 1) * (1 + constants.FAR_GROWTH * heavier)

    def score(self, rows: Floats) -> Floats:
        return self._scatter.distances(rows) / self._limit


class Rarity:
    """A row's MCD distance in the columns as they are. It never reaches 1, so it only orders the ordinary rows.

    A long tail and a small cluster are no errors, but a person who looks for rare cases wants them first.
    """

    def __init__(self, sample: Floats, workers: Workers) -> None:
        complete = filled(sample, sample, nearest_donors(sample, sample))
        self._scale = np.maximum(np.quantile(np.abs(complete), constants.SCALE_QUANTILE, axis=0), 1)
        scaled, ridge = complete / self._scale, np.full(sample.shape[1], constants.RANK_RIDGE)
        mcd = ridged_mcd(scaled, ridge, workers)
        self._scatter = Scatter(mcd.centre, mcd.covariance) if mcd else robust_scatter(scaled, ridge=ridge)
        self._typical = float(np.median(self._scatter.distances(sample / self._scale))) or 1.0

    def score(self, standard: Floats) -> Floats:
        distances = self._scatter.distances(standard / self._scale) / self._typical
        return constants.RANKED_BELOW * distances / np.hypot(constants.RANK_SCALE, distances)


class Extreme:
    """Values beyond a wide gap in their own column, as in Dixon's test (1950).

    A power transform can make an absurd value look like the end of a long tail, so this takes the column as it is.
    """

    def __init__(self, columns: list[Marginal], *, rows: int, lengths: Floats | None = None) -> None:
        """Find each column's ordinary range.

        With `lengths`, the length of a 1 in each column, a gap is set against the widest column.
        """
        self._low, self._high, factors = np.transpose([_ordinary_range(column, rows) for column in columns])
        self._point_masses = np.array([column.point_mass for column in columns], float)
        self._lone_values = np.array([_lone_value(column) for column in columns])
        widths = np.maximum(self._high - self._low, [column.least_width for column in columns])
        # With more columns than rows, one of so many would leave a wide gap by chance.
        factors *= max(len(columns) / rows, 1) ** (1 / max(rows - 2, 1))
        if lengths is not None:
            widths = (widths * lengths).max() / lengths
        self._limit = np.where(widths > 0, factors * widths, constants.CONSTANT_GAP)

    def score(self, standard: Floats) -> Floats:
        beyond = np.maximum(self._low - standard, standard - self._high)
        beyond[standard == self._point_masses] = 0
        scores = np.fmax.reduce(beyond / self._limit, axis=1, initial=0)
        # One lone yes is no flag, but being the only exception in two columns is.
        lone_values = (standard == self._lone_values).sum(axis=1)
        return np.maximum(scores, np.where(lone_values > 1, lone_values, 0))


def _lone_value(column: Marginal) -> float:
    """The one other value of a column that is constant but for one row; otherwise NaN."""
    is_lone = len(column.levels) == 2 and column.counts.min() == 1 and column.size >= constants.FEWEST_ROWS
    return column.levels[column.counts.argmin()] if is_lone else np.nan


def _ordinary_range(column: Marginal, rows: int) -> tuple[float, float, float]:
    """The ends of the values that are not extreme, and how many of their ranges make a wide gap."""
    rising = np.repeat(column.levels, column.counts)
    if column.is_sparse and column.point_mass is not None:
        rising = np.sort(np.append(rising, column.point_mass))
    if column.pair:
        return *column.pair, constants.EXTREME_GAP
    if len(rising) < 3:
        return -constants.LARGEST, constants.LARGEST, 1
    width = constants.EXTREME_GAP * (1 + (constants.EXTREME_SMALL_SAMPLE / len(rising)) ** 2)
    most = most_extreme(rows, values=len(rising))
    most_inset, one_in = constants.EXTREME_INSET
    inset = min(most_inset, len(rising) // one_in)
    above = count_beyond_gap(rising, most=most, width=width, origin=rising[inset])
    below = count_beyond_gap(-rising[::-1], most=most, width=width, origin=-rising[-1 - inset])
    return rising[below], rising[-1 - above], width


def least_cluster(rows: int) -> float:
    return max(constants.CLUSTER_ROWS, constants.CLUSTER_SHARE * rows)


def most_extreme(rows: int, *, values: int) -> float:
    """How many of a column's values can be extreme at one end. More would pass for a cluster."""
    return max(min(constants.EXTREME_SHARE * rows, constants.CLUMP_SHARE * values, least_cluster(rows) - 1), 1)


class Relations:
    """The relations among the columns, fitted once for each common set of columns that rows have.

    Where a sensor worked for a few weeks only, the complete rows are no sample of the table, and a relation that
    holds in them says nothing of the others.
    """

    def __init__(self, sample: Floats, columns: list[Marginal]) -> None:
        self._varying = np.flatnonzero([column.varies for column in columns])
        patterns, counts = np.unique(~np.isnan(sample[:, self._varying]), axis=0, return_counts=True)
        commonest = np.argsort(-counts, kind="stable")[: constants.MOST_PATTERNS]
        is_common = counts[commonest] >= constants.PATTERN_SHARE * len(sample)
        partial = [pattern for pattern in patterns[commonest[is_common]] if not pattern.all()]
        self._patterns = np.array([*partial, np.ones(len(self._varying), bool)])
        self._fits = [Relation(sample, columns, self._varying[pattern]) for pattern in self._patterns]

    def score(self, standard: Floats) -> Floats:
        """Score each row by the fit whose columns are most nearly its own."""
        if len(self._fits) == 1:
            return self._fits[0].score(standard)
        observed = ~np.isnan(standard[:, self._varying])
        nearest = np.argmin([(observed != pattern).sum(axis=1) for pattern in self._patterns], axis=0)
        scores = np.zeros(len(standard))
        for number, fit in enumerate(self._fits):
            scores[nearest == number] = fit.score(standard[nearest == number])
        return scores


class Relation:
    """The residual of a column that the others predict closely, such as a total beside its parts.

    Transforming the columns would bend such a relation, so it is fitted to them as they are.
    """

    def __init__(self, sample: Floats, columns: list[Marginal], used: Ints) -> None:
        self._used = used
        self._limits = np.zeros(0)
        complete = sample[:, used]
        complete = complete[~np.isnan(complete).any(axis=1)]
        if len(used) and len(complete) >= 2 * fewest_rows(len(used)):
            self._fit(complete, [columns[index] for index in used])

    def _fit(self, complete: Floats, columns: list[Marginal]) -> None:
        # Values that never repeat were still rounded, to no more than the least gap between two of them.
        steps = np.array([column.step or np.diff(column.levels).min() for column in columns])
        scatter = robust_scatter(complete, ridge=steps**2 / 12)
        whitening = whitening_matrix(scatter.covariance)
        precision = whitening @ whitening.T
        self._mean = scatter.mean
        self._deviations = np.sqrt(np.diag(scatter.covariance))
        residual_deviations = 1 / np.sqrt(np.diag(precision))
        n, d = complete.shape
        hidden = max(constants.TIGHT_RELATION, np.sqrt(constants.SMALL_SAMPLE_RELATION * d / n))
        is_tight = residual_deviations < hidden * self._deviations
        self._coefficients = (precision * residual_deviations)[:, is_tight]
        self._is_involved = np.abs(self._coefficients) * self._deviations[:, None] > 1
        self._limits = np.array([_limit(residuals) for residuals in self._residuals(complete).T])
        looseness = (residual_deviations / self._deviations)[is_tight]
        least = np.where(looseness < constants.TIGHT_RELATION, 0, constants.LOOSE_RELATION_GAP / looseness)
        self._limits = np.maximum(self._limits, least)

    def score(self, standard: Floats) -> Floats:
        if not len(self._limits):
            return np.zeros(len(standard))
        standard = standard[:, self._used]
        lacks_a_cell = np.isnan(standard) @ self._is_involved
        return np.where(lacks_a_cell, 0, self._residuals(standard) / self._limits).max(axis=1)

    def _residuals(self, standard: Floats) -> Floats:
        """The residuals, in standard deviations of the residual, and discounted for rows far along the relation."""
        offsets = np.nan_to_num(standard - self._mean)
        mean_square = (offsets / self._deviations) ** 2 @ self._is_involved / self._is_involved.sum(axis=0)
        return np.abs(offsets @ self._coefficients) / np.hypot(1, mean_square / constants.RELATION_REACH**2)


def _limit(residuals: Floats) -> float:
    """An exact relation has no residuals to go by, so half of a rounding error stands in for them."""
    return Spread.of(np.hypot(residuals, 0.5)).limit(constants.RELATION_FENCE)
