"""Put each column on a scale where its ordinary values are about normal, whatever its units."""

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from depthviz.geometry.outlyingness import are_few
from depthviz.support.arrays import Floats

_LARGEST = 1e30  # in a column's own units of spread; anything further out is just as odd


class Curve(NamedTuple):
    """A shifted power, or a logarithm for power 0. On the short side of `knot` it goes on as a straight line."""

    way: int  # 1 if the long tail is the upper one
    origin: float
    knot: float
    power: float

    def __call__(self, values: Floats) -> Floats:
        ratio = (self.way * values - self.origin) / (self.knot - self.origin)
        above = np.maximum(ratio, 1)
        bent = (above**self.power - 1) / self.power if self.power else np.log(above)
        return self.way * (bent + np.minimum(ratio - 1, 0))


@dataclass(frozen=True)
class Column:
    middle: float
    unit: float
    pinned: bool = False  # nearly every row has the middle value, so any other is odd
    step: float = 0  # what the values are rounded to, in units
    default: float | None = None  # a value, such as the 0 of a dry day, that says nothing of the others
    curve: Curve | None = None

    def scaled(self, values: Floats) -> Floats:
        with np.errstate(over="ignore"):
            scaled = np.clip((values - self.middle) / self.unit, -_LARGEST, _LARGEST)
        return scaled if self.default is None else np.where(values == self.default, 0, scaled)

    def bent(self, scaled: Floats) -> Floats:
        return self.curve(scaled) if self.curve else scaled

    def spread_out(self, values: Floats, chance: Floats) -> Floats:
        """Values to fit on: rounded ones fill their step, and a default gives way to one of the others."""
        if self.default is not None:
            others = without_far_clumps(np.sort(values[values != self.default]))
            others = others if len(others) else np.array([self.middle])
            values = np.where(values == self.default, np.interp(chance, np.linspace(0, 1, len(others)), others), values)
        return self.scaled(values) + self.step * (chance * 4099 % 1 - 0.5)


def fit_column(values: Floats, chance: Floats) -> Column:
    """`chance` holds a uniform number in [0, 1) for each row."""
    distinct, counts = np.unique(values, return_counts=True)
    common, others = distinct[counts.argmax()], len(values) - counts.max()
    if are_few(others, len(values)):
        nearest = np.abs(distinct[distinct != common] - common).min() if others else 1e-6 * max(abs(common), 1e-6)
        return Column(common, nearest / 10, pinned=True)
    default = common if _is_default(counts) else None
    if default is not None:
        distinct, counts = distinct[distinct != common], counts[distinct != common]
    rest = np.repeat(distinct, counts)
    middle = rest[len(rest) // 2]
    unit = np.quantile(np.abs(distinct[distinct != middle] / 2 - middle / 2), 0.25, method="lower") * 2
    column = Column(middle, unit, step=_rounding_step(distinct, counts) / unit, default=default)
    return replace(column, curve=_fit_curve(np.sort(column.spread_out(rest, chance[: len(rest)])), column.step))


def _is_default(counts: np.ndarray) -> bool:
    """A value far more common than any other, among many. A peak in counts of 0, 1, 2 is no such thing."""
    if len(counts) < 8:
        return False
    second, first = np.sort(counts)[-2:]
    return bool(first >= max(counts.sum() / 5, 5 * second))


def _rounding_step(distinct: Floats, counts: np.ndarray) -> float:
    """The usual gap between neighbouring values, if many rows keep to it. A lone typo sets no step."""
    gaps, support = np.diff(distinct / 2) * 2, np.minimum(counts[1:], counts[:-1])
    order = np.argsort(gaps)
    step = gaps[order][np.searchsorted(np.cumsum(support[order]), support.sum() / 2)]
    keeping = support[np.abs(gaps / step - 1) < 0.02].sum()
    return float(step) if len(distinct) < 0.9 * counts.sum() and keeping >= support.sum() / 4 else 0.0


def _fit_curve(rising: Floats, step: float) -> Curve | None:
    """The curve that makes a clearly skewed column most nearly normal; None for any other column."""
    rising = without_far_clumps(rising)
    way = 1 if rising.mean() > np.median(rising) else -1
    values = way * rising[::way]  # the long tail is now the upper one
    low, middle = np.quantile(values, [0.2, 0.5])
    values = values[values >= low - 2.5 * (middle - low)]  # the short side has no tail, so the rest are strays
    knot, middle = np.quantile(values, [np.clip(5 / len(values), 0.03, 0.2), 0.5])
    if not _is_skewed(values, step) or knot >= middle:
        return None
    shares = np.arange(1, 100) / 100
    shares = shares[np.minimum(shares, 1 - shares) * len(values) >= 2]
    marks, normal = np.quantile(values, shares), [NormalDist().inv_cdf(share) for share in shares]
    origins = knot - 0.01 * 1.6 ** np.arange(13) * (middle - knot)
    curves = [Curve(1, origin, knot, power) for origin in origins for power in (0, 0.15, 0.3, 0.5)]
    misfits = [1 - np.corrcoef(curve(marks), normal)[0, 1] for curve in curves]
    helps = min(misfits) < (1 - np.corrcoef(marks, normal)[0, 1]) / 2
    return curves[int(np.argmin(misfits))]._replace(way=way) if helps else None


def _is_skewed(values: Floats, step: float) -> bool:
    """Beyond chance, and with one peak: two peaks of unequal size are no skew."""
    deciles = np.quantile(values, np.arange(1, 10) / 10)
    gaps, width = np.diff(deciles), deciles[-1] - deciles[0]
    if len(values) < 20 or width <= 4 * step:
        return False
    denser_on_both_sides = np.maximum(np.minimum.accumulate(gaps), np.minimum.accumulate(gaps[::-1])[::-1])
    skew = (deciles[0] + deciles[-1] - 2 * deciles[4]) / width
    return bool(skew > max(0.1, 2 / len(values) ** 0.5) and (gaps <= 3 * denser_on_both_sides).all())


def without_far_clumps(rising: Floats) -> Floats:
    """Drop what lies beyond a gap as wide as all that comes before it: that is no tail."""
    for _ in range(2):
        half = len(rising) * 3 // 5
        gaps = np.flatnonzero(np.diff(rising[half:]) > rising[half:-1] - rising[len(rising) // 10])
        rising = -rising[: half + gaps[0] + 1 if len(gaps) else len(rising)][::-1]
    return rising
