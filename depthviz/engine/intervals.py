"""Confidence intervals from the Bernoulli KL divergence. They hold for any reward in [0, 1]."""

import numpy as np

from depthviz.support.arrays import Floats


def kl_interval(mean: Floats, radius: float | tuple[float, float]) -> tuple[Floats, Floats]:
    """All q with kl(mean, q) <= radius: the confidence level over the number of samples, or one for each end."""
    distinct, inverse = np.unique(mean, return_inverse=True)
    logs = _solve(
        np.r_[1 - distinct, distinct],
        np.r_[distinct, 1 - distinct],
        np.repeat(np.broadcast_to(radius, 2), len(distinct)),
    )
    lower, upper = np.exp(-logs[: len(distinct)]), -np.expm1(-logs[len(distinct) :])
    return np.minimum(lower, distinct)[inverse], np.maximum(upper, distinct)[inverse]


def _solve(p: Floats, rest: Floats, radius: Floats) -> Floats:
    """s = -ln(1 - q) at the upper end q for the mean p = 1 - rest.

    The divergence is convex in s, so Newton's steps from outside never cross the root: stopping early
    leaves the interval wide, never wrong.
    """
    rest = np.maximum(rest, 1e-200)
    entropy = -p * np.log(np.maximum(p, 1e-200)) - rest * np.log(rest)
    beyond = np.minimum(np.sqrt(radius / 2), radius + np.sqrt(radius**2 + 2 * p * radius))
    s = np.where(beyond < rest, -np.log1p(-np.minimum(p + beyond, 1 - 1e-16)), np.inf)
    s = np.minimum(s, (radius + entropy) / rest)
    for _ in range(30):
        q = -np.expm1(-s)
        step = np.maximum(rest * s - p * np.log(q) - entropy - radius, 0) / (rest - p * np.exp(-s) / q)
        s = s - step
        if (step <= 1e-7 * s).all():
            break
    return s
