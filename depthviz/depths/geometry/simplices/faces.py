"""Lines through two sites and planes through three, as linear forms on the guide."""

from depthviz.depths.geometry.exact.predicates import turn, twist
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import inline, kernel

# A form's value is a determinant of at most 4 x 4 guide entries. Their errors and all rounding,
# that of the bounding-box test included, add up to less than 1,100 * 2**-53.
SURE = 2.0**-42
_AHEAD = 128  # simplices whose corners are fetched together


@inline
def line(guide: Floats, a: int, b: int, form: Floats) -> None:
    """Positive at a site c where turn(a, b, c) is."""
    form[0] = guide[1, a] * guide[2, b] - guide[2, a] * guide[1, b]
    form[1] = guide[2, a] * guide[0, b] - guide[0, a] * guide[2, b]
    form[2] = guide[0, a] * guide[1, b] - guide[1, a] * guide[0, b]


@inline
def plane(guide: Floats, a: int, b: int, c: int, form: Floats) -> None:
    """Positive at a site d where twist(a, b, c, d) is."""
    ax, ay, az, ah = guide[0, a], guide[1, a], guide[2, a], guide[3, a]
    bx, by, bz, bh = guide[0, b], guide[1, b], guide[2, b], guide[3, b]
    cx, cy, cz, ch = guide[0, c], guide[1, c], guide[2, c], guide[3, c]
    xy = ax * by - ay * bx
    xz = ax * bz - az * bx
    xh = ax * bh - ah * bx
    yz = ay * bz - az * by
    yh = ay * bh - ah * by
    zh = az * bh - ah * bz
    form[0] = cy * zh - cz * yh + ch * yz
    form[1] = cz * xh - cx * zh - ch * xz
    form[2] = cx * yh - cy * xh + ch * xy
    form[3] = cy * xz - cx * yz - cz * xy


@inline
def value_at(form: Floats, guide: Floats, site: int) -> float:
    total = 0.0
    for axis in range(len(form)):
        total += form[axis] * guide[axis, site]
    return total


@inline
def _fetch(guide: Floats, simplices: Ints, scratch: Floats) -> None:
    """Bring corners into the cache. In a loop without branches, the waits for a large cloud's memory overlap."""
    for s in range(len(simplices) if guide.shape[1] > 50_000 else 0):
        for corner in range(len(guide)):
            scratch[s, corner, 0] = guide[0, simplices[s, corner]]
            scratch[s, corner, 1] = guide[-1, simplices[s, corner]]  # it may lie in the next line of the cache


@kernel
def triangle_faces(limbs: Array, guide: Floats, triangles: Ints, forms: Floats) -> None:
    """Three forms a triangle, all positive inside it. For a flat one they never all are."""
    for s in range(len(triangles)):
        if s % _AHEAD == 0:
            _fetch(guide, triangles[s : s + _AHEAD], forms[s:])
        a, b, c = triangles[s, 0], triangles[s, 1], triangles[s, 2]
        line(guide, a, b, forms[s, 0])
        area = value_at(forms[s, 0], guide, c)
        if abs(area) <= SURE:
            area = turn(limbs, a, b, c, 0)
        a, b = (b, a) if area < 0 else (a, b)
        line(guide, a, b, forms[s, 0])
        line(guide, b, c, forms[s, 1])
        line(guide, c, a, forms[s, 2])


@kernel
def tetrahedron_faces(limbs: Array, guide: Floats, tetrahedra: Ints, forms: Floats) -> None:
    """Four forms a tetrahedron, all positive inside it. For a flat one they never all are."""
    for s in range(len(tetrahedra)):
        if s % _AHEAD == 0:
            _fetch(guide, tetrahedra[s : s + _AHEAD], forms[s:])
        a, b, c, d = tetrahedra[s, 0], tetrahedra[s, 1], tetrahedra[s, 2], tetrahedra[s, 3]
        plane(guide, a, b, c, forms[s, 0])
        volume = value_at(forms[s, 0], guide, d)
        if abs(volume) <= SURE:
            volume = twist(limbs, a, b, c, d)
        a, b = (b, a) if volume < 0 else (a, b)
        plane(guide, a, b, c, forms[s, 0])
        plane(guide, b, a, d, forms[s, 1])
        plane(guide, c, b, d, forms[s, 2])
        plane(guide, a, c, d, forms[s, 3])
