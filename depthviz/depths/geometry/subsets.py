"""Subsets of rows: drawn uniformly, or listed in full."""

import itertools
from collections.abc import Callable, Sequence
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


def sample_rows(n: int, size: int, seed: int) -> Ints:
    """Distinct rows in random order, from raw bits: NumPy may change what its own `choice` gives for a seed."""
    below = _bounded_draws(seed)
    moved = dict[int, int]()
    if n > 10_000 and size > n // 50:
        for i in range(n - 1, max(n - size, 1) - 1, -1):  # the end of a shuffle
            j = below(i + 1)
            moved[i], moved[j] = moved.get(j, j), moved.get(i, i)
        return np.array([moved.get(i, i) for i in range(n - size, n)])
    for last in range(n - size, n):  # Floyd's method, then a shuffle
        row = below(last + 1)
        moved[last if row in moved else row] = 0
    rows = list(moved)
    for i in range(size - 1, 0, -1):
        j = below(i + 1)
        rows[i], rows[j] = rows[j], rows[i]
    return np.array(rows)


def _bounded_draws(seed: int) -> Callable[[int], int]:
    """Uniform whole numbers below a bound, by Lemire's method on 32 bits at a time."""
    source = np.random.PCG64(seed)
    words = (word for _ in itertools.count() for word in source.random_raw(1024).astype("<u8").view("<u4").tolist())

    def below(bound: int) -> int:
        products = (word * bound for word in words)
        return int(next(product for product in products if product % 2**32 >= 2**32 % bound) >> 32)

    return below
