"""Subsets of rows: drawn uniformly, or listed in full."""

from collections.abc import Sequence
from math import comb

import numpy as np

from depthviz.arrays import Ints


def draw_subsets(n: int, size: int, count: int, seed: Sequence[int]) -> Ints:
    """Independent uniform subsets, by Floyd's method.

    Raw bits are used because NumPy keeps their stream the same in every version. Taking their remainder
    favours a row by under n / 2**64, far less than any interval can tell.
    """
    choices = np.arange(n - size + 1, n + 1, dtype=np.uint64)[:, None]
    subsets = (np.random.PCG64(list(seed)).random_raw((size, count)) % choices).view(np.int64)
    for k in range(1, size):
        subsets[k, (subsets[:k] == subsets[k]).any(axis=0)] = n - size + k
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
