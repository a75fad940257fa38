"""Exact whole numbers of any size as rows of base 2**16 digits, lowest first, all with the number's sign."""

from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.decimals import Decimals
from depthviz.support.arrays import Array, Ints
from depthviz.support.jit import kernel


class _Shifted(NamedTuple):
    """Whole numbers, each as signs * words << shifts."""

    words: Array  # (numbers, words) of 64 bits, lowest first
    shifts: Ints
    signs: Ints


def to_limbs(columns: list[Decimals]) -> Array:
    """(points, columns, limbs). Each column is divided by the powers of 2 and 5 that all its values share."""
    numbers = [_whole_numbers(column) for column in columns]
    bits = max(_most_bits(*column[:2]) for column in numbers)
    limbs = np.zeros((len(columns[0].digits), len(columns), max(1, (bits + 15) // 16)), np.int32)
    for axis, column in enumerate(numbers):
        _write_limbs(column, limbs, axis)
    return limbs


def _whole_numbers(column: Decimals) -> _Shifted:
    used = column.digits != 0
    twos = _above_least(column.twos, used)
    sizes = np.abs(column.digits).view(np.uint64)
    signs = np.sign(column.digits)
    if not column.fives.any():
        return _Shifted(sizes[:, None], twos, signs)
    fives = _above_least(column.fives, used)
    if (np.log2(sizes + 1.0) + fives * np.log2(5)).max() < 63:
        return _Shifted((sizes * np.uint64(5) ** fives.astype(np.uint64))[:, None], twos, signs)
    return _Shifted(_long_products(sizes, fives), twos, signs)


def _above_least(powers: Ints, used: Array) -> Ints:
    return np.where(used, powers - powers[used].min(initial=1 << 30), 0)


def _long_products(sizes: Array, fives: Ints) -> Array:
    """sizes * 5**fives in words of 64 bits. This is the slow, general way, through Python's integers."""
    powers = np.array([5**k for k in range(fives.max() + 1)], dtype=object)
    whole = sizes.astype(object) * powers[fives]
    words = np.empty((len(whole), (int(whole.max()).bit_length() + 63) // 64), np.uint64)
    for k in range(words.shape[1]):
        words[:, k] = whole & (1 << 64) - 1
        whole = whole >> 64
    return words


@kernel
def _most_bits(words: Array, shifts: Ints) -> int:
    """The length of the longest number."""
    most = 0
    for row in range(len(words)):
        for k in range(words.shape[1]):
            lowest = shifts[row] + 64 * k
            if words[row, k]:
                most = max(most, lowest)
                while most - lowest < 64 and words[row, k] >> np.uint64(most - lowest):
                    most += 1
    return most


@kernel
def _write_limbs(numbers: _Shifted, limbs: Array, axis: int) -> None:
    """Each 32 bits of a number, once shifted, fall into three limbs at most."""
    words, shifts, signs = numbers
    for row in range(len(words)):
        for half in range(2 * words.shape[1]):
            bits = np.int64(words[row, half >> 1] >> np.uint64(32 * (half & 1))) & 0xFFFFFFFF
            bits <<= shifts[row] & 15
            first = (shifts[row] >> 4) + 2 * half
            for limb in range(first, min(first + 3, limbs.shape[2])):
                limbs[row, axis, limb] += signs[row] * (bits & 0xFFFF)
                bits >>= 16
