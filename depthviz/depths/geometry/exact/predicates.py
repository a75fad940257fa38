"""Exact signs, by long multiplication on a frame's limbs. Arguments other than `limbs` are sites or axes."""

import numpy as np

from depthviz.support.arrays import Array
from depthviz.support.jit import helper, inline

OUTSIDE, BOUNDARY, INSIDE = 0, 1, 2


@inline
def _step(limbs: Array, origin: int, site: int, axis: int, limb: int) -> int:
    return np.int64(limbs[site, axis, limb]) - np.int64(limbs[origin, axis, limb])  # type: ignore[return-value]


@inline
def _sign(carry: int, digits: int) -> int:
    """The sign of a number from its final carry and the OR of its digits, which are never negative."""
    return -1 if carry < 0 else int(carry > 0 or digits != 0)


@helper
def compare(limbs: Array, origin: int, site: int, axis: int) -> int:
    """The sign of one coordinate of site - origin."""
    for limb in range(limbs.shape[2] - 1, -1, -1):
        step = _step(limbs, origin, site, axis, limb)
        if step:
            return 1 if step > 0 else -1
    return 0


@helper
def heading(limbs: Array, origin: int, site: int) -> int:
    """The sign of the first non-zero coordinate of site - origin: it splits all directions in two."""
    for axis in range(limbs.shape[1]):
        sign = compare(limbs, origin, site, axis)
        if sign:
            return sign
    return 0


@helper
def turn(limbs: Array, origin: int, a: int, b: int, x: int) -> int:
    """The sign of the cross product of a - origin and b - origin, on axis x and the one after it."""
    y = x + 1 if x + 1 < limbs.shape[1] else 0
    size = limbs.shape[2]
    carry = digits = 0
    for limb_index in range(2 * size - 1):
        for i in range(max(0, limb_index - size + 1), min(size, limb_index + 1)):
            carry += _step(limbs, origin, a, x, i) * _step(limbs, origin, b, y, limb_index - i)
            carry -= _step(limbs, origin, a, y, i) * _step(limbs, origin, b, x, limb_index - i)
        digits |= carry & 0xFFFF
        carry >>= 16
    return _sign(carry, digits)


@helper
def heading_around(limbs: Array, origin: int, pivot: int, site: int) -> int:
    """Splits the directions around the line from origin to pivot in two; 0 on the line itself."""
    for axis in range(3):
        sign = turn(limbs, origin, pivot, site, axis)
        if sign:
            return sign
    return 0


@inline
def _vector(limbs: Array, origin: int, site: int, limb: int) -> tuple[int, int, int]:
    x, y = _step(limbs, origin, site, 0, limb), _step(limbs, origin, site, 1, limb)
    return x, y, _step(limbs, origin, site, 2, limb)


@helper
def _span(limbs: Array, origin: int, site: int) -> tuple[int, int]:
    """The first and last limb in which two sites differ. One far outlier makes every site's limbs many."""
    first = 0
    last = limbs.shape[2] - 1
    while first < last and _vector(limbs, origin, site, first) == (0, 0, 0):
        first += 1
    while first < last and _vector(limbs, origin, site, last) == (0, 0, 0):
        last -= 1
    return first, last


@helper
def twist(limbs: Array, origin: int, a: int, b: int, c: int) -> int:
    """The sign of the determinant of a - origin, b - origin and c - origin."""
    a0, a1 = _span(limbs, origin, a)
    b0, b1 = _span(limbs, origin, b)
    c0, c1 = _span(limbs, origin, c)
    carry = digits = 0
    for limb_index in range(a0 + b0 + c0, a1 + b1 + c1 + 1):
        low = carry
        carry = 0
        for i in range(max(a0, limb_index - b1 - c1), min(a1, limb_index - b0 - c0) + 1):
            ax, ay, az = _vector(limbs, origin, a, i)
            if ax == ay == az == 0:
                continue
            for j in range(max(b0, limb_index - i - c1), min(b1, limb_index - i - c0) + 1):
                bx, by, bz = _vector(limbs, origin, b, j)
                cx, cy, cz = _vector(limbs, origin, c, limb_index - i - j)
                low += ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
            # Carrying after each row keeps the sum within 64 bits for any number of limbs.
            carry += low >> 16
            low &= 0xFFFF
        carry += low >> 16
        digits |= low & 0xFFFF
    return _sign(carry, digits)


@helper
def _in_range(limbs: Array, site: int, a: int, b: int, c: int, axis: int) -> bool:
    total = compare(limbs, site, a, axis) + compare(limbs, site, b, axis) + compare(limbs, site, c, axis)
    return abs(total) < 3


@helper
def in_triangle(limbs: Array, site: int, a: int, b: int, c: int, x: int) -> int:
    """Where a site lies against a triangle, seen on axis x and the next. A flat one has no inside."""
    ab = turn(limbs, site, a, b, x)
    bc = turn(limbs, site, b, c, x)
    ca = turn(limbs, site, c, a, x)
    if ab or bc or ca:
        if min(ab, bc, ca) < 0 < max(ab, bc, ca):
            return OUTSIDE
        return INSIDE if ab and bc and ca else BOUNDARY
    y = (x + 1) % limbs.shape[1]
    return BOUNDARY if _in_range(limbs, site, a, b, c, x) and _in_range(limbs, site, a, b, c, y) else OUTSIDE


@helper
def in_tetrahedron(limbs: Array, site: int, a: int, b: int, c: int, d: int) -> int:
    """Where a site lies against a tetrahedron. A flat one has no inside."""
    p = twist(limbs, site, b, c, d)
    q = -twist(limbs, site, a, c, d)
    r = twist(limbs, site, a, b, d)
    s = -twist(limbs, site, a, b, c)
    if p or q or r or s:
        if min(p, q, r, s) < 0 < max(p, q, r, s):
            return OUTSIDE
        return INSIDE if p and q and r and s else BOUNDARY
    # All five are coplanar, and at least one of the three views along an axis shows that plane faithfully.
    for x in range(3):
        if not (
            in_triangle(limbs, site, a, b, c, x)
            or in_triangle(limbs, site, a, b, d, x)
            or in_triangle(limbs, site, a, c, d, x)
        ):
            return OUTSIDE
    return BOUNDARY
