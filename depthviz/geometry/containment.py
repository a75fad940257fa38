"""How many of a batch of simplices hold each of many sites.

Sites come in spatial order, so runs of them form a tree of small boxes. A simplex is settled against
a whole box where it can be, then against single sites in floating point, and exactly where that fails.
Kernels take `solid`, None in 2D, which lets Numba drop the 3D branches when it compiles for 2D.
"""

import numpy as np

from depthviz.arrays import Array, Floats, Ints
from depthviz.geometry import anydim
from depthviz.geometry.faces import SURE, tetrahedron_faces, triangle_faces, value_at
from depthviz.geometry.frame import Frame
from depthviz.geometry.jit import helper, inline, kernel
from depthviz.geometry.predicates import BOUNDARY, INSIDE, in_tetrahedron, in_triangle

LEAF = 64  # sites in the smallest box; each larger box holds four smaller ones
_CHUNK = 8192  # simplices whose faces fit in cache together


def count_holding(frame: Frame, simplices: Ints, sites: Ints) -> tuple[Ints, Ints]:
    """For each site, the simplices (rows of sites) that hold it strictly inside, and on their boundary."""
    if frame.d not in (2, 3):
        return anydim.count_holding(frame, simplices, sites)
    leaves = -(-len(sites) // LEAF)
    padded = np.r_[sites, np.full(leaves * LEAF - len(sites), sites[-1])].reshape(leaves, LEAF)
    blocks = np.ascontiguousarray(frame.guide[:, padded].transpose(1, 0, 2))
    boxes = _boxes(blocks)
    counts = np.zeros((leaves, 2, LEAF), np.int64)
    faces, solid = (triangle_faces, None) if frame.d == 2 else (tetrahedron_faces, True)
    for start in range(0, len(simplices), _CHUNK):
        chunk = np.ascontiguousarray(simplices[start : start + _CHUNK])
        forms = np.empty((len(chunk), frame.d + 1, frame.d + 1))
        faces(frame.limbs, frame.guide, chunk, forms)
        pending = np.empty((len(boxes) + 1, len(chunk)), np.uint32)
        pending[-1] = np.arange(len(chunk))
        tallies = np.zeros((len(boxes) + 1, 2), np.int64)
        tallies[-1, 0] = len(chunk)
        _descend(frame.limbs, (chunk, forms), (padded, blocks, boxes), (pending, tallies), counts, solid)
    return counts[:, 0].ravel()[: len(sites)], counts[:, 1].ravel()[: len(sites)]


def _boxes(blocks: Floats) -> Floats:
    """Centre and half-width of each box, by level (leaves first), box and axis."""
    low, high = blocks.min(axis=2), blocks.max(axis=2)
    levels = 1 + ((len(blocks) - 1).bit_length() + 1) // 2
    boxes = np.empty((levels, len(blocks), 2, blocks.shape[1]))
    for level in range(levels):
        boxes[level, : len(low), 0], boxes[level, : len(low), 1] = (low + high) / 2, (high - low) / 2
        starts = np.arange(0, len(low), 4)
        low, high = np.minimum.reduceat(low, starts), np.maximum.reduceat(high, starts)
    return boxes


@kernel
def _descend(
    limbs: Array,
    batch: tuple[Ints, Floats],
    tree: tuple[Ints, Floats, Floats],
    scratch: tuple[Array, Ints],
    counts: Ints,
    solid: bool | None,
) -> None:
    """Walk the leaves. Each level keeps the simplices that cut its current box, and how many cover it."""
    (simplices, forms), (sites, blocks, boxes), (pending, tallies) = batch, tree, scratch
    for leaf in range(len(blocks)):
        for level in range(len(boxes) - 1, -1, -1):
            if leaf & ((1 << 2 * level) - 1) == 0:
                candidates = pending[level + 1, : tallies[level + 1, 0]]
                cut, covered = _sift(forms, candidates, boxes[level, leaf >> 2 * level], pending[level], solid)
                tallies[level, 0], tallies[level, 1] = cut, covered + tallies[level + 1, 1]
        inside = counts[leaf, 0]
        for s in pending[0, : tallies[0, 0]]:
            if _test_block(forms[s], blocks[leaf], inside, solid):
                _settle(limbs, simplices[s], forms[s], sites[leaf], blocks[leaf], counts[leaf], solid)
        for i in range(LEAF):
            inside[i] += tallies[0, 1]


@helper
def _sift(forms: Floats, candidates: Array, box: Floats, kept: Array, solid: bool | None) -> tuple[int, int]:
    """Keep the candidates that cut the box. Returns their number, and the number that cover it."""
    size = 3 if solid is None else 4
    cut = covered = 0
    for s in candidates:
        covers, misses = True, False
        for face in range(size):
            middle = reach = 0.0
            for axis in range(size):
                middle += forms[s, face, axis] * box[0, axis]
                reach += abs(forms[s, face, axis]) * box[1, axis]
            covers &= middle - reach > SURE
            misses |= middle + reach < -SURE
        kept[cut] = s
        cut += not (covers | misses)
        covered += covers
    return cut, covered


@inline
def _test_block(forms: Floats, block: Floats, inside: Ints, solid: bool | None) -> int:
    """Count the sites surely inside; returns how many are in doubt. Free of branches, so it vectorises."""
    size = 3 if solid is None else 4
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


@helper
def _settle(
    limbs: Array, simplex: Ints, forms: Floats, sites: Ints, block: Floats, counts: Ints, solid: bool | None
) -> None:
    """Decide exactly the sites that _test_block left in doubt; the sums here round just as they did there."""
    a, b, c, last = simplex[0], simplex[1], simplex[2], simplex[-1]
    for i in range(LEAF):
        least = 1.0
        for face in range(len(forms)):
            least = min(least, value_at(forms[face], block, i))
        if abs(least) > SURE:
            continue
        site = sites[i]
        if (site == a) | (site == b) | (site == c) | (site == last):
            where = BOUNDARY
        elif solid is None:
            where = in_triangle(limbs, site, a, b, c, 0)
        else:
            where = in_tetrahedron(limbs, site, a, b, c, last)
        counts[0, i] += where == INSIDE
        counts[1, i] += where == BOUNDARY
