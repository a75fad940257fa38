"""Halfspace depth in 3D by branch and bound over directions; docs/method.md has the reasoning.

A direction, or its opposite, is (1, u, v) on one of three faces of a cube. A square on a face settles the side of most
rays from the centre, which bounds its counts from below, and passes only the open rays on to its four quarters.
A sign that rounding leaves in doubt stays open, so the result is exact.
"""

from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.predicates import heading, heading_around, twist
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.angular_sort import Fan, make_fan
from depthviz.depths.geometry.sweeps.directions import DIFFERENCE_ERROR, find_rays, look_along, weigh_lines
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel

UNRESOLVED = -1  # in place of a count, where the full sweep must take over
_LEVELS = 32  # of squares; one that is smaller is hardly wider than the rounding of a ray
_MOST_WORK = 2.0  # rays looked at, over the square of the sites; the full sweep takes about as long
_NODE_WORK = 30  # what a square costs by itself, in rays


class _Scratch(NamedTuple):
    rays: Floats  # (3, sites), of length 1
    open_rays: Floats  # (4, levels * sites): those of the present square and of its ancestors, with their weights
    open_sites: Ints
    ancestors: Ints  # by level: the end of its open rays, and the rows that are settled on each side
    stack: Floats  # the squares that wait: level, u, v, bound, and the count at the middle
    flat: tuple[Array, Floats, Ints]  # the limbs, rays and weights of rays that lie in one plane
    fan: Fan
    lines: Ints


def fewest_beyond(frame: Frame, sites: Ints) -> Ints:
    """For each site, the fewest other rows in a closed halfspace through it. The sample must not be flat."""
    size = frame.sample_sites
    scratch = _Scratch(
        rays=np.empty((3, size)),
        open_rays=np.empty((4, (_LEVELS + 2) * size)),
        open_sites=np.empty((_LEVELS + 2) * size, np.int64),
        ancestors=np.empty((_LEVELS + 2, 3), np.int64),
        stack=np.empty((4 * _LEVELS + 4, 5)),
        flat=(
            np.empty((size + 2, *frame.limbs.shape[1:]), frame.limbs.dtype),
            np.empty((3, size + 2)),
            np.empty(size + 2, np.int64),
        ),
        fan=make_fan(size + 2),
        lines=np.empty((2, size + 2), np.int64),
    )
    counts = np.empty(len(sites), np.int64)
    _bound_all((frame.limbs, frame.guide, frame.weights[:size]), sites, scratch, counts)
    return counts


@kernel
def _bound_all(cloud: tuple[Array, Floats, Ints], sites: Ints, scratch: _Scratch, counts: Ints) -> None:
    limbs, guide, weights = cloud
    for q in range(len(sites)):
        centre = sites[q]
        error = find_rays(guide, centre, scratch.rays) + DIFFERENCE_ERROR
        first = 0  # the emptiest side of a central cloud is usually the outward one, so its face comes first
        for axis in range(3):
            first = axis if abs(guide[axis, centre]) > abs(guide[first, centre]) else first
        best = weights.sum()
        for face in range(3):
            if best > 0:
                _fill_face(scratch, weights, centre, (first + face) % 3)
                best = _search_face(limbs, scratch, (centre, best), error)
        counts[q] = best


@helper
def _fill_face(scratch: _Scratch, weights: Ints, centre: int, axis: int) -> None:
    """Make all rays open, with the face's own axis first."""
    count = 0
    for site in range(len(weights)):
        for k in range(3):
            scratch.open_rays[k, count] = scratch.rays[(axis + k) % 3, site]
        scratch.open_rays[3, count] = weights[site]
        scratch.open_sites[count] = site
        count += site != centre
    scratch.ancestors[0, :] = 0
    scratch.ancestors[1, :] = 0
    scratch.ancestors[1, 0] = count


@helper
def _search_face(limbs: Array, scratch: _Scratch, state: tuple[int, int], error: float) -> int:
    """The fewest rows on a side of any direction of a face, if that is under the best so far; or UNRESOLVED."""
    centre, best = state
    stack, ancestors = scratch.stack, scratch.ancestors
    work = _MOST_WORK * scratch.rays.shape[1] ** 2
    stack[0, :] = 0
    waiting = 1
    while waiting:
        waiting -= 1
        level, u, v = int(stack[waiting, 0]), stack[waiting, 1], stack[waiting, 2]
        if stack[waiting, 3] >= best:
            continue
        half = 1.0 / (1 << level)
        inherited = ancestors[level + 1, 0] - ancestors[level, 0]
        work -= inherited + _NODE_WORK
        if level == _LEVELS or work < 0:
            return UNRESOLVED
        _settle(scratch, level + 1, (u, v, half), error)
        start, stop = ancestors[level + 1, 0], ancestors[level + 2, 0]
        settled = min(ancestors[level + 2, 1], ancestors[level + 2, 2])
        if 8 * (stop - start) > 7 * inherited and level > 1:  # rays that meet in one direction never part
            fewest, is_reached = _fewest_if_flat(limbs, scratch, (centre, start, stop), (u, v, half), error)
            best = min(best, settled + fewest) if is_reached else best
            if settled + fewest >= best:
                continue
        lowest = waiting
        for quarter in range(4):
            square = (u + half * ((quarter & 1) - 0.5), v + half * ((quarter >> 1) - 0.5), half / 2)
            bound, at_middle = _counts(scratch, level + 2, square, error)
            best = min(best, at_middle)
            if bound < best:
                _push(stack, (lowest, waiting), (level + 1.0, square[0], square[1], float(bound), float(at_middle)))
                waiting += 1
    return best


@inline
def _push(stack: Floats, span: tuple[int, int], entry: tuple[float, float, float, float, float]) -> None:
    """Put a square among its siblings, so that the one with the lowest count is taken first."""
    lowest, place = span
    while place > lowest and stack[place - 1, 4] < entry[4]:
        for k in range(5):
            stack[place, k] = stack[place - 1, k]
        place -= 1
    for k in range(5):
        stack[place, k] = entry[k]


@helper
def _settle(scratch: _Scratch, parent: int, square: tuple[float, float, float], error: float) -> None:
    """Count the parent's open rays that have one side all over a square, and list the others after them."""
    u, v, half = square
    a, b, c, weight = scratch.open_rays[0], scratch.open_rays[1], scratch.open_rays[2], scratch.open_rays[3]
    start, end = np.uint64(scratch.ancestors[parent - 1, 0]), np.uint64(scratch.ancestors[parent, 0])
    above = below = 0
    for i in range(start, end):
        height = a[i] + u * b[i] + v * c[i]
        reach = half * (abs(b[i]) + abs(c[i])) + error
        above += int(weight[i]) * (height > reach)
        below += int(weight[i]) * (height < -reach)
        a[end], b[end], c[end], weight[end] = a[i], b[i], c[i], weight[i]
        scratch.open_sites[end] = scratch.open_sites[i]
        end += np.uint64(abs(height) <= reach)
    scratch.ancestors[parent + 1, 0] = end
    scratch.ancestors[parent + 1, 1] = scratch.ancestors[parent, 1] + above
    scratch.ancestors[parent + 1, 2] = scratch.ancestors[parent, 2] + below


@helper
def _counts(scratch: _Scratch, parent: int, square: tuple[float, float, float], error: float) -> tuple[int, int]:
    """A lower bound on the counts in a square, and an upper bound on the count at its middle."""
    u, v, half = square
    a, b, c, weights = scratch.open_rays[0], scratch.open_rays[1], scratch.open_rays[2], scratch.open_rays[3]
    above = below = may_be_above = may_be_below = 0
    for i in range(np.uint64(scratch.ancestors[parent - 1, 0]), np.uint64(scratch.ancestors[parent, 0])):
        height = a[i] + u * b[i] + v * c[i]
        reach = half * (abs(b[i]) + abs(c[i])) + error
        weight = int(np.int32(weights[i]))  # only conversions to 32 bits vectorise
        above += weight if height > reach else 0
        below += weight if height < -reach else 0
        may_be_above += weight if height >= -error else 0
        may_be_below += weight if height <= error else 0
    sure_above, sure_below = scratch.ancestors[parent, 1], scratch.ancestors[parent, 2]
    return min(sure_above + above, sure_below + below), min(sure_above + may_be_above, sure_below + may_be_below)


@inline
def _normal(rays: Floats, one: int, other: int) -> tuple[float, float, float]:
    return (
        rays[1, one] * rays[2, other] - rays[2, one] * rays[1, other],
        rays[2, one] * rays[0, other] - rays[0, one] * rays[2, other],
        rays[0, one] * rays[1, other] - rays[1, one] * rays[0, other],
    )


@helper
def _fewest_if_flat(
    limbs: Array, scratch: _Scratch, where: tuple[int, int, int], square: tuple[float, float, float], error: float
) -> tuple[int, bool]:
    """The fewest of the open rays on one side of any direction, if they lie in one plane, and otherwise 0.

    The second result says whether the square surely holds a direction that is normal to them all, and so reaches it.
    """
    centre, start, stop = where
    u, v, half = square
    rays, sites = scratch.open_rays, scratch.open_sites
    second, widest = start, 0.0
    for i in range(start + 1, stop):
        a, b, c = _normal(rays, start, i)
        if abs(a) + abs(b) + abs(c) > widest:
            second, widest = i, abs(a) + abs(b) + abs(c)
    a, b, c = _normal(rays, start, second)
    for i in range(start, stop):
        if abs(a * rays[0, i] + b * rays[1, i] + c * rays[2, i]) > 8 * error:
            return 0, False
    if second == start or heading_around(limbs, centre, sites[start], sites[second]) == 0:
        fewest = _fewest_on_line(limbs, scratch, where)
        a, b, c = rays[0, start], rays[1, start], rays[2, start]
        return max(fewest, 0), fewest >= 0 and abs(a + u * b + v * c) + 2 * error < half * (abs(b) + abs(c))
    for i in range(start + 1, stop):
        if i != second and twist(limbs, centre, sites[start], sites[second], sites[i]):
            return 0, False
    is_reached = max(abs(b - u * a), abs(c - v * a)) + 8 * error < half * abs(a)
    if stop - start == 2:
        return 0, is_reached
    for pivot in range(scratch.rays.shape[1]):
        if twist(limbs, centre, sites[start], sites[second], pivot):
            return _fewest_in_plane(limbs, scratch, where, pivot, error), is_reached
    return 0, False


@helper
def _fewest_on_line(limbs: Array, scratch: _Scratch, where: tuple[int, int, int]) -> int:
    """The rows on the emptier side of the centre, if the open rays lie on one line, and otherwise -1."""
    centre, start, stop = where
    ahead = behind = 0
    for i in range(start, stop):
        if heading_around(limbs, centre, scratch.open_sites[start], scratch.open_sites[i]):
            return -1
        is_ahead = heading(limbs, centre, scratch.open_sites[i]) > 0
        ahead += int(scratch.open_rays[3, i]) * is_ahead
        behind += int(scratch.open_rays[3, i]) * (not is_ahead)
    return min(ahead, behind)


@helper
def _fewest_in_plane(limbs: Array, scratch: _Scratch, where: tuple[int, int, int], pivot: int, error: float) -> int:
    """The halfplane depth among the open rays, by one sweep around the ray to a site that is off their plane."""
    centre, start, stop = where
    own_limbs, rays, weights = scratch.flat
    size = stop - start
    for slot in range(size + 2):
        site = scratch.open_sites[start + slot] if slot < size else pivot if slot == size else centre
        weights[slot] = int(scratch.open_rays[3, start + slot]) if slot < size else 0
        for axis in range(3):
            rays[axis, slot] = scratch.rays[axis, site] if slot <= size else 0.0
            for limb in range(limbs.shape[2]):
                own_limbs[slot, axis, limb] = limbs[site, axis, limb]
    count = look_along(own_limbs, rays, weights[: size + 2], (size + 1, size), scratch.fan, error)
    lines, left, right = weigh_lines(scratch.fan, count, scratch.lines[0], scratch.lines[1])
    fewest = min(left, right)
    for line in range(lines):
        turned = scratch.lines[1, line] - scratch.lines[0, line]
        left += turned
        right -= turned
        fewest = min(fewest, left, right)
    return fewest
