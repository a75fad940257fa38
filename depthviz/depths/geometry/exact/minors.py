"""Signs of determinants of any size: floats where they are sure, and long multiplication where they are not.

The minors of some vectors are kept by the set of columns that they use, as a bit mask. The `orientation` of j
vectors is the sign of their first non-zero minor. That is their determinant after a generic projection to j
dimensions, and is 0 only if they are dependent.
"""

from itertools import combinations
from math import factorial
from typing import NamedTuple

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline


class Vectors(NamedTuple):
    floats: Floats  # (vectors, rank), scaled by positive factors to lie within [-1, 1]
    limbs: Ints  # (vectors, rank, L): the same, exactly
    error: float  # bounds that of any minor of the floats; 0 where doubles hold them exactly
    masks: Ints  # row j lists the sets of j columns in lexicographic order, and ends with -1
    minors: Floats  # scratch, by mask
    long_minors: Ints  # scratch, by mask and limb


def make_vectors(integers: Array, limbs: Ints) -> Vectors:
    """Prepare vectors for exact determinants.

    `integers` are Python integers, and `limbs` the same numbers in base 2**16.
    """
    rank = integers.shape[1]
    sizes = np.abs(integers)
    bits = [int(size).bit_length() for size in sizes.max(axis=0, initial=1)]
    # A sweep multiplies two minors of rank - 1 vectors.
    if max(2 * (sum(bits) - min(bits)), sum(bits)) + 2 * np.log2(factorial(rank)) < 52:
        floats = np.ldexp(integers.astype(np.float64), -np.array(bits))
        error = 0.0
    else:
        floats = _scaled_to_bulk(integers)
        error = factorial(rank) * rank * rank * 2.0**-52
    masks = np.full((rank + 1, 2**rank + 1), -1)
    for size in range(rank + 1):
        chosen = [sum(1 << column for column in columns) for columns in combinations(range(rank), size)]
        masks[size, : len(chosen)] = chosen
    scratch = np.zeros(2**rank), np.zeros((2**rank, rank * (limbs.shape[2] + 1) + 1), np.int64)
    return Vectors(np.ascontiguousarray(floats), np.ascontiguousarray(limbs), error, masks, *scratch)


def _scaled_to_bulk(integers: Array) -> Floats:
    """Columns by their typical size and then rows by their largest entry, so that no far row sets the scale."""
    typical = [
        int(np.sort(column[column != 0])[np.count_nonzero(column) // 2]).bit_length() for column in np.abs(integers).T
    ]
    level = integers << np.array([max(typical) - bits for bits in typical], object)
    return (level / np.abs(level).max(axis=1, keepdims=True)).astype(np.float64)


@helper
def fill_minors(vectors: Vectors, chosen: Ints, count: int) -> None:
    """The float minors of the first `count` chosen vectors, each by expansion along its last row."""
    floats = vectors.floats
    masks = vectors.masks
    minors = vectors.minors
    minors[0] = 1.0
    for size in range(1, count + 1):
        row = chosen[size - 1]
        i = 0
        while masks[size, i] >= 0:
            mask = masks[size, i]
            total = 0.0
            sign = 1.0
            for column in range(floats.shape[1] - 1, -1, -1):
                if mask >> column & 1:
                    total += sign * floats[row, column] * minors[mask ^ 1 << column]
                    sign = -sign
            minors[mask] = total
            i += 1


@helper
def orientation(vectors: Vectors, chosen: Ints, count: int) -> int:
    fill_minors(vectors, chosen, count)
    i = 0
    while vectors.masks[count, i] >= 0:
        minor = vectors.minors[vectors.masks[count, i]]
        if abs(minor) > vectors.error:
            return 1 if minor > 0 else -1
        if vectors.error:
            return _long_orientation(vectors, chosen, count)
        i += 1
    return 0


@helper
def _long_orientation(vectors: Vectors, chosen: Ints, count: int) -> int:
    masks = vectors.masks
    minors = vectors.long_minors
    minors[0, 0] = 1
    for size in range(1, count + 1):
        i = 0
        while masks[size, i] >= 0:
            sign = _expand(vectors.limbs[chosen[size - 1]], minors, masks[size, i], size)
            if sign and size == count:
                return sign
            i += 1
    return 0


@inline
def _expand(row: Ints, minors: Ints, mask: int, size: int) -> int:
    """One long minor from those of the rows before, and its sign. Only its top limb may be negative."""
    width = row.shape[1]
    sign = 1
    before = (size - 1) * (width + 1) + 1
    length = size * (width + 1) + 1
    for limb_index in range(length):
        minors[mask, limb_index] = 0
    for column in range(len(row) - 1, -1, -1):
        if mask >> column & 1:
            for a in range(width):
                factor = sign * row[column, a]
                for b in range(before if factor else 0):
                    minors[mask, a + b] += factor * minors[mask ^ 1 << column, b]
            sign = -sign
    digits = 0
    for limb_index in range(length - 1):
        minors[mask, limb_index + 1] += minors[mask, limb_index] >> 16
        minors[mask, limb_index] &= 0xFFFF
        digits |= minors[mask, limb_index]
    top = minors[mask, length - 1]
    return -1 if top < 0 else int(top > 0 or digits != 0)
