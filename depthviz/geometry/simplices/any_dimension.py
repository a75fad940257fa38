"""Containment and sides in any dimension: a verified floating-point solve, and integers where it fails."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from depthviz.geometry.exact.integers import eliminate, null_space
from depthviz.geometry.frames.sites import Frame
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
    """If the cloud has fewer dimensions than columns, a simplex is the union of smaller ones on its first corner."""
    closed = np.zeros((len(chunk), len(sites)), bool)
    for others in combinations(range(1, frame.d + 1), frame.rank):
        closed |= _holding(frame.within_flat, chunk[:, [0, *others]], sites)[0]
    return closed & frame.on_flat[sites]


def _holding(frame: Frame, chunk: Ints, sites: Ints) -> tuple[Mask, Mask]:
    inverse, error = _verified_inverse(frame.guide.T[chunk])
    least = (inverse.transpose(0, 2, 1) @ frame.guide[:, sites]).min(axis=1)
    corner = (chunk[:, :, None] == sites).any(axis=1)
    strict = least > error[:, None]
    closed = strict | corner
    doubt = (np.abs(least) <= error[:, None]) & ~corner
    for s in np.flatnonzero(doubt.any(axis=1)):
        corners, site_ranks = frame.ranks[chunk[s]], frame.ranks[sites[doubt[s]]]
        in_box = ((corners.min(axis=0) <= site_ranks) & (site_ranks <= corners.max(axis=0))).all(axis=1)
        if len(unsure := np.flatnonzero(doubt[s])[in_box]):
            closed[s, unsure], strict[s, unsure] = _holds(
                frame.integers[chunk[s]].tolist(), frame.integers[sites[unsure]]
            )
    return closed, strict


def count_holding(frame: Frame, simplices: Ints, sites: Ints, *, opponent: int | None) -> Ints:
    """As containment.count_holding."""
    counts = np.zeros((1 if opponent is None else 3, 2, len(sites)), np.int64)
    for closed, strict in _holding_in_chunks(frame, simplices, sites if opponent is None else np.r_[sites, opponent]):
        groups = np.zeros(len(closed)) if opponent is None else closed[:, -1].astype(int) + strict[:, -1]
        for group in range(len(counts)):
            counts[group] += [mask[groups == group, : len(sites)].sum(axis=0) for mask in (strict, closed & ~strict)]
    return counts


def _holds(vertices: list[list[int]], points: Array) -> tuple[Mask, Mask]:
    """Closed and open containment. A flat simplex is the union of those on its independent vertices."""
    size = len(vertices)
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
