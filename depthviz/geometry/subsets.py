"""Subsets of rows: drawn uniformly, or listed in full."""

from collections.abc import Sequence
from math import comb

import numpy as np

from depthviz.support.arrays import Array, Ints
from depthviz.support.jit import kernel


def draw_subsets(n: int, size: int, count: int, seed: Sequence[int]) -> Ints:
    """Independent uniform subsets, by Floyd's method.

    Raw bits are used because NumPy keeps their stream the same in every version. Taking their remainder
    favours a row by under n / 2**64, far less than any interval can tell.
    """
    subsets = np.empty((count, size), np.int64)
    _pick(np.random.PCG64(list(seed)).random_raw((size, count)), n, subsets)
    return subsets


@kernel
def _pick(bits: Array, n: int, subsets: Ints) -> None:
    size, count = bits.shape
    for k in range(size):
        last = n - size + k
        for s in range(count):
            row = np.int64(bits[k, s] % np.uint64(last + 1))
            for earlier in range(k):
                row = last if subsets[s, earlier] == row else row
            subsets[s, k] = row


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
