"""A certain upper bound on simplicial depth in 2D, from one histogram of directions. docs/method.md has the proof.

The directions around a site are cut into 2K wedges, so that opposite directions are K apart. A triangle whose corners
lie within K - 1 consecutive wedges misses the site. The wedge that is left over absorbs all rounding.
"""

import numpy as np

from depthviz.geometry.frames.sites import Frame
from depthviz.geometry.sweeps.directions import DIFFERENCE_ERROR
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, kernel

_SITES_A_WEDGE = 4  # finer wedges tighten the bound, but adding them up then costs more than filling them
_BLOCK = 2048  # sites whose coordinates stay in cache while every centre looks at them
_SUM_ERROR = 1e-9  # relative; far more than a sum of a million doubles can lose


def surely_missing(frame: Frame, sites: Ints) -> Floats:
    """For each site, a number of triangles on the sample's rows that certainly miss it."""
    weights = frame.weights[: frame.sample_sites]
    half_turn = max(2, len(weights) // (2 * _SITES_A_WEDGE))
    counts = np.zeros((len(sites), 2 * half_turn + 1), np.int32)
    missing = np.empty(len(sites))
    _count(frame.guide, weights, np.ascontiguousarray(sites), np.empty(_BLOCK, np.uint32), counts, missing)
    return missing * (1 - _SUM_ERROR)


@kernel
def _count(guide: Floats, weights: Ints, centres: Ints, wedges: Array, counts: Array, missing: Floats) -> None:
    half_turn = counts.shape[1] // 2
    for start in range(0, len(weights), _BLOCK):
        block = weights[start : start + _BLOCK]
        for centre in range(len(centres)):
            _find_wedges(guide, start, centres[centre], half_turn, wedges[: len(block)])
            histogram = counts[centre]
            for site in range(len(block)):
                histogram[wedges[site]] += block[site]
    for centre in range(len(centres)):
        missing[centre] = _within_half_turns(counts[centre], half_turn)


@helper
def _find_wedges(guide: Floats, start: int, centre: int, half_turn: int, wedges: Array) -> None:
    """A site too near the centre for its wedge to be sure goes into a last bin, which is never counted."""
    x = guide[0][start:]
    y = guide[1][start:]
    h = guide[2][start:]
    centre_x = guide[0, centre]
    centre_y = guide[1, centre]
    centre_h = guide[2, centre]
    # The slope below is off by under 3 errors / length, and a wedge is 2 / K wide: so this is under a tenth of one.
    nearest = 16 * DIFFERENCE_ERROR * half_turn
    for site in range(len(wedges)):
        across = x[site] * centre_h - centre_x * h[site]
        up = y[site] * centre_h - centre_y * h[site]
        length = abs(across) + abs(up)
        # It rises with the angle from -1 to 1 in each half plane, and is the same for opposite directions.
        slope = (-up if across < 0 else up) / (length if length > nearest else 1.0)
        position = (slope + 1) * (half_turn / 2)
        position = position if position < half_turn - 1 else half_turn - 1.0
        position += half_turn if across < 0 else 0.0
        wedges[site] = np.int32(position if length > nearest else 2.0 * half_turn)


@helper
def _within_half_turns(histogram: Array, half_turn: int) -> float:
    """Each such triangle is counted at the first of its wedges, with one, two or three of its corners there."""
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
