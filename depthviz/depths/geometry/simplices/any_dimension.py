"""Containment and sides in any dimension: a verified floating-point solve, and integers where it fails."""

from collections.abc import Callable, Iterator
from itertools import combinations
from math import comb

import numpy as np

from depthviz.depths.geometry.exact.integers import eliminate, null_space
from depthviz.depths.geometry.frames.sites import Frame
from depthviz.support.arrays import Array, Floats, Ints, Mask

_CELLS = 1 << 20  # values held at once
_MOST_PARTS = 500  # of a simplex in a flat; past that, integers are quicker


def _chunks(subsets: Ints, cells_each: int) -> Iterator[Ints]:
    step = max(1, _CELLS // cells_each)
    return (subsets[start : start + step] for start in range(0, len(subsets), step))


def _verified_inverse(matrices: Floats) -> tuple[Floats, Floats]:
    """Approximate inverses, and a bound on the error of any guide point's coordinates under each."""
    size = matrices.shape[1]
    usable = np.linalg.slogdet(matrices)[1] > -300
    inverse = np.linalg.inv(np.where(usable[:, None, None], matrices, np.eye(size)))
    norm = np.abs(inverse).sum(axis=1).max(axis=1)
    rounding = (size + 8) * 2.0**-52 * norm
    residual = np.abs(np.eye(size) - matrices @ inverse).sum(axis=1).max(axis=1) + size * rounding
    return inverse, np.where(residual < 0.25, 2 * norm * residual + rounding, np.inf)


def _holding_in_chunks(frame: Frame, simplices: Ints, sites: Ints) -> Iterator[tuple[Mask, Mask]]:
    """Chunks of (simplices, sites): whether each closed simplex holds each site, and whether the open one does."""
    for chunk in _chunks(simplices, (len(sites) + frame.d) * (frame.d + 1)):
        if 0 < frame.rank < frame.d and comb(frame.d, frame.rank) <= _MOST_PARTS:
            closed = _holding_in_flat(frame, chunk, sites)
            yield closed, np.zeros_like(closed)
        else:
            yield _holding(frame, chunk, sites)


def _holding_in_flat(frame: Frame, chunk: Ints, sites: Ints) -> Mask:
    """Test simplices within the cloud's flat.

    If the cloud has fewer dimensions than columns, a simplex is the union of smaller ones on its first corner.
    """
    closed = np.zeros((len(chunk), len(sites)), bool)
    for others in combinations(range(1, frame.d + 1), frame.rank):
        closed |= _holding(frame.within_flat, chunk[:, [0, *others]], sites)[0]
    return closed & frame.on_flat[sites]


def _holding(frame: Frame, chunk: Ints, sites: Ints) -> tuple[Mask, Mask]:
    corner = (chunk[:, :, None] == sites).any(axis=1)
    strict, doubt = _by_floats(frame, chunk, sites)
    closed = strict | corner
    doubt &= ~corner
    if doubt.any():
        _rule_out_by_boxes(frame, chunk, sites, doubt)
    for axis in range(frame.d if frame.d > 1 else 0):
        for end in (np.min, np.max) if doubt.any() else ():
            settled, held = _by_level_faces(frame, chunk, sites, doubt, axis=axis, end=end)
            closed |= held
            doubt &= ~settled
    for s in np.flatnonzero(doubt.any(axis=1)):
        unsure = np.flatnonzero(doubt[s])
        closed[s, unsure], strict[s, unsure] = _holds(frame.integers[chunk[s]].tolist(), frame.integers[sites[unsure]])
    return closed, strict


def _by_floats(frame: Frame, chunk: Ints, sites: Ints) -> tuple[Mask, Mask]:
    """Which sites are surely inside, and which are in doubt.

    A face is completed by arbitrary points, on which a site within it can have no weight.
    """
    size = chunk.shape[1]
    extra = np.cos(np.arange(1.0, (frame.d + 1 - size) * (frame.d + 1) + 1) ** 2).reshape(-1, frame.d + 1)
    corners = np.concatenate([frame.guide.T[chunk], np.broadcast_to(extra, (len(chunk), *extra.shape))], axis=1)
    inverse, error = _verified_inverse(corners)
    weights = inverse.transpose(0, 2, 1) @ frame.guide[:, sites]
    least = weights[:, :size].min(axis=1)
    if len(extra):
        least = np.minimum(least, -np.abs(weights[:, size:]).max(axis=1))
    return least > error[:, None], np.abs(least) <= error[:, None]


def _rule_out_by_boxes(frame: Frame, chunk: Ints, sites: Ints, doubt: Mask) -> None:
    doubted = np.flatnonzero(doubt.any(axis=1))
    in_box = doubt[doubted]
    for ranks in frame.ranks.T:
        corners = ranks[chunk[doubted].T]
        in_box &= (corners.min(axis=0)[:, None] <= ranks[sites]) & (ranks[sites] <= corners.max(axis=0)[:, None])
    doubt[doubted] = in_box


def _by_level_faces(
    frame: Frame, chunk: Ints, sites: Ints, doubt: Mask, *, axis: int, end: Callable[..., Ints]
) -> tuple[Mask, Mask]:
    """The doubts that this settles, and which of those sites are held.

    A site that is level with the lowest or highest corners on an axis, as each is in a column of yes and no, is held
    only if their face holds it. That is the same question in one dimension less.
    """
    ranks = frame.ranks[:, axis]
    level = end(ranks[chunk.T], axis=0)[:, None]
    is_level = ranks[chunk] == level
    settled = doubt & (ranks[sites] == level)
    held = np.zeros_like(doubt)
    sizes = np.where(settled.any(axis=1), is_level.sum(axis=1), 0)
    wanted = np.flatnonzero(settled.any(axis=0))
    for size in np.unique(sizes[sizes > 0]).tolist():
        chosen = np.flatnonzero(sizes == size)
        faces = chunk[chosen][is_level[chosen]].reshape(-1, size)
        # A face with a corner too many is the union of the smaller ones on its first corner.
        for others in combinations(range(1, size), min(size, frame.d) - 1):
            held[np.ix_(chosen, wanted)] |= _holding(frame.without_axis(axis), faces[:, [0, *others]], sites[wanted])[0]
    return settled, held & settled


def count_holding(frame: Frame, simplices: Ints, sites: Ints, *, opponent: int | None) -> Ints:
    """Count the simplices that hold each site, as containment.count_holding does, in any dimension."""
    counts = np.zeros((1 if opponent is None else 3, 2, len(sites)), np.int64)
    for closed, strict in _holding_in_chunks(frame, simplices, sites if opponent is None else np.r_[sites, opponent]):
        groups = np.zeros(len(closed)) if opponent is None else closed[:, -1].astype(int) + strict[:, -1]
        for group in range(len(counts)):
            counts[group] += [mask[groups == group, : len(sites)].sum(axis=0) for mask in (strict, closed & ~strict)]
    return counts


def _holds(vertices: list[list[int]], points: Array) -> tuple[Mask, Mask]:
    """Closed and open containment. A flat simplex is the union of those on its independent vertices."""
    size = len(vertices[0])
    rank = len(eliminate(vertices)[1])
    closed = np.zeros(len(points), bool)
    for corners in combinations(vertices, rank):
        # Reducing [corners as columns | identity] gives the map from a point to its weights on the corners.
        rows, pivots, _ = eliminate(np.hstack([np.array(corners, object).T, np.eye(size, dtype=int)]).tolist())
        if pivots[:rank] != list(range(rank)):
            continue
        weights = points @ np.array(rows, object)[:, rank:].T * rows[0][0]
        on_flat = (weights[:, rank:] == 0).all(axis=1)
        closed |= on_flat & (weights[:, :rank] >= 0).all(axis=1)
        if (closed == on_flat).all():
            break
    return closed, (weights > 0).all(axis=1) if rank == size else np.zeros(len(points), bool)


def sides(frame: Frame, subsets: Ints) -> Iterator[Array]:
    """Chunks of signs, (subsets, sites): the side of each hyperplane. All 0 if a subset spans none."""
    sites = np.arange(len(frame.weights))
    apex = np.cos(np.arange(1.0, frame.d + 2) ** 2)  # any point off the hyperplane completes a simplex
    for chunk in _chunks(subsets, len(sites) + (frame.d + 1) ** 2):
        apexes = np.broadcast_to(apex, (len(chunk), 1, len(apex)))
        inverse, error = _verified_inverse(np.concatenate([frame.guide.T[chunk], apexes], axis=1))
        values = inverse[:, :, -1] @ frame.guide
        corner = (chunk[:, :, None] == sites).any(axis=1)
        signs = np.where(corner, 0, np.sign(values)).astype(np.int8)
        for s in np.flatnonzero(((np.abs(values) <= error[:, None]) & ~corner).any(axis=1)):
            normals = null_space(frame.integers[chunk[s]].tolist())
            signs[s] = np.sign(frame.integers @ np.array(normals[0], object)) if len(normals) == 1 else 0
        yield signs


def halfspace_count(frame: Frame, site: int) -> int:
    """The fewest sample rows in a closed halfspace through a site."""
    vectors = (frame.integers - frame.integers[site])[:, :-1]
    others = (frame.weights > 0) & (np.arange(len(vectors)) != site)
    return int(frame.weights[site]) + _fewest(vectors[others], frame.weights[others])


def _fewest(vectors: Array, weights: Ints) -> int:
    """Try each hyperplane that the vectors span, and recurse on those that lie in it.

    After Dyckerhoff and Mozharovskyi (2016), "Exact computation of the halfspace depth".
    """
    axes = eliminate(vectors.tolist())[1]
    if len(axes) == len(vectors):
        return 0
    vectors = vectors[:, axes]
    best = int(weights.sum())
    for subset in combinations(vectors.tolist(), len(axes) - 1):
        normals = null_space(subset) if subset else [[1]]
        if len(normals) == 1:
            side = vectors @ np.array(normals[0], object)
            off = int(min(weights[side > 0].sum(), weights[side < 0].sum()))
            if off < best:
                best = min(best, off + _fewest(vectors[side == 0], weights[side == 0]))
    return best
