"""Count the subsets that miss a site in four or more dimensions; docs/method.md derives the formula.

A subset misses the site if its vectors lie in an open halfspace. Each such subset is charged to one basis of
j - 1 of its vectors, for j = rank, rank - 2, ...: j - 2 pivots, and one ray of a sweep around them. The result is
a polynomial in y = 1 + z whose coefficient of z**k counts the subsets of k rows.
"""

from math import comb
from typing import NamedTuple

import numpy as np

from depthviz.depths.geometry.exact.minors import Vectors, fill_minors, make_vectors, orientation
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.subsets import list_subsets
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel

MOST_RANK = 6  # beyond, the pivots are so many that enumeration serves any cloud that is within reach


class _Plane(NamedTuple):
    """Scratch space: the vectors as seen along the pivots, folded onto a half circle."""

    x: Floats
    y: Floats
    keys: Floats
    side: Ints  # 1 or -1: whether a vector points up or down its line
    line: Ints  # the members before they are sorted; after that, the line of each
    order: Ints
    spare: Ints
    chosen: Ints  # the pivots, with room for two more vectors
    forms: Floats


def pivot_sets(frame: Frame) -> int:
    """How many sweeps one site takes at most. Work may be split into ranges of them."""
    return comb(frame.sample_sites, max(frame.rank - 2, 0))


def missing_polynomial(frame: Frame, site: int, part: range) -> Ints:
    """The coefficients of the powers of y, from the pivot sets in `part`. Parts add up."""
    powers = np.zeros(frame.n + 1, np.int64)
    others = np.flatnonzero(np.arange(frame.sample_sites) != site)
    if not frame.on_flat[site] or not len(others):
        powers[frame.n - frame.weights[site]] = part.start == 0
        return powers
    whole = frame.integers[:, frame.flat_axes]
    limbs = frame.limbs[:, frame.flat_axes].astype(np.int64)
    vectors = make_vectors(whole[others] - whole[site], limbs[others] - limbs[site])
    weights = frame.weights[others]
    for level in range(frame.rank, 0, -2) if part.start == 0 else [frame.rank]:
        count = comb(len(others), max(level - 2, 0))
        ranks = range(part.start, min(part.stop, count)) if level == frame.rank else range(count)
        if level == 1:
            _add_halves(whole[others] - whole[site], weights, powers)
        elif len(ranks):
            sets = list_subsets(len(others), level - 2, ranks) if level > 2 else np.zeros((1, 0), np.int64)
            _sweep_all(
                vectors, weights, np.ascontiguousarray(sets[:, ::-1]), _make_plane(len(others), frame.rank), powers
            )
    return powers


def _add_halves(vectors: Array, weights: Ints, powers: Ints) -> None:
    """Count the subsets that miss the site in one dimension, which are those that lie all on one side."""
    upper = vectors[np.arange(len(vectors)), (vectors != 0).argmax(axis=1)] > 0
    for half in (upper, ~upper):
        powers[weights[half].sum()] += 1


def _make_plane(size: int, rank: int) -> _Plane:
    x, y, keys = np.empty((3, size))
    side, line, order = np.empty((3, size), np.int64)
    spare = np.empty(2 * size + 2, np.int64)
    return _Plane(x, y, keys, side, line, order, spare, np.empty(rank, np.int64), np.empty((rank, rank)))


@kernel
def _sweep_all(vectors: Vectors, weights: Ints, sets: Ints, plane: _Plane, powers: Ints) -> None:
    """Each row of `sets` holds pivots in falling order. A basis ends with a ray that comes before them all."""
    count = sets.shape[1]
    for pivots in sets:
        for i in range(count):
            plane.chosen[i] = pivots[i]
        rays = pivots[-1] if count else len(weights)
        turn = orientation(vectors, plane.chosen, count) if rays else 0
        if turn:
            error = _project(vectors, plane, count)
            members, ahead = _fold(vectors, weights, plane, count, error)
            _sort(vectors, plane, count, members, error)
            _charge(vectors, weights, plane, (count, members, rays, ahead, turn), powers)


@helper
def _project(vectors: Vectors, plane: _Plane, count: int) -> float:
    """Fill x and y, whose cross product has the sign of `orientation`. Returns their error.

    Below the top level they are only a placeholder with an infinite error, and every sign is asked for.
    """
    floats = vectors.floats
    forms = plane.forms
    rank = floats.shape[1]
    first = 0
    second = 1
    best = 0.0
    fill_minors(vectors, plane.chosen, count)
    for a in range(rank):
        forms[a, a] = 0.0
        for b in range(a + 1, rank):
            minor = vectors.minors[(1 << rank) - 1 ^ 1 << a ^ 1 << b] if count == rank - 2 else 0.0
            forms[a, b] = minor if (a + b) & 1 else -minor
            forms[b, a] = -forms[a, b]
            if abs(minor) > best:
                best = abs(minor)
                first = a
                second = b
    if forms[first, second] < 0:
        first, second = second, first
    for v in range(len(floats)):
        x = y = 0.0
        for a in range(rank):
            x, y = x + forms[a, second] * floats[v, a], y + forms[first, a] * floats[v, a]
        plane.x[v] = x
        plane.y[v] = y
    return vectors.error if best > vectors.error else np.inf


@inline
def _cross(vectors: Vectors, plane: _Plane, count: int, a: int, b: int, error: float) -> int:
    x, y = plane.x, plane.y
    cross = x[a] * y[b] - y[a] * x[b]
    if abs(cross) > 2 * error * (abs(x[a]) + abs(y[a]) + abs(x[b]) + abs(y[b]) + 2 * error):
        return 1 if cross > 0 else -1
    if error == 0:
        return 0
    plane.chosen[count] = a
    plane.chosen[count + 1] = b
    return orientation(vectors, plane.chosen, count + 2)


@helper
def _heading(vectors: Vectors, chosen: Ints, count: int, vector: int) -> int:
    """The orientation of the first `count` chosen vectors and one more."""
    kept = chosen[count]
    chosen[count] = vector
    sign = orientation(vectors, chosen, count + 1)
    chosen[count] = kept
    return sign


@helper
def _fold(vectors: Vectors, weights: Ints, plane: _Plane, count: int, error: float) -> tuple[int, int]:
    """List the vectors off the pivots' span, with their sides and rough angles from the first of them.

    Returns their number, and the rows within the span that count as ahead.
    """
    members = ahead = first = 0
    x = plane.x
    y = plane.y
    next_pivot = count - 1
    for v in range(len(weights)):
        if next_pivot >= 0 and v == plane.chosen[next_pivot]:
            next_pivot -= 1
        elif abs(x[v]) + abs(y[v]) <= 2 * error and not _heading(vectors, plane.chosen, count, v):
            ahead += weights[v] * _is_ahead(vectors, plane.chosen, count, v)
        else:
            first = first if members else v
            side = _cross(vectors, plane, count, first, v, error) if members else 1
            along = x[first] * x[v] + y[first] * y[v]
            across = abs(x[first] * y[v] - y[first] * x[v])
            if side == 0:
                side = _heading(vectors, plane.chosen, count, first) * _heading(vectors, plane.chosen, count, v)
            plane.side[v] = side
            plane.keys[v] = 0.5 - 0.5 * side * along / (abs(along) + across + 1e-300)
            plane.line[members] = v
            members += 1
    return members, ahead


@helper
def _is_ahead(vectors: Vectors, chosen: Ints, count: int, vector: int) -> bool:
    """Break the tie for a vector in the pivots' span: it counts if it follows its pivot, in row order and direction."""
    for i in range(count):
        if not _heading(vectors, chosen, i + 1, vector):
            return vector > chosen[i] and _heading(vectors, chosen, i, vector) == orientation(vectors, chosen, i + 1)
    return False


@helper
def _sort(vectors: Vectors, plane: _Plane, count: int, members: int, error: float) -> None:
    """Bucket the members by rough angle, then merge the runs that exact signs find in order."""
    order = plane.order
    spare = plane.spare
    bins = 2 * members
    for b in range(bins + 2):
        spare[b] = 0
    for v in plane.line[:members]:
        spare[int(plane.keys[v] * bins) + 1] += 1
    for b in range(bins):
        spare[b + 1] += spare[b]
    for v in plane.line[:members]:
        b = int(plane.keys[v] * bins)
        order[spare[b]] = v
        spare[b] = spare[b] + 1
    run = 1
    while run < members:
        for low in range(0, members - run, 2 * run):
            if _before(vectors, plane, count, order[low + run], order[low + run - 1], error):
                _merge(vectors, plane, count, (low, low + run, min(low + 2 * run, members)), error)
        run *= 2
    lines = 0
    for i in range(members):
        lines += i > 0 and _before(vectors, plane, count, order[i - 1], order[i], error)
        plane.line[i] = lines


@inline
def _before(vectors: Vectors, plane: _Plane, count: int, a: int, b: int, error: float) -> bool:
    return _cross(vectors, plane, count, a, b, error) * plane.side[a] * plane.side[b] > 0


@helper
def _merge(vectors: Vectors, plane: _Plane, count: int, ends: tuple[int, int, int], error: float) -> None:
    """Merge two sorted runs, moving only the part that overlaps."""
    low, middle, high = ends
    order = plane.order
    spare = plane.spare
    left = middle - 1
    right = middle
    while left > low and _before(vectors, plane, count, order[middle], order[left - 1], error):
        left -= 1
    for i in range(left, middle):
        spare[i] = order[i]
    target = left
    while left < middle:
        if right < high and _before(vectors, plane, count, order[right], spare[left], error):
            order[target] = order[right]
            right += 1
        else:
            order[target] = spare[left]
            left += 1
        target += 1


@helper
def _charge(
    vectors: Vectors, weights: Ints, plane: _Plane, sizes: tuple[int, int, int, int, int], powers: Ints
) -> None:
    """Walk the lines, keeping the rows to the left of the upward ray, and charge each ray that ends a basis."""
    count, members, rays, ahead, turn = sizes
    order = plane.order
    side = plane.side
    left = right = start = 0
    for v in order[:members]:
        left += weights[v] * (side[v] > 0)
        right += weights[v] * (side[v] < 0)
    while start < members:
        stop = start
        up = 0
        down = 0
        while stop < members and plane.line[stop] == plane.line[start]:
            v = order[stop]
            stop += 1
            up += weights[v] * (side[v] > 0)
            down += weights[v] * (side[v] < 0)
        left -= up
        right -= down
        for v in order[start:stop]:
            if v < rays and _surrounds(vectors, plane.chosen, count, v, turn):
                beside = (left if side[v] * turn > 0 else right) + _later_on_ray(weights, plane, (start, stop), v)
                _add_basis(weights, plane.chosen, count, v, ahead + beside, powers)
        left += down
        right += up
        start = stop


@inline
def _later_on_ray(weights: Ints, plane: _Plane, line: tuple[int, int], ray: int) -> int:
    total = 0
    for v in plane.order[line[0] : line[1]]:
        total += weights[v] * (v > ray and plane.side[v] == plane.side[ray])
    return total


@helper
def _surrounds(vectors: Vectors, chosen: Ints, count: int, ray: int, turn: int) -> bool:
    """Whether the pivots and the ray surround the origin, once projected to as many dimensions as there are pivots."""
    for i in range(count):
        pivot = chosen[i]
        chosen[i] = ray
        sign = orientation(vectors, chosen, count)
        chosen[i] = pivot
        if sign != -turn:
            return False
    return True


@inline
def _add_basis(weights: Ints, chosen: Ints, count: int, ray: int, free: int, powers: Ints) -> None:
    """Add y**free times the product of y**weight - 1 over the basis: any of the free rows, and a row of each."""
    for taken in range(2 << count):
        power = free
        sign = 1
        for i in range(count + 1):
            if taken >> i & 1:
                power += weights[chosen[i] if i < count else ray]
            else:
                sign = -sign
        powers[power] += sign
