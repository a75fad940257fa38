"""Count the simplices and halfspaces around a site by angular sweeps; docs/method.md has the formulas.

In 3D the directions from the site are split into an upper and a lower half. A mass packs a weight in
the upper half (high 32 bits) with one in the lower half (low 32 bits); in 2D everything is "lower".
Sums start from `zero`, an integer or a float: past 64 bits the two runs together give the exact value.
"""

from math import comb
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.predicates import heading
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.angular_sort import DOWN, SAME_LINE, Fan, make_fan
from depthviz.depths.geometry.sweeps.directions import find_rays, look_along, look_from, weigh_lines
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel, switch

_ABOVE, _BELOW = 32, 0  # where the rows above and below the pivot's plane stand in a mass, in bits
_FAR = 1e-4  # the last entry of the guide, for a site some 100,000 spreads out; from there floats begin to fail
_LOW = (1 << _ABOVE) - 1
_MISSING, _INSIDE, _FULLEST, _UPPER = range(4)  # columns of a kernel's result


class Tally(NamedTuple):
    """What a sweep over some pivots found, for each site. Parts merge by sum, sum and max."""

    missing: Array  # 12 times the simplices that miss the site
    inside: Array  # 12 times those that hold it strictly; only if asked for
    fullest: Array  # the most rows in an open halfspace through the site


def sweep(frame: Frame, sites: Ints, pivots: range, *, strict: bool) -> Tally:
    """Sweep around each site. In 3D the work may be split by `pivots`, a range of the sample's sites."""
    result = _run(frame, sites, pivots, strict, 0).astype(object)
    if 2 * frame.n ** (frame.d + 1) >= 1 << 63:
        rough = _run(frame, sites, pivots, strict, 0.0)
        result += np.rint((rough - result.astype(float)) / 2.0**64).astype(np.int64).astype(object) << 64
    if frame.d == 3 and pivots.start == 0:
        lower = frame.n - frame.weights[sites] - result[:, _UPPER]
        for half in (result[:, _UPPER], lower):
            result[:, _MISSING] += np.array([12 * comb(size, 4) for size in half], object)
            result[:, _FULLEST] = np.maximum(result[:, _FULLEST], half)
    return Tally(result[:, _MISSING], result[:, _INSIDE], result[:, _FULLEST])


def _run(frame: Frame, sites: Ints, pivots: range, strict: bool, zero: float) -> Array:
    is_far = (frame.guide[-1, sites] < _FAR) & (frame.d == 3)
    if not is_far.any():
        return _run_kernel(frame, sites, pivots, strict, zero)
    result = np.zeros((len(sites), 4), type(zero))
    result[~is_far] = _run_kernel(frame, sites[~is_far], pivots, strict, zero)
    for k in np.flatnonzero(is_far):
        result[k] = _run_kernel(frame.seen_from(sites[k]), sites[k : k + 1], pivots, strict, zero)
    return result


def _run_kernel(frame: Frame, sites: Ints, pivots: range, strict: bool, zero: float) -> Array:
    weights = frame.weights[: frame.sample_sites]
    size = len(weights)
    result = np.zeros((len(sites), 4), type(zero))
    cloud = (frame.limbs, frame.guide, weights)
    fan, lines = _take_scratch(frame)
    also_strict = switch(strict)
    if frame.d == 2:
        _sweep_plane(cloud, sites, fan, lines, also_strict, zero, result)
    else:
        scratch = (fan, lines, np.empty((3, size)))
        _sweep_space(cloud, sites, (pivots.start, pivots.stop), scratch, also_strict, zero, result)
    frame.spare_scratch.append((fan, lines))
    return result


def _take_scratch(frame: Frame) -> tuple[Fan, Ints]:
    """An earlier sweep's, if there is one: on a large cloud, a single sweep takes twice as long in fresh memory."""
    try:
        fan, lines = frame.spare_scratch.pop()
    except IndexError:
        return make_fan(frame.sample_sites), np.empty((3, frame.sample_sites), np.int64)
    return fan, lines


@kernel
def _sweep_plane(
    cloud: tuple[Array, Floats, Ints],
    sites: Ints,
    fan: Fan,
    lines: Ints,
    strict: bool | None,
    zero: float,
    result: Array,
) -> None:
    limbs, guide, weights = cloud
    unrepeated = True
    for weight in weights:
        unrepeated &= weight == 1
    for q in range(len(sites)):
        count = look_from(limbs, guide, weights, sites[q], fan)
        if strict is None and unrepeated and _count_untied(fan.words[:count], zero, result[q]):
            continue
        size, all_up, all_down = weigh_lines(fan, count, lines[0], lines[1])
        ups, downs = lines[0, :size], lines[1, :size]
        result[q, _MISSING], result[q, _FULLEST] = _count_missing(ups, downs, all_up, all_down, 0, 1, zero)
        if strict is not None:
            result[q, _INSIDE] = 4 * _count_surrounding((ups, downs), 0, (ups, downs), 0, zero)


@kernel
def _sweep_space(
    cloud: tuple[Array, Floats, Ints],
    sites: Ints,
    pivots: tuple[int, int],
    scratch: tuple[Fan, Ints, Floats],
    strict: bool | None,
    zero: float,
    result: Array,
) -> None:
    limbs, guide, weights = cloud
    fan, lines, rays = scratch
    masses = lines[2]
    for q in range(len(sites)):
        centre = sites[q]
        error = find_rays(guide, centre, rays)
        for site in range(len(weights)):
            masses[site] = weights[site] << (_ABOVE if heading(limbs, centre, site) > 0 else _BELOW)
            result[q, _UPPER] += masses[site] >> _ABOVE
        for pivot in range(pivots[0], pivots[1]):
            upper = masses[pivot] > _LOW
            if pivot == centre or (strict is None and not upper):
                continue
            count = look_along(limbs, rays, masses, (centre, pivot), fan, error)
            size, all_up, all_down = weigh_lines(fan, count, lines[0], lines[1])
            ups = lines[0, :size]
            downs = lines[1, :size]
            weight = weights[pivot]
            if upper:
                ahead = 0
                for site in fan.site[count : len(weights)]:
                    ahead += masses[site] >> _ABOVE if site > pivot else 0
                missing, fullest = _count_missing(ups, downs, all_up, all_down, ahead, weight, zero)
                result[q, _MISSING] += missing
                result[q, _FULLEST] = max(result[q, _FULLEST], fullest + weight if fullest else 0)
            if strict is not None:
                result[q, _INSIDE] += weight * _count_strict(ups, downs, upper, zero)


@helper
def _count_untied(words: Ints, zero: float, result: Array) -> bool:
    """A shortcut for 2D points in general position, three times as fast. False if two lie on a line with the centre."""
    downs = marks = 0
    for i in range(len(words)):
        downs += words[i] & DOWN
        marks |= words[i]
    if marks & SAME_LINE:
        return False
    pairs = zero
    fullest = 0
    left = len(words) - downs  # the members to the left of the line's upward ray
    for word in words:
        down = word & DOWN
        right = len(words) - left
        side = right if down else left  # this member, and those to the left of its own ray
        pairs += (side - 1) * (side - 2)
        fullest = max(fullest, side)
        left += 1 if down else -1
    result[_MISSING] = 6 * pairs
    result[_FULLEST] = fullest
    return True


@inline
def _total(mass: int) -> int:
    return (mass >> _ABOVE) + (mass & _LOW)


@inline
def _pairs(left: int, mass: int, weight: int, zero: float) -> float:
    """12 times the sum of C(m + s + t, 2) over s < weight and t < the ray's lower weight.

    m counts the rows to the left of the ray and the upper ones on it.
    """
    m = zero + left + (mass >> _ABOVE)
    low = zero + (mass & _LOW)
    copies = zero + weight
    ties = (low - 1) * (3 * copies + 2 * low - 7) + 2 * (copies - 1) * (copies - 2)
    return low * (6 * m * (m + copies + low - 3) + ties)


@helper
def _count_missing(
    ups: Ints, downs: Ints, all_up: int, all_down: int, ahead: int, weight: int, zero: float
) -> tuple[float, int]:
    """12 times the missing simplices whose first vertex is on each ray, and the fullest open side."""
    missing = zero
    fullest = 0
    left = _total(all_up) + ahead
    right = _total(all_down) + ahead
    for line in range(len(ups)):
        up = ups[line]
        down = downs[line]
        left -= _total(up)
        right -= _total(down)
        # In general position a line holds one member; picking its side without a branch is what is fast.
        mass, beside = (up, left) if up else (down, right)
        missing += _pairs(beside, mass, weight, zero)
        fullest = max(fullest, beside + _total(mass) if mass & _LOW else 0)
        if min(up, down):
            missing += _pairs(right, down, weight, zero)
            fullest = max(fullest, right + _total(down) if down & _LOW else 0)
        left += _total(down)
        right += _total(up)
    return missing * weight, fullest


@inline
def _rows_in(mass: int, half: int) -> int:
    return (mass >> half) & _LOW


@helper
def _count_surrounding(
    singles: tuple[Ints, Ints], single_half: int, pairs: tuple[Ints, Ints], pair_half: int, zero: float
) -> float:
    """Triples on three lines with alternating sides, which are those that surround the centre strictly.

    One member is taken from `singles` and two from `pairs`, each from the given half of a ray's mass. If the two
    sources agree, each triple counts thrice. The middle member is on one side, with one before and one after it on
    the other.
    """
    total = zero
    lines = len(singles[0])
    for side in range(2):
        singles_before = singles_after = pairs_before = pairs_after = zero
        for line in range(lines):
            singles_after += _rows_in(singles[side][line], single_half)
            pairs_after += _rows_in(pairs[side][line], pair_half)
        for line in range(lines):
            singles_here = _rows_in(singles[side][line], single_half)
            pairs_here = _rows_in(pairs[side][line], pair_half)
            singles_after -= singles_here
            pairs_after -= pairs_here
            around_a_single = pairs_before * pairs_after
            around_one_of_a_pair = singles_before * pairs_after + pairs_before * singles_after
            total += _rows_in(singles[1 - side][line], single_half) * around_a_single
            total += _rows_in(pairs[1 - side][line], pair_half) * around_one_of_a_pair
            singles_before += singles_here
            pairs_before += pairs_here
    return total


@helper
def _count_strict(ups: Ints, downs: Ints, upper: bool, zero: float) -> float:
    """One pivot's share of 12 times the tetrahedra that hold the centre strictly."""
    lines = (ups, downs)
    mirrored = (downs, ups)
    if not upper:
        return 4 * _count_surrounding(lines, _ABOVE, lines, _ABOVE, zero)
    all_upper = flat = zero
    for line in range(len(ups)):
        all_upper += (ups[line] + downs[line]) >> _ABOVE
    for line in range(len(ups)):
        flat += (all_upper - ((ups[line] + downs[line]) >> _ABOVE)) * (ups[line] & _LOW) * (downs[line] & _LOW)
    two_and_two = _count_surrounding(lines, _ABOVE, lines, _BELOW, zero) - _count_surrounding(
        lines, _ABOVE, mirrored, _BELOW, zero
    )
    return 4 * _count_surrounding(lines, _BELOW, lines, _BELOW, zero) + 6 * (two_and_two - flat)
