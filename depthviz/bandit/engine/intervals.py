"""Confidence intervals from the Bernoulli KL divergence. They hold for any reward in [0, 1]."""

import math

import numpy as np

from depthviz.support.arrays import Floats
from depthviz.support.jit import helper, kernel

_MOST_STEPS = 30  # a safeguard: stopping early only leaves an interval wider
_SETTLED = 1e-7  # the relative size of a last step of Newton's method


def kl_interval(mean: Floats, radius: float | tuple[float, float]) -> tuple[Floats, Floats]:
    """All q with kl(mean, q) <= radius: the confidence level over the number of samples, or one for each end."""
    distinct, inverse = np.unique(mean, return_inverse=True)
    below, above = radius if isinstance(radius, tuple) else (radius, radius)
    # By symmetry, lower(p) = 1 - upper(1 - p), so only upper ends are solved for.
    means = np.array([1 - distinct, distinct])
    logs = np.empty_like(means)
    _solve(means, (float(below), float(above)), np.empty_like(means), logs)
    lower = np.exp(-logs[0])
    upper = -np.expm1(-logs[1])
    return np.minimum(lower, distinct)[inverse], np.maximum(upper, distinct)[inverse]


@kernel
def _solve(means: Floats, radii: tuple[float, float], entropies: Floats, logs: Floats) -> None:
    """Find s = -ln(1 - q) at the upper end q of each mean p. The two rows of `means` add up to 1.

    The divergence is convex in s, so Newton's steps from outside never cross the root: stopping early
    leaves the interval wide, never wrong.
    """
    for end in range(2):
        for i in range(means.shape[1]):
            p = means[end, i]
            rest = max(means[1 - end, i], 1e-200)
            entropies[end, i] = -p * math.log(max(p, 1e-200)) - rest * math.log(rest)
            logs[end, i] = _from_outside(p, rest, entropies[end, i], radii[end])
    for _ in range(_MOST_STEPS):
        all_settled = True
        for end in range(2):
            for i in range(means.shape[1]):
                p = means[end, i]
                rest = max(means[1 - end, i], 1e-200)
                s = logs[end, i]
                q = -math.expm1(-s)
                excess = rest * s - p * math.log(q) - entropies[end, i] - radii[end]
                step = max(excess, 0.0) / (rest - p * math.exp(-s) / q)
                logs[end, i] = s - step
                all_settled &= step <= _SETTLED * logs[end, i]
        if all_settled:
            return


@helper
def _from_outside(p: float, rest: float, entropy: float, radius: float) -> float:
    """A value of s that is surely past the root, by the best of three lower bounds on the divergence."""
    beyond = min(math.sqrt(radius / 2), radius + math.sqrt(radius**2 + 2 * p * radius))
    s = -math.log1p(-min(p + beyond, 1 - 1e-16)) if beyond < rest else math.inf
    return min(s, (radius + entropy) / rest)
