"""How many of a batch of simplices hold each of many sites.

A simplex is settled against a whole box of sites where it can be, then against single sites in
floating point, and exactly where that fails.
Mostly a single face cuts a box, and from there on only that face is tested.
Kernels take `in_3d`, None in 2D, which lets Numba drop the 3D branches when it compiles for 2D.
"""

import numpy as np

from depthviz.depths.geometry.exact.predicates import BOUNDARY, INSIDE, in_tetrahedron, in_triangle
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.simplices import any_dimension
from depthviz.depths.geometry.simplices.boxes import LEAF, Tree, make_tree
from depthviz.depths.geometry.simplices.faces import SURE, tetrahedron_faces, triangle_faces, value_at
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import helper, inline, kernel, switch

_CHUNK = 8192  # simplices whose faces fit in cache together
# What a box keeps: simplices that it must test whole, single faces (as 4 * simplex + face), and a count.
_WHOLE, _FACE, _COVERS = range(3)


def count_holding(frame: Frame, simplices: Ints, sites: Ints, *, opponent: int | None = None) -> Array:
    """The simplices (rows of sites) that hold each site strictly inside, and on their boundary.

    The result is (groups, 2, sites), and may be of 32 bits. With an opponent, the simplices are grouped by where that
    site lies: OUTSIDE, BOUNDARY and INSIDE. Without, they are one group.
    """
    if frame.d not in (2, 3):
        return any_dimension.count_holding(frame, simplices, sites, opponent=opponent)
    tree = make_tree(frame.guide, sites)
    counts = _no_counts(tree, groups=1 if opponent is None else 3)
    for start in range(0, len(simplices), _CHUNK):
        batch = _with_faces(frame, simplices[start : start + _CHUNK])
        groups = np.zeros(len(batch[0]), np.int8)
        if opponent is not None:
            _locate(frame.limbs, frame.guide, batch, opponent, groups, switch(frame.d == 3))
        _add_counts(frame, batch, groups, tree, counts)
    return _by_site(counts, len(sites))


def count_holding_each(frame: Frame, simplices: Ints, sites: Ints) -> Array:
    """Count as `count_holding` does in 2D or 3D, with a group for each of a few simplices."""
    tree = make_tree(frame.guide, sites)
    counts = _no_counts(tree, groups=len(simplices))
    _add_counts(frame, _with_faces(frame, simplices), np.arange(len(simplices), dtype=np.int8), tree, counts)
    return _by_site(counts, len(sites))


def _no_counts(tree: Tree, *, groups: int) -> Array:
    return np.zeros((groups, 2, len(tree.sites), LEAF), np.int32)


def _with_faces(frame: Frame, simplices: Ints) -> tuple[Ints, Floats]:
    simplices = np.ascontiguousarray(simplices)
    forms = np.empty((len(simplices), frame.d + 1, frame.d + 1))
    faces = triangle_faces if frame.d == 2 else tetrahedron_faces
    faces(frame.limbs, frame.guide_by_site, simplices, forms)
    return simplices, forms


def _add_counts(frame: Frame, batch: tuple[Ints, Floats], groups: Array, tree: Tree, counts: Array) -> None:
    levels = len(tree.boxes)
    pending = np.empty((levels + 1, 2, len(groups) + 1), np.uint32)
    tallies = np.zeros((levels + 1, 3), np.int64)
    _count_groups(frame.limbs, batch, groups, tree, (pending, tallies), counts, switch(frame.d == 3))


def _by_site(counts: Array, sites: int) -> Array:
    return counts.reshape(len(counts), 2, -1)[:, :, :sites]


@kernel
def _locate(
    limbs: Array, guide: Floats, batch: tuple[Ints, Floats], site: int, where: Array, in_3d: bool | None
) -> None:
    simplices, forms = batch
    for s in range(len(simplices)):
        least = 1.0
        for face in range(3 if in_3d is None else 4):
            least = min(least, value_at(forms[s, face], guide, site))
        where[s] = INSIDE * (least > 0)
        if abs(least) <= SURE:
            a, b, c, last = simplices[s, 0], simplices[s, 1], simplices[s, 2], simplices[s, -1]
            if in_3d is None:
                where[s] = in_triangle(limbs, site, a, b, c, 0)
            else:
                where[s] = in_tetrahedron(limbs, site, a, b, c, last)


@kernel
def _count_groups(
    limbs: Array,
    batch: tuple[Ints, Floats],
    groups: Array,
    tree: Tree,
    scratch: tuple[Array, Ints],
    counts: Array,
    in_3d: bool | None,
) -> None:
    pending, tallies = scratch
    for group in range(len(counts)):
        size = 0
        for s in range(len(groups)):
            pending[-1, _WHOLE, size] = s
            size += groups[s] == group
        tallies[-1, _WHOLE] = size
        if size:
            _descend(limbs, batch, tree, scratch, counts[group], in_3d)


@helper
def _descend(
    limbs: Array,
    batch: tuple[Ints, Floats],
    tree: Tree,
    scratch: tuple[Array, Ints],
    counts: Array,
    in_3d: bool | None,
) -> None:
    """Visit the smallest boxes in order. For the box around it at each level of the tree, keep the simplices whose
    boundary crosses that box, and a count of those that hold all of it."""
    simplices, forms = batch
    sites, blocks, boxes = tree
    pending, tallies = scratch
    for leaf in range(len(blocks)):
        for level in range(len(boxes) - 1, -1, -1):
            if leaf & ((1 << 2 * level) - 1) == 0:
                box = boxes[level, leaf >> 2 * level]
                above = level + 1
                _sift(forms, box, (pending[above], tallies[above]), (pending[level], tallies[level]), in_3d)
        block = blocks[leaf]
        inside = counts[0, leaf]
        boundary = counts[1, leaf]
        for s in pending[0, _WHOLE, : tallies[0, _WHOLE]]:
            doubts = _test_whole(forms[s], block, inside, in_3d)
            if doubts and doubts > _count_corners(simplices[s], sites[leaf], boundary):
                _settle(limbs, simplices[s], forms[s, :], sites[leaf], block, (inside, boundary), in_3d)
        for entry in pending[0, _FACE, : tallies[0, _FACE]]:
            s = entry >> 2
            face = entry & 3
            if _test_face(forms[s, face], block, inside, in_3d):
                _settle(limbs, simplices[s], forms[s, face : face + 1], sites[leaf], block, (inside, boundary), in_3d)
        for i in range(LEAF):
            inside[i] += tallies[0, _COVERS]


@helper
def _sift(forms: Floats, box: Floats, above: tuple[Array, Ints], here: tuple[Array, Ints], in_3d: bool | None) -> None:
    """Pass on those of the parent box's simplices that cross this box, and count those that hold it."""
    candidates, before = above
    kept, after = here
    wholes = 0
    faces = 0
    covers = before[_COVERS]
    for s in candidates[_WHOLE, : before[_WHOLE]]:
        cutting = 0
        last = 0
        misses = False
        for face in range(3 if in_3d is None else 4):
            low, high = _range_in(forms, s, face, box, in_3d)
            cutting += low <= SURE
            last += face * (low <= SURE)
            misses |= high < -SURE
        kept[_WHOLE, np.uint64(wholes)] = s
        kept[_FACE, np.uint64(faces)] = 4 * s + last
        wholes += (cutting > 1) & ~misses
        faces += (cutting == 1) & ~misses
        covers += cutting == 0
    for entry in candidates[_FACE, : before[_FACE]]:
        low, high = _range_in(forms, entry >> 2, entry & 3, box, in_3d)
        kept[_FACE, np.uint64(faces)] = entry
        faces += (low <= SURE) & (high >= -SURE)
        covers += low > SURE
    after[_WHOLE] = wholes
    after[_FACE] = faces
    after[_COVERS] = covers


@inline
def _range_in(forms: Floats, s: int, face: int, box: Floats, in_3d: bool | None) -> tuple[float, float]:
    middle = reach = 0.0
    for axis in range(3 if in_3d is None else 4):
        middle += forms[s, face, axis] * box[0, axis]
        reach += abs(forms[s, face, axis]) * box[1, axis]
    return middle - reach, middle + reach


@inline
def _test_whole(forms: Floats, block: Floats, inside: Ints, in_3d: bool | None) -> int:
    """Count the sites surely inside; returns how many are in doubt. Free of branches, so it vectorises."""
    size = 3 if in_3d is None else 4
    doubts = 0
    for i in range(LEAF):
        surely = maybe = True
        for face in range(size):
            value = forms[face, 0] * block[0, i]
            for axis in range(1, size):
                value += forms[face, axis] * block[axis, i]
            surely &= value > SURE
            maybe &= value >= -SURE
        inside[i] += surely
        doubts += surely != maybe
    return doubts


@inline
def _test_face(form: Floats, block: Floats, inside: Ints, in_3d: bool | None) -> int:
    a, b, c, last = form[0], form[1], form[2], form[-1]
    doubts = 0
    for i in range(LEAF):
        value = a * block[0, i] + b * block[1, i] + c * block[2, i]
        if in_3d is not None:
            value += last * block[3, i]
        inside[i] += value > SURE
        doubts += abs(value) <= SURE
    return doubts


@inline
def _count_corners(simplex: Ints, sites: Ints, boundary: Ints) -> int:
    """Count the simplex's corners as on its boundary. They are nearly all the sites that floats cannot decide."""
    a, b, c, last = simplex[0], simplex[1], simplex[2], simplex[-1]
    corners = 0
    for i in range(LEAF):
        corner = (sites[i] == a) | (sites[i] == b) | (sites[i] == c) | (sites[i] == last)
        boundary[i] += corner
        corners += corner
    return corners


@helper
def _settle(
    limbs: Array,
    simplex: Ints,
    forms: Floats,
    sites: Ints,
    block: Floats,
    counts: tuple[Array, Array],
    in_3d: bool | None,
) -> None:
    """Decide exactly the sites that a test left in doubt; the sums here round just as they did there."""
    inside, boundary = counts
    a, b, c, last = simplex[0], simplex[1], simplex[2], simplex[-1]
    for i in range(LEAF):
        least = 1.0
        for face in range(len(forms)):
            least = min(least, value_at(forms[face], block, i))
        site = sites[i]
        if abs(least) > SURE or (site == a) | (site == b) | (site == c) | (site == last):
            continue
        if in_3d is None:  # noqa: SIM108  (as a statement, Numba prunes the other branch before compiling it)
            where = in_triangle(limbs, site, a, b, c, 0)
        else:
            where = in_tetrahedron(limbs, site, a, b, c, last)
        inside[i] += where == INSIDE
        boundary[i] += where == BOUNDARY
