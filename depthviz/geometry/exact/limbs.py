"""Exact whole numbers of any size as rows of base 2**16 digits, lowest first, all with the number's sign."""

from functools import partial

import numpy as np

from depthviz.support.arrays import Array, Ints
from depthviz.support.blocks import by_blocks


def to_limbs(digits: Ints, twos: Ints, fives: Ints) -> Array:
    """digits * 2**twos * 5**fives, all divided by the powers of 2 and 5 that they share."""
    used = digits != 0
    twos, fives = (np.where(used, power - power[used].min(initial=1 << 30), 0) for power in (twos, fives))
    sizes = np.abs(digits).astype(np.uint64)
    if not fives.any():
        words = _shifted(sizes, twos)
    elif (np.log2(sizes + 1.0) + fives * np.log2(5)).max() < 63:
        words = _shifted(sizes * np.uint64(5) ** fives.astype(np.uint64), twos)
    else:
        words = _multiplied(sizes, twos, fives)
    top = np.bitwise_or.reduce(words[:, -1])
    count = max(1, 4 * (words.shape[1] - 1) + (int(top).bit_length() + 15) // 16)
    return words.view("<u2")[:, :count] * np.sign(digits).astype(np.int32)[:, None]


def _shifted(sizes: Array, twos: Ints) -> Array:
    """sizes << twos in words of 64 bits."""
    words = by_blocks(partial(_shifted_within, width=(twos.max() >> 6) + 2), sizes, twos)
    return words if words[:, -1].any() else np.ascontiguousarray(words[:, :-1])


def _shifted_within(sizes: Array, twos: Ints, *, width: int) -> Array:
    word = twos >> 6
    bits = (twos & 63).astype(np.uint64)
    words = np.zeros((len(sizes), width), "<u8")
    rows = np.arange(len(sizes))
    words[rows, word] = sizes << bits
    words[rows, word + 1] = sizes >> np.uint64(1) >> (np.uint64(63) - bits)
    return words


def _multiplied(sizes: Array, twos: Ints, fives: Ints) -> Array:
    """The slow, general way, through Python's integers."""
    powers = np.array([5**k for k in range(fives.max() + 1)], dtype=object)
    whole = (sizes.astype(object) << twos.astype(object)) * powers[fives]
    words = np.empty((len(whole), (int(whole.max()).bit_length() + 63) // 64), "<u8")
    for k in range(words.shape[1]):
        words[:, k] = whole & (1 << 64) - 1
        whole = whole >> 64
    return words


def side_by_side(columns: list[Array]) -> Array:
    """The columns' limbs as one array of (points, columns, limbs)."""
    limbs = np.zeros((len(columns[0]), len(columns), max(column.shape[1] for column in columns)), np.int32)
    for axis, column in enumerate(columns):
        limbs[:, axis, : column.shape[1]] = column
    return limbs
