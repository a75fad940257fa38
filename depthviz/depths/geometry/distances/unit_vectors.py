"""Sums of the unit vectors from sites to rows, for spatial depth. The vector to a site's own rows is zero."""

import math

import numpy as np

from depthviz.support.arrays import Floats, Ints
from depthviz.support.jit import inline, kernel


def mean_lengths(by_axis: Floats, weights: Ints, sites: Ints) -> Floats:
    """The length of each site's mean unit vector. `by_axis` is (d, sites), and so are the weights."""
    lengths = np.empty(len(sites))
    _mean_lengths(by_axis, weights / weights.sum(), sites, np.empty(len(weights)), lengths)
    return lengths


@kernel
def _mean_lengths(by_axis: Floats, shares: Floats, sites: Ints, factors: Floats, lengths: Floats) -> None:
    for i, site in enumerate(sites):
        factors[:] = 0.0
        for column in by_axis:
            for row in range(len(shares)):
                factors[row] += (column[row] - column[site]) ** 2
        for row in range(len(shares)):
            factors[row] = shares[row] / math.sqrt(factors[row]) if factors[row] else 0.0
        square = 0.0
        for column in by_axis:
            total = 0.0
            for row in range(len(shares)):
                total += factors[row] * (column[row] - column[site])
            square += total * total
        lengths[i] = math.sqrt(square)


def sum_agreements(by_axis: Floats, n: int, pairs: Ints, sites: Ints, *, opponent: int | None = None) -> Floats:
    """Each site's sum over pairs of rows of a score in [0, 1]; or of its excess over an opponent's.

    The score's mean over all pairs is (1 + the squared length of the mean unit vector) / 2.
    """
    totals = np.zeros(len(sites) + 1)
    targets = by_axis[:, np.r_[sites, opponent or 0]]
    scratch = np.empty((3, len(totals)))
    _add_agreements(
        by_axis, np.ascontiguousarray(targets), np.ascontiguousarray(pairs), (n, opponent is not None), scratch, totals
    )
    return totals[:-1]


@kernel
def _add_agreements(
    by_axis: Floats, targets: Floats, pairs: Ints, options: tuple[int, bool], scratch: Floats, totals: Floats
) -> None:
    n, against_last = options
    firsts = scratch[0]
    seconds = scratch[1]
    products = scratch[2]
    for pair in pairs:
        scratch[:] = 0.0
        for axis in range(len(targets)):
            one = by_axis[axis, pair[0]]
            other = by_axis[axis, pair[1]]
            column = targets[axis]
            for i in range(len(totals)):
                firsts[i] += (one - column[i]) ** 2
                seconds[i] += (other - column[i]) ** 2
                products[i] += (one - column[i]) * (other - column[i])
        bar = _agreement(firsts[-1], seconds[-1], products[-1], n) if against_last else 0.0
        for i in range(len(totals)):
            totals[i] += max(_agreement(firsts[i], seconds[i], products[i], n) - bar, 0.0)


@inline
def _agreement(first: float, second: float, product: float, n: int) -> float:
    """(1 + cosine) / 2 for two unit vectors. The mean vector's square also pairs each row with itself, so that term
    is added with its weight 1 / n."""
    cosine = product / (math.sqrt(first) * math.sqrt(second) + 1e-320)
    return 0.5 + 0.5 * ((n - 1) * cosine + 0.5 * (first > 0) + 0.5 * (second > 0)) / n
