"""Preparing each column by itself: its centre, scale, rounding step, point mass and power transform."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from depthviz.depths.geometry.distances.outlyingness import are_few
from depthviz.outliers.auto import constants
from depthviz.support.arrays import Floats, Ints

_NORMAL = NormalDist()
_SCALE_SHARES = [1 - constants.SCALE_QUANTILE, constants.SCALE_QUANTILE]
_NORMAL_RANGE = 2 * _NORMAL.inv_cdf(constants.SCALE_QUANTILE)


def count_beyond_gap(rising: Floats, *, most: float, width: float, origin: float) -> int:
    """How many of the `most` largest values lie beyond a gap of `width` times its own distance from `origin`."""
    top = rising[-int(most) - 1 :]
    is_wide = np.diff(top) > width * (top[:-1] - origin)
    return len(is_wide) - int(is_wide.argmax()) if is_wide.any() else 0


@dataclass(frozen=True)
class Marginal:
    """The distinct values that a column has, and how often. A point mass is not among them.

    `pair` holds the two values of a yes-or-no column, which may also have a few slips.
    """

    levels: Floats
    counts: Ints
    point_mass: float | None
    pair: tuple[float, float] | None = None
    is_sparse: bool = False  # whether the point mass is a zero that nearly fills it

    @classmethod
    def fit(cls, values: Floats, *, as_written: Floats | None = None) -> "Marginal":
        """Describe standardised values. Only the values `as_written` can tell a rare yes from a slip."""
        levels, counts = np.unique(values[~np.isnan(values)], return_counts=True)
        if len(levels) == 2 and as_written is not None:
            usual, rare = (as_written[values == level][0] for level in levels[np.argsort(-counts, kind="stable")])
            if _is_slip(usual, rare, counts):
                return cls(levels, counts, None)
        is_sparse = (
            len(levels) > 2
            and as_written is not None
            and np.sum(as_written == 0) >= constants.SPARSE_SHARE * counts.sum()
        )
        if not is_sparse and (pair := _pair(levels, counts)):
            return cls(levels, counts, None, pair)
        if not is_sparse and not _has_point_mass(counts):
            return cls(levels, counts, None)
        mode = counts.argmax()
        return cls(np.delete(levels, mode), np.delete(counts, mode), float(levels[mode]), is_sparse=bool(is_sparse))

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def varies(self) -> bool:
        """False for a column that is constant, or is so but for a few rows, and for a yes or no."""
        return (
            len(self.levels) > (2 if self.point_mass is None else constants.SPARSE_STEPS if self.is_sparse else 1)
            and not self.pair
            and not are_few(self.size - self.counts.max(), self.size)
        )

    @property
    def is_constant(self) -> bool:
        return self.size > 0 and not self.varies and self.point_mass is None and not self.pair

    def quantile(self, share: ArrayLike) -> Floats:
        """Parzen's mid-quantiles, which move smoothly between rounded values."""
        middles = (np.cumsum(self.counts) - self.counts / 2) / self.size
        return np.interp(np.asarray(share), middles, self.levels)

    @property
    def least_width(self) -> float:
        """The narrowest that its ordinary range can be. The few values of a sparse count show too little of it."""
        if self.point_mass is None:
            return 0.0
        return float(np.diff(np.sort(np.append(self.levels, self.point_mass))).min()) * (
            constants.SPARSE_STEPS if self.is_sparse else 1
        )

    @property
    def step(self) -> float:
        """What the values are rounded to: the usual gap between two that both repeat, and 0 if none do.

        A few heaps have no spread of their own, so there it is the distance that the other values keep from them.
        """
        repeats = np.minimum(self.counts[1:], self.counts[:-1]) - 1
        step = float(np.exp(np.average(np.log(np.diff(self.levels)), weights=repeats))) if repeats.any() else 0.0
        reach = self._reach_from_heaps()
        return reach if reach > constants.HEAP_STEPS * step else step

    def _reach_from_heaps(self) -> float:
        most, share = constants.MOST_HEAPS, constants.HEAPED_SHARE
        is_heap = self.counts > np.sort(np.append(self.counts, [1] * most))[-most - 1]
        others = int(self.counts[~is_heap].sum())
        if others > (1 - share) * self.size or are_few(others, self.size):
            return 0.0
        distances = np.abs(self.levels[~is_heap, None] - self.levels[is_heap]).min(axis=1)
        return float(np.quantile(np.repeat(distances, self.counts[~is_heap]), constants.HEAP_QUANTILE, method="lower"))

    def without_far_clumps(self) -> "Marginal":
        """The column without values beyond a wide gap, which would pass for a long tail."""
        rising = np.repeat(self.levels, self.counts)
        most = constants.CLUMP_SHARE * self.size
        median = float(np.median(rising))
        # Measured from a step short of the median, so that the next rounded value is not beyond a gap.
        above = count_beyond_gap(rising, most=most, width=constants.CLUMP_GAP, origin=median - self.step)
        below = count_beyond_gap(-rising[::-1], most=most, width=constants.CLUMP_GAP, origin=-median - self.step)
        kept = rising[below : len(rising) - above]
        is_kept = (kept[0] <= self.levels) & (self.levels <= kept[-1])
        return Marginal(self.levels[is_kept], self.counts[is_kept], self.point_mass) if kept[0] < kept[-1] else self

    def without_point_mass(self, values: Floats) -> Floats:
        """The values, with NaN for those at the point mass."""
        return values if self.point_mass is None else np.where(values == self.point_mass, np.nan, values)


def are_lone(count: int, total: int) -> bool:
    """Whether so many exceptions leave a column constant but for slips."""
    most, share = constants.SLIP_ROWS
    return bool(count <= min(max(most, share * total), constants.SLIP_RARITY * total))


def _is_slip(usual: float, rare: float, counts: Ints) -> bool:
    """Whether the rarer of a column's two values is a slip, as 65,000 among 650s is, and not a yes among noes."""
    if not are_lone(counts.min(), counts.sum()):
        return False
    are_digits = all(value in range(-1, 10) for value in (usual, rare))
    is_centred_dummy = np.isclose(usual / counts.min(), -rare / counts.max(), rtol=0.01, atol=0)
    if usual == 0 or are_digits or is_centred_dummy or (rare == 0 and usual in constants.YES_AND_NO):
        return False
    smaller, larger = sorted([abs(usual), abs(rare)])
    return bool((usual < 0) != (rare < 0) or larger / constants.SLIP_RATIO >= smaller)


def _pair(levels: Floats, counts: Ints) -> tuple[float, float] | None:
    if len(levels) < 2:
        return None
    commonest = np.sort(np.argsort(-counts, kind="stable")[:2])
    slips = counts.sum() - counts[commonest].sum()
    if slips and not (are_few(slips, counts.sum()) and constants.PAIR_RATIO * slips <= counts[commonest].min()):
        return None
    return float(levels[commonest[0]]), float(levels[commonest[1]])


def _has_point_mass(counts: Ints) -> bool:
    if len(counts) < 2 or are_few(counts.sum() - counts.max(), counts.sum()):
        return False
    second, first = np.partition(counts, -2)[-2:]
    return bool(first >= constants.POINT_MASS_SHARE * counts.sum() and first >= constants.POINT_MASS_RATIO * second)


class Standardiser:
    """Takes the units out of a table, and the noise of floating-point arithmetic."""

    def __init__(self, rows: Floats) -> None:
        fits = [_centre_noise_and_unit(values[~np.isnan(values)] / 2) for values in rows.T]
        # Halves, so that the difference of two huge values stays finite.
        self._half_centre, self._half_noise, self._half_unit = np.transpose(fits)

    def lengths(self, raw_lengths: Floats) -> Floats:
        """The length of a standardised 1 in each column, from that of a raw 1. The longest is 1."""
        lengths = raw_lengths * self._half_unit
        return np.maximum(lengths / lengths.max(), 1 / constants.LARGEST)

    def longest(self, raw_lengths: Floats) -> float:
        """The length that `lengths` calls 1."""
        return float(2 * (raw_lengths * self._half_unit).max())

    def __call__(self, rows: Floats) -> Floats:
        offsets = rows / 2 - self._half_centre
        offsets[np.abs(offsets) <= self._half_noise] = 0
        with np.errstate(over="ignore"):
            standard = np.clip(offsets / self._half_unit, -constants.LARGEST, constants.LARGEST)
        return standard.round(constants.DECIMALS)


def _centre_noise_and_unit(values: Floats) -> tuple[float, float, float]:
    if not len(values):
        return 0, np.inf, 1
    centre = float(np.median(values))
    noise = constants.CANCELLED_BELOW if _are_cancelled(values) else constants.FLOAT_NOISE * abs(centre)
    deviations = np.abs(values - centre)
    deviations = deviations[deviations > noise]
    if not len(deviations):
        return centre, noise, max(noise, np.finfo(float).tiny)
    return centre, noise, float(np.quantile(deviations, 0.5, method="lower"))


def _are_cancelled(values: Floats) -> bool:
    """Whether a column is zero but for rounding, as total - (a + b) is. Its values then have only a few bits."""
    if np.quantile(np.abs(values), constants.SCALE_QUANTILE) > constants.CANCELLED_BELOW:
        return False
    small = values[np.abs(values) <= constants.CANCELLED_BELOW]
    bits = np.frexp(small)[0] * 2**constants.CANCELLED_BITS
    return bool(small.any() and np.allclose(bits, bits.round(), rtol=constants.FLOAT_NOISE))


def yeo_johnson(values: Floats, power: float | Floats) -> Floats:
    """((1 + x)^λ - 1) / λ above zero, and its mirror image with 2 - λ below."""
    exponent = np.where(values >= 0, power, 2 - power)
    exponent = np.where(exponent == 0, np.finfo(float).eps, exponent)  # the limit, a logarithm
    return np.sign(values) * np.expm1(exponent * np.log1p(np.abs(values))) / exponent


class PowerTransform:
    """Yeo and Johnson's (2000), which makes a column's ordinary values about normal. A `power` of 1 is no transform."""

    def __init__(self, column: Marginal) -> None:
        self._column = column = column.without_far_clumps()
        self._median = float(column.quantile(0.5))
        ends = column.quantile(_SCALE_SHARES)
        self._scale_before = float(np.ptp(ends)) / _NORMAL_RANGE
        self.power = self._mean_power()
        self._scale_after = (
            float(np.ptp(yeo_johnson((ends - self._median) / self._scale_before, self.power))) / _NORMAL_RANGE
        )
        self.step = column.step / self._scale_before

    def __call__(self, values: Floats) -> Floats:
        return yeo_johnson(self.standardised(values), self.power) / self._scale_after

    def standardised(self, values: Floats) -> Floats:
        """Centred and scaled, but not transformed."""
        return (self._column.without_point_mass(values) - self._median) / self._scale_before

    def _mean_power(self) -> float:
        """The mean power, weighted by how straight each makes the normal Q-Q plot. The best would jump about."""
        size = self._column.size
        trimmed = np.clip(constants.TRIMMED_ROWS / size, *constants.TRIMMED_SHARE)
        shares = np.linspace(trimmed, 1 - trimmed, constants.QUANTILE_STEPS)
        normal = np.array([_NORMAL.inv_cdf(share) for share in shares])
        powers = np.linspace(*constants.POWERS, constants.POWER_STEPS)
        transformed = yeo_johnson((self._column.quantile(shares) - self._median) / self._scale_before, powers[:, None])
        lack_of_fit = _lack_of_fit(transformed, normal)
        log_weights = -constants.LACK_OF_FIT_WEIGHT * size * lack_of_fit - constants.POWER_PRIOR * (powers - 1) ** 2
        return float(np.average(powers, weights=np.exp(log_weights - log_weights.max())))


def _lack_of_fit(quantiles: Floats, normal: Floats) -> Floats:
    """How far each row of quantiles is from a straight Q-Q plot. The loss is bounded, so errors in a tail cannot
    pass for skew (Raymaekers and Rousseeuw, 2021)."""
    central = np.abs(normal) <= _NORMAL_RANGE / 2
    centred = quantiles - quantiles[:, central].mean(axis=1, keepdims=True)
    slopes = centred[:, central] @ normal[central] / (normal[central] ** 2).sum()
    squares = (centred / slopes[:, None] - normal) ** 2
    return (squares / (1 + squares / constants.LACK_OF_FIT_CAP**2)).mean(axis=1)
