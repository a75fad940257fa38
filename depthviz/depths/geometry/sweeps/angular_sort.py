"""The exact angular order of sites around a centre (2D), or around the line to a pivot (3D).

Each direction is folded onto a half circle, so the order is one of lines through the centre, and a
member is either "up" or "down" its line. A radix sort on a rounded pseudo-angle does nearly all the
work; only runs of near-equal keys are compared one by one. `pivot` is None in 2D.

A member is one word: key << 30 | slot << 2 | SAME_LINE | DOWN.
"""

from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.predicates import heading, heading_around, turn, twist
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline

DOWN = 1
SAME_LINE = 2
_KEY_SHIFT = 30
_DIGIT = 11  # most bits sorted in one pass


class Fan(NamedTuple):
    """Scratch space, indexed by slot except for the words."""

    x: Floats  # the direction, as seen in the plane of the sweep
    y: Floats
    site: Ints
    mass: Ints  # what the member adds to its line; the sweep decides what that is
    words: Ints
    spare: Ints
    bins: Array


def make_fan(size: int) -> Fan:
    site, mass, words, spare = np.empty((4, size), np.int64)
    site[-1] = -1  # marks a fan that has not been filled
    return Fan(np.empty(size), np.empty(size), site, mass, words, spare, np.empty((3, 1 << _DIGIT), np.uint32))


@inline
def slot_of(word: int) -> int:
    return np.uint64((word & ((1 << _KEY_SHIFT) - 1)) >> 2)  # type: ignore[return-value]


def slots_of(words: Ints) -> Ints:
    return (words & ((1 << _KEY_SHIFT) - 1)) >> 2


@helper
def sort_fan(limbs: Array, centre: int, pivot: int | None, fan: Fan, count: int, error: float) -> None:
    """Order the first `count` slots into fan.words. `error` bounds that of each x and y."""
    passes = 2 if count < 40_000 else 3
    width = 4
    while width < min(_DIGIT, 30 // passes) and 1 << 2 * width < count << 8:
        width += 1
    scale = float(1 << passes * width)
    words = fan.words[:count]
    spare = fan.spare[:count]
    source, target = (words, spare) if passes == 2 else (spare, words)
    blur = _write_keys(fan.x, fan.y, source, scale, error)
    if blur == 0:
        _fold_exactly(limbs, centre, pivot, fan.site, words)
        blur = 1  # all keys are now equal, so all words make one run
    else:
        _count_digits(source, fan.bins, width, passes)
        for digit in range(passes):
            _radix_pass(source, target, fan.bins[digit, : 1 << width], _KEY_SHIFT + digit * width)
            source, target = target, source
    start, stop = _next_run(words, count - count, blur)  # not a literal 0, which Numba would compile for anew
    while start < count:
        _settle(limbs, centre, pivot, fan, start, stop, error)
        start, stop = _next_run(words, stop, blur)


@helper
def _next_run(words: Ints, start: int, blur: int) -> tuple[int, int]:
    """The next stretch of two or more words whose keys are too close to be surely in order."""
    rest = words[start:]
    for i in range(len(rest) - 1):
        if (rest[i + 1] >> _KEY_SHIFT) - (rest[i] >> _KEY_SHIFT) <= blur:
            stop = i + 2
            while stop < len(rest) and (rest[stop] >> _KEY_SHIFT) - (rest[stop - 1] >> _KEY_SHIFT) <= blur:
                stop += 1
            return start + i, start + stop
    return len(words), len(words)


@helper
def _write_keys(x: Floats, y: Floats, words: Ints, scale: float, error: float) -> int:
    """Returns how far apart two keys must be to be surely in order, or 0 if a fold is in doubt."""
    # Only conversions to 32 bits vectorise, so a length is tracked by its bits, which order as it does.
    doubts = 0
    shortest = 1 << 62
    for slot in range(len(words)):
        length = abs(x[slot]) + abs(y[slot]) + 1e-300
        across = (x[slot] if y[slot] < 0 else -x[slot]) / length
        key = np.int64(np.int32((across + 1) * 0.5 * (scale - 1)))
        words[slot] = key << _KEY_SHIFT | slot << 2 | (y[slot] < 0)
        doubts += abs(y[slot]) <= 2 * error
        shortest = min(shortest, int(np.float64(length).view(np.int64)))
    return 0 if doubts else 1 + int(scale * 4 * error / np.int64(shortest).view(np.float64))


@inline
def _count_digits(words: Ints, bins: Array, width: int, passes: int) -> None:
    mask = (1 << width) - 1
    for digit in range(passes):
        for b in range(mask + 1):
            bins[digit, b] = 0
    for word in words:
        key = word >> _KEY_SHIFT
        bins[0, np.uint64(key & mask)] += 1
        bins[1, np.uint64(key >> width & mask)] += 1
        if passes == 3:
            bins[2, np.uint64(key >> 2 * width)] += 1


@helper
def _radix_pass(source: Ints, target: Ints, bins: Array, shift: int) -> None:
    mask = len(bins) - 1
    total = 0
    for b in range(len(bins)):
        bins[b], total = total, total + bins[b]
    for word in source:
        digit = np.uint64(word >> shift & mask)
        position = bins[digit]
        bins[digit] = position + 1
        target[position] = word


@helper
def _fold_exactly(limbs: Array, centre: int, pivot: int | None, sites: Ints, words: Ints) -> None:
    for slot in range(len(words)):
        if pivot is None:
            sign = heading(limbs, centre, sites[slot])
        else:
            sign = heading_around(limbs, centre, pivot, sites[slot])
        words[slot] = slot << 2 | (sign < 0)


@inline
def _order(limbs: Array, centre: int, pivot: int | None, fan: Fan, one: int, other: int, error: float) -> int:
    """1 if word `one` comes first, -1 if `other` does, 0 on the same line."""
    a = slot_of(one)
    b = slot_of(other)
    ax = fan.x[a]
    ay = fan.y[a]
    bx = fan.x[b]
    by = fan.y[b]
    cross = ax * by - ay * bx
    if abs(cross) > 2 * error * (abs(ax) + abs(ay) + abs(bx) + abs(by) + 2 * error):
        sign = 1 if cross > 0 else -1
    elif pivot is None:
        sign = turn(limbs, centre, fan.site[a], fan.site[b], 0)
    else:
        sign = twist(limbs, centre, pivot, fan.site[a], fan.site[b])
    return -sign if (one ^ other) & DOWN else sign


@inline
def _settle(limbs: Array, centre: int, pivot: int | None, fan: Fan, start: int, stop: int, error: float) -> None:
    """Put a run of words in exact order, and mark those on the line of the one before."""
    words = fan.words
    i = start + 1
    while i < stop:
        sign = _order(limbs, centre, pivot, fan, words[i - 1], words[i], error)
        if sign < 0:
            _merge_sort(limbs, centre, pivot, fan, start, stop, error)
            i = start
        elif sign == 0:
            words[i] |= SAME_LINE
        i += 1


@helper
def _merge_sort(limbs: Array, centre: int, pivot: int | None, fan: Fan, start: int, stop: int, error: float) -> None:
    words = fan.words
    spare = fan.spare
    run = 1
    while run < stop - start:
        for i in range(start, stop):
            spare[i] = words[i] & ~SAME_LINE
        for low in range(start, stop, 2 * run):
            middle = min(low + run, stop)
            high = min(low + 2 * run, stop)
            left = low
            right = middle
            for i in range(low, high):
                if right == high or (
                    left < middle and _order(limbs, centre, pivot, fan, spare[left], spare[right], error) >= 0
                ):
                    words[i] = spare[left]
                    left += 1
                else:
                    words[i] = spare[right]
                    right += 1
        run *= 2
