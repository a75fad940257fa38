"""Count the hyperplanes that leave a site strictly on a minor side: one holding, closed, under n/2 rows."""

import numpy as np

from depthviz.depths.geometry.exact.predicates import turn, twist
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.simplices import any_dimension
from depthviz.depths.geometry.simplices.faces import SURE, line, plane
from depthviz.depths.geometry.sweeps.angular_sort import DOWN, SAME_LINE, Fan, make_fan, slot_of
from depthviz.depths.geometry.sweeps.directions import find_rays, look_along, look_from, weigh_lines
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel, switch


def count_minor(frame: Frame, subsets: Ints, *, opponent: int = 0) -> Ints:
    """Count the minor sides for every site, over the hyperplanes through the given rows of d sites.

    The result is (2, sites): those that leave the opponent on a major side, and those that do not.
    """
    minor = np.zeros((2, len(frame.weights)), np.int64)
    if frame.d in (2, 3):
        cloud = (frame.limbs, frame.guide, frame.weights)
        scratch = (np.empty(frame.d + 1), np.empty(minor.shape[1], np.int64))
        _test_sides(cloud, np.ascontiguousarray(subsets), frame.n, scratch, opponent, minor, switch(frame.d == 3))
        return minor
    for signs in any_dimension.sides(frame, subsets):
        for side in (-1, 1):
            faulted = signs[2 * ((signs == side) @ frame.weights) > frame.n] == -side
            minor += [faulted[faulted[:, opponent] == too].sum(axis=0) for too in (False, True)]
    return minor


@kernel
def _test_sides(
    cloud: tuple[Array, Floats, Ints],
    subsets: Ints,
    n: int,
    scratch: tuple[Floats, Ints],
    opponent: int,
    minor: Ints,
    in_3d: bool | None,
) -> None:
    limbs, guide, weights = cloud
    form, signs = scratch
    for subset in subsets:
        a, b, last = subset[0], subset[1], subset[-1]
        if in_3d is None:
            line(guide, a, b, form)
        else:
            plane(guide, a, b, last, form)
        _rough_signs(form, guide, signs, in_3d)
        for site in range(len(signs)):
            if signs[site] == 0:
                signs[site] = turn(limbs, a, b, site, 0) if in_3d is None else twist(limbs, a, b, last, site)
        above = below = 0
        for site in range(len(signs)):
            above += weights[site] * (signs[site] > 0)
            below += weights[site] * (signs[site] < 0)
        if 2 * max(above, below) > n:
            side = -1 if above > below else 1
            tally = minor[int(signs[opponent] == side)]
            for site in range(len(signs)):
                tally[site] += signs[site] == side


@inline
def _rough_signs(form: Floats, guide: Floats, signs: Ints, in_3d: bool | None) -> None:
    for site in range(len(signs)):
        value = 0.0
        for axis in range(3 if in_3d is None else 4):
            value += form[axis] * guide[axis, site]
        signs[site] = int(value > SURE) - int(value < -SURE)


def sweep_minor(frame: Frame, centres: range, pivots: range) -> Ints:
    """Count the minor sides by a sweep for every site, over the hyperplanes through the given centres (and in 3D, later
    pivots).

    Over all centres and pivots, each d-subset of rows is counted d times.
    """
    size = len(frame.weights)
    minor = np.zeros(size, np.int64)
    lines = np.empty((2, size), np.int64)
    cloud = (frame.limbs, frame.guide, frame.weights)
    fan = make_fan(size)
    rays = np.empty((3, size))
    for centre in centres:
        if frame.d == 2:
            _sweep_lines(cloud, centre, frame.n, fan, lines, minor)
        else:
            later = (max(pivots.start, centre + 1), pivots.stop)
            _sweep_planes(cloud, centre, later, frame.n, (fan, lines, rays), minor)
    return minor


@kernel
def _sweep_lines(cloud: tuple[Array, Floats, Ints], centre: int, n: int, fan: Fan, lines: Ints, minor: Ints) -> None:
    limbs, guide, weights = cloud
    _charge(fan, look_from(limbs, guide, weights, centre, fan), n, weights[centre], lines, minor)


@kernel
def _sweep_planes(
    cloud: tuple[Array, Floats, Ints],
    centre: int,
    pivots: tuple[int, int],
    n: int,
    scratch: tuple[Fan, Ints, Floats],
    minor: Ints,
) -> None:
    limbs, guide, weights = cloud
    fan, lines, rays = scratch
    error = find_rays(guide, centre, rays)
    for pivot in range(pivots[0], pivots[1]):
        count = look_along(limbs, rays, weights, (centre, pivot), fan, error)
        _charge(fan, count, n, weights[centre] * weights[pivot], lines, minor)


@helper
def _charge(fan: Fan, count: int, n: int, weight: int, lines: Ints, minor: Ints) -> None:
    """Add to each site the lines through the centre that leave it on their minor side.

    Lines come in angular order. A site on the upper ray of its line is to the left of all earlier lines and to the
    right of all later ones. For a site on the lower ray it is the reverse.
    """
    size, left, right = weigh_lines(fan, count, lines[0], lines[1])
    up_total = down_total = 0
    for i in range(size):
        up, down = lines[0, i], lines[1, i]
        left -= up
        right -= down
        # From here on, the rows of the line if its left side is minor, and if its right side is.
        lines[0, i] = (up + down) * (2 * right > n)
        lines[1, i] = (up + down) * (2 * left > n)
        up_total += lines[1, i]
        down_total += lines[0, i]
        left += down
        right += up
    i = -1
    for word in fan.words[:count]:
        if not word & SAME_LINE:
            if i >= 0:
                up_total += lines[0, i]
                down_total += lines[1, i]
            i += 1
            up_total -= lines[1, i]
            down_total -= lines[0, i]
        minor[fan.site[slot_of(word)]] += weight * (down_total if word & DOWN else up_total)
