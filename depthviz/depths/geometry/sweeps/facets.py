"""The planes through three sites that can bound a region of halfspace depth in 3D.

Such a plane bounds region k if fewer than k rows lie strictly beyond it, and at least k beyond it or in it.
A plane that is turned about the line through two sites meets all of them that hold those two.
"""

import math

import numpy as np

from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.angular_sort import DOWN, SAME_LINE, Fan, make_fan, slot_of
from depthviz.depths.geometry.sweeps.directions import find_rays, look_along, weigh_lines
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel

_COLUMNS = 5  # three sites, anticlockwise as seen from beyond; the rows strictly beyond; and those in the plane too


def bounding_planes(frame: Frame, centre: int, pivots: Ints, levels_up_to: Ints) -> Array:
    """The planes through the centre and a pivot that bound a wanted region, with a row of _COLUMNS for each.

    `levels_up_to[k]` is the number of wanted levels that are at most k.
    """
    size = frame.sample_sites
    scratch = (make_fan(size), np.empty((2, size), np.int64), np.empty((3, size)))
    planes = np.empty((2 * size * len(pivots), _COLUMNS), np.int32)  # most of it is never touched
    count = _turn_planes(
        (frame.limbs, frame.guide, frame.weights[:size]), (centre, pivots), levels_up_to, scratch, planes
    )
    return planes[:count].copy()


@kernel
def _turn_planes(
    cloud: tuple[Array, Floats, Ints],
    axes: tuple[int, Ints],
    levels_up_to: Ints,
    scratch: tuple[Fan, Ints, Floats],
    planes: Array,
) -> int:
    limbs, guide, weights = cloud
    centre, pivots = axes
    fan, lines, rays = scratch
    error = find_rays(guide, centre, rays)
    found = 0
    for pivot in pivots:
        count = look_along(limbs, rays, weights, (centre, pivot), fan, error)
        start = found
        found += _list_planes(fan, count, lines, levels_up_to, planes[found:])
        for plane in planes[start:found]:
            plane[0], plane[1] = (centre, pivot) if plane[0] else (pivot, centre)
    return found


@helper
def _list_planes(fan: Fan, count: int, lines: Ints, levels_up_to: Ints, planes: Array) -> int:
    """List the wanted planes of a sorted fan. The first column says whether "beyond" is to the third site's left."""
    n = len(levels_up_to) - 1
    _, left, right = weigh_lines(fan, count, lines[0], lines[1])
    found = line = 0
    for word in fan.words[:count]:
        if word & SAME_LINE:
            continue
        up, down = lines[0, line], lines[1, line]
        left -= up
        right -= down
        for is_left, beyond, behind in ((1, left, right), (0, right, left)):
            if levels_up_to[np.uint64(n - behind)] > levels_up_to[np.uint64(beyond)]:
                planes[found, 0] = is_left ^ (word & DOWN)
                planes[found, 2] = fan.site[slot_of(word)]
                planes[found, 3] = beyond
                planes[found, 4] = n - behind
                found += 1
        left += down
        right += up
        line += 1
    return found


@kernel
def find_cuts(
    triples: Array, places: Floats, corners: Floats, error: float, may_cut: Array, deepest: tuple[Ints, Floats]
) -> None:
    """Set planes through three places against a polytope's corners, all as (x, y, z, w) with no entry above 1.

    `may_cut` gets whether a plane may pass under some corner. `deepest` gets, for each corner, the plane that surely
    passes furthest under it, and how far. `error` bounds that of a height.
    """
    x, y, z, w = corners[0], corners[1], corners[2], corners[3]
    planes, depths = deepest
    for k in range(len(triples)):
        p, q, r = places[triples[k, 0]], places[triples[k, 1]], places[triples[k, 2]]
        a, b, c, d = (
            _minor(p, q, r, 1, 2, 3),
            _minor(p, q, r, 2, 0, 3),
            _minor(p, q, r, 0, 1, 3),
            -_minor(p, q, r, 0, 1, 2),
        )
        reached = 0
        for corner in range(len(x)):
            reached += a * x[corner] + b * y[corner] + c * z[corner] + d * w[corner] >= -error
        may_cut[k] = reached > 0
        length = math.sqrt(a * a + b * b + c * c) + error
        for corner in range(len(x) if reached else 0):
            height = a * x[corner] + b * y[corner] + c * z[corner] + d * w[corner]
            if height > error + depths[corner] * length:
                planes[corner], depths[corner] = k, (height - error) / length


@inline
def _minor(p: Floats, q: Floats, r: Floats, i: int, j: int, k: int) -> float:
    return p[k] * (q[i] * r[j] - q[j] * r[i]) + q[k] * (r[i] * p[j] - r[j] * p[i]) + r[k] * (p[i] * q[j] - p[j] * q[i])
