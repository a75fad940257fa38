"""Subsets of rows: drawn uniformly, or listed in full."""

from collections.abc import Sequence
from math import comb

import numpy as np

from depthviz.arrays import Ints


def draw_subsets(n: int, size: int, count: int, seed: Sequence[int]) -> Ints:
    """Independent uniform subsets, by Floyd's method.

    NumPy has frozen RandomState's algorithms, so a seed gives the same run under any version of it.
    """
    rng = np.random.RandomState(np.random.PCG64(list(seed)))
    subsets = np.empty((size, count), np.int64)
    for k, last in enumerate(range(n - size, n)):
        drawn = rng.randint(0, last + 1, count, dtype=np.int64)
        subsets[k] = np.where((subsets[:k] == drawn).any(axis=0), last, drawn)
    return subsets.T


def list_subsets(n: int, size: int, ranks: range) -> Ints:
    """The subsets with the given ranks in colexicographic order."""
    rest = np.arange(ranks.start, ranks.stop)
    subsets = np.empty((len(rest), size), np.int64)
    for k in range(size, 1, -1):
        before = np.array([min(comb(row, k), ranks.stop) for row in range(n)])
        subsets[:, k - 1] = np.searchsorted(before, rest, "right") - 1
        rest = rest - before[subsets[:, k - 1]]
    subsets[:, 0] = rest
    return subsets
