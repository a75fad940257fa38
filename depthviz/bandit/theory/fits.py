"""The two fits that the paper reports, and an interval for an error rate."""

from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Floats


class Line(NamedTuple):
    slope: float
    intercept: float
    r2: float


def fit_line(x: Floats, y: Floats) -> Line | None:
    """Least squares; None where there is nothing to fit."""
    if len(x) < 3 or np.ptp(x) == 0 or np.ptp(y) == 0:
        return None
    dx = x - x.mean()
    dy = y - y.mean()
    slope = dx @ dy / (dx @ dx)
    return Line(float(slope), float(y.mean() - slope * x.mean()), float(slope * (dx @ dy) / (dy @ dy)))


def fit_power_law(gaps: Floats) -> Line | None:
    """ln F against ln gap, over the positive gaps. The slope is the exponent α of F(Δ) ∝ Δ^α."""
    positive = np.sort(gaps[gaps > 0])
    share = (np.arange(len(positive)) + 0.5) / max(len(positive), 1)
    return fit_line(np.log(positive), np.log(share))


def rate_interval(errors: int, trials: int) -> tuple[float, float]:
    """The 95% Clopper-Pearson interval."""
    from scipy.special import betaincinv

    low = betaincinv(errors, trials - errors + 1, 0.025) if errors else 0
    high = betaincinv(errors + 1, trials - errors, 0.975) if errors < trials else 1
    return float(low), float(high)
