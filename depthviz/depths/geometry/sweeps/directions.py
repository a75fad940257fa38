"""Fill and sort a fan: the cloud as seen from a centre (2D), or along the line to a pivot (3D)."""

import math

import numpy as np

from depthviz.depths.geometry.exact.predicates import heading_around
from depthviz.depths.geometry.sweeps.angular_sort import DOWN, SAME_LINE, Fan, slot_of, sort_fan
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline

DIFFERENCE_ERROR = 2.0**-48  # of a coordinate of the difference of two guide points


@helper
def look_from(limbs: Array, guide: Floats, masses: Ints, centre: int, fan: Fan) -> int:
    """Sort the first len(masses) sites, less the centre, around it. Returns their number."""
    count = len(masses)
    x, y, h = guide[0], guide[1], guide[2]
    cx = x[centre]
    cy = y[centre]
    ch = h[centre]
    for site in range(count):
        fan.x[site] = x[site] * ch - cx * h[site]
        fan.y[site] = y[site] * ch - cy * h[site]
    # Sites keep their slots from call to call, except that the last one swaps with the centre.
    swapped = fan.site[count - 1]
    for site in range(count) if swapped < 0 else range(swapped, swapped + 1):
        fan.site[site] = site
        fan.mass[site] = masses[site]
    fan.site[count - 1] = count - 1
    fan.mass[count - 1] = masses[count - 1]
    if centre < count:
        count -= 1
        _move(fan, count, centre)
        fan.site[count] = centre
    sort_fan(limbs, centre, None, fan, count, DIFFERENCE_ERROR)
    return count


@inline
def _move(fan: Fan, source: int, target: int) -> None:
    fan.x[target] = fan.x[source]
    fan.y[target] = fan.y[source]
    fan.site[target] = fan.site[source]
    fan.mass[target] = fan.mass[source]


@helper
def find_rays(guide: Floats, centre: int, rays: Floats) -> float:
    """Unit vectors, (3, sites), from a centre in 3D. Returns the error bound for look_along."""
    shortest = 4.0
    for site in range(rays.shape[1]):
        square = 0.0
        for axis in range(3):
            rays[axis, site] = guide[axis, site] * guide[3, centre] - guide[axis, centre] * guide[3, site]
            square += rays[axis, site] ** 2
        length = max(math.sqrt(square), DIFFERENCE_ERROR)
        for axis in range(3):
            rays[axis, site] /= length
        if site != centre:
            shortest = min(shortest, length)
    return 24 * DIFFERENCE_ERROR / shortest


@helper
def look_along(limbs: Array, rays: Floats, masses: Ints, line: tuple[int, int], fan: Fan, error: float) -> int:
    """Sort the sites around the line (centre, pivot). Returns the number of them that are off it.

    Those on the line, the centre and pivot included, are left in the slots after these.
    """
    centre, pivot = line
    ux, uy, uz = rays[0, pivot], rays[1, pivot], rays[2, pivot]
    # A right-handed basis around the pivot's ray (Duff et al., 2017).
    sign = 1.0 if uz >= 0 else -1.0
    a = -1 / (sign + uz)
    b = ux * uy * a
    x, y, z = rays[0], rays[1], rays[2]
    count = len(masses)
    for site in range(count):
        fan.x[site] = (1 + sign * ux * ux * a) * x[site] + sign * b * y[site] - sign * ux * z[site]
        fan.y[site] = b * x[site] + (sign + uy * uy * a) * y[site] - uy * z[site]
    for site in range(count):
        fan.site[site] = site
        fan.mass[site] = masses[site]
    for site in range(count - 1, -1, -1):
        near = abs(fan.x[site]) + abs(fan.y[site]) <= 4 * error
        if near and (site in (centre, pivot) or heading_around(limbs, centre, pivot, site) == 0):
            count -= 1
            _move(fan, count, site)
            fan.site[count] = site
    sort_fan(limbs, centre, pivot, fan, count, error)
    return count


@helper
def weigh_lines(fan: Fan, count: int, ups: Ints, downs: Ints) -> tuple[int, int, int]:
    """The mass up and down each line of a sorted fan. Returns the number of lines, and both totals."""
    lines = up = down = all_up = all_down = 0
    for word in fan.words[:count]:
        mass = fan.mass[slot_of(word)]
        same = (word & SAME_LINE) >> 1
        below = mass & -(word & DOWN)
        lines += 1 - same
        up = (up & -same) + mass - below
        down = (down & -same) + below
        ups[np.uint64(lines - 1)] = up
        downs[np.uint64(lines - 1)] = down
        all_up = all_up + mass - below
        all_down += below
    return lines, all_up, all_down
