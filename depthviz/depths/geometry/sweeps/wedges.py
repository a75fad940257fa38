"""A certain upper bound on simplicial depth in 2D, from one histogram of directions. docs/method.md has the proof.

The directions around a site are cut into 2K wedges, so that opposite directions are K apart. A triangle whose corners
lie within K - 1 consecutive wedges misses the site. The wedge that is left over absorbs all rounding, as long as no
direction is off by half a wedge. That is loose enough for single precision, which is twice as fast as double.

With u = 2**-24, a direction of length L from a centre at distance D from the origin is off by at most
K/2 * (13u + 6 * (uD + E) / L) wedges, where E is DIFFERENCE_ERROR over the centre's h. Each of the two terms is kept
under a quarter.
"""

import math
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.directions import DIFFERENCE_ERROR
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, kernel

_SINGLE_ERROR = 2.0**-24  # u
_MOST_HALF_TURN = 2**19  # the greatest K, for the first term of the error
_BLOCK = 1024  # sites whose coordinates stay in cache while every centre looks at them
_SUM_ERROR = 1e-9  # relative; far more than a sum of a million doubles can lose


class _Block(NamedTuple):
    """Scratch space for some sites. Their coordinates are homogeneous, as in the guide, but in single precision."""

    x: Array
    y: Array
    h: Array
    weights: Array
    wedges: Array


def surely_missing(frame: Frame, sites: Ints, *, sites_a_wedge: float) -> Floats:
    """A number of triangles on the sample's rows that certainly miss each site.

    The first site serves as the origin, so the nearer the others are to it, the tighter their bounds.
    """
    weights = frame.weights[: frame.sample_sites]
    half_turn = min(max(2, int(len(weights) / (2 * sites_a_wedge))), _MOST_HALF_TURN)
    histograms = np.zeros((len(sites), 2 * half_turn + 1), np.uint32)
    block = _Block(*np.empty((3, _BLOCK), np.float32), *np.empty((2, _BLOCK), np.uint32))
    missing = np.empty(len(sites))
    _count(frame.guide, weights, np.ascontiguousarray(sites), block, histograms, missing)
    return missing * (1 - _SUM_ERROR)


@kernel
def _count(guide: Floats, weights: Ints, centres: Ints, block: _Block, histograms: Array, missing: Floats) -> None:
    half_turn = histograms.shape[1] // 2
    origin = centres[0]
    for start in range(0, len(weights), _BLOCK):
        size, has_repeats = _load(guide, weights, start, origin, block)
        for k in range(len(centres)):
            _find_wedges(block, guide, origin, centres[k], half_turn)
            _add_to(histograms[k], block, size, has_repeats)
    for k in range(len(centres)):
        missing[k] = _within_half_turns(histograms[k], half_turn)


@helper
def _load(guide: Floats, weights: Ints, start: int, origin: int, block: _Block) -> tuple[int, bool]:
    """Fill the block with the sites from `start` on, as seen from the origin.

    Returns their number, and whether any holds more than one row.
    """
    x = guide[0][start:]
    y = guide[1][start:]
    h = guide[2][start:]
    rest = weights[start:]
    origin_x = guide[0, origin]
    origin_y = guide[1, origin]
    origin_h = guide[2, origin]
    size = min(_BLOCK, len(rest))
    for site in range(size):
        block.x[site] = x[site] * origin_h - origin_x * h[site]
        block.y[site] = y[site] * origin_h - origin_y * h[site]
    rows = 0
    for site in range(size):
        block.h[site] = h[site]
        block.weights[site] = rest[site]
        rows += rest[site]
    return size, rows > size


@helper
def _add_to(histogram: Array, block: _Block, size: int, has_repeats: bool) -> None:
    """Add sites to their wedges.

    Without repeats there is no weight to fetch, which saves a tenth of the bound's time.
    """
    if has_repeats:
        for site in range(size):
            histogram[block.wedges[site]] += block.weights[site]
    else:
        for site in range(size):
            histogram[block.wedges[site]] += 1


@helper
def _find_wedges(block: _Block, guide: Floats, origin: int, centre: int, half_turn: int) -> None:
    """Find each site's wedge. One too near the centre to be sure goes into a last bin, which is never counted."""
    x, y, h, _, wedges = block
    centre_h = guide[2, centre]
    centre_x = np.float32((guide[0, centre] * guide[2, origin] - guide[0, origin] * centre_h) / centre_h)
    centre_y = np.float32((guide[1, centre] * guide[2, origin] - guide[1, origin] * centre_h) / centre_h)
    distance = abs(centre_x) + abs(centre_y)
    nearest = np.float32(12 * half_turn * (_SINGLE_ERROR * distance + DIFFERENCE_ERROR / centre_h))
    quarter = np.float32(half_turn / 2)
    half = np.float32(half_turn)
    unsure = np.float32(2 * half_turn)
    for site in range(len(wedges)):
        across = x[site] - centre_x * h[site]
        up = y[site] - centre_y * h[site]
        length = abs(across) + abs(up)
        # It rises with the angle from 0 to 2K, and differs by K between opposite directions.
        position = half - math.copysign(quarter - quarter * (up / length), across)
        wedges[site] = np.int32(position if length > nearest else unsure)


@helper
def _within_half_turns(histogram: Array, half_turn: int) -> float:
    """The number of triangles whose wedges lie within half a turn.

    Each such triangle is counted at the first of its wedges, with one, two or three of its corners there.
    """
    after = 0  # the rows in the K - 2 wedges that follow the first
    for wedge in range(half_turn - 1):
        after += histogram[wedge]
    total = 0.0
    for first in range(2 * half_turn):
        after -= histogram[first]
        in_first = float(histogram[first])
        rest = float(after)
        total += in_first * (3 * rest * (rest + in_first - 2) + (in_first - 1) * (in_first - 2))
        entering = first + half_turn - 1
        after += histogram[entering if entering < 2 * half_turn else entering - 2 * half_turn]
    return total / 6
