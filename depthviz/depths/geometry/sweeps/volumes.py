"""Sums of the volumes that a site spans with rows, for Oja depth.

`coordinates` are (sites, d) and whitened, so that these sums lose no digits to the cloud's shape.
"""

import numpy as np

from depthviz.depths.geometry.frames.sites import Frame
from depthviz.depths.geometry.sweeps.angular_sort import DOWN, Fan, make_fan, slot_of, slots_of
from depthviz.depths.geometry.sweeps.directions import find_rays, look_along, look_from
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.jit import kernel


def sum_volumes(coordinates: Floats, subsets: Ints, sites: Ints, *, opponent: int | None = None) -> Floats:
    """Each site's sum over the subsets of |det| of the vectors to their d members.

    With an opponent, only by how much each exceeds the opponent's.
    """
    corners = coordinates[subsets]
    edges = corners[:, 1:] - corners[:, :1]
    d = coordinates.shape[1]
    if d == 2:
        normals = edges[:, 0, ::-1] * [1, -1]
    elif d == 3:
        normals = np.cross(edges[:, 0], edges[:, 1])
    else:
        normals = np.stack([(-1) ** k * np.linalg.det(np.delete(edges, k, axis=2)) for k in range(d)], axis=1)
    totals = np.zeros(len(sites))
    levels = (normals * corners[:, 0]).sum(axis=1)
    targets = np.ascontiguousarray(coordinates[sites].T)
    bars = np.zeros(len(levels)) if opponent is None else np.abs((normals * coordinates[opponent]).sum(axis=1) - levels)
    _add_distances(np.ascontiguousarray(normals), levels, bars, targets, np.empty(len(sites)), totals)
    return totals


@kernel
def _add_distances(
    normals: Floats, levels: Floats, bars: Floats, targets: Floats, values: Floats, totals: Floats
) -> None:
    for s in range(len(normals)):
        for i in range(len(totals)):
            values[i] = -levels[s]
        for axis in range(len(targets)):
            for i in range(len(totals)):
                values[i] += normals[s, axis] * targets[axis, i]
        for i in range(len(totals)):
            totals[i] += max(abs(values[i]) - bars[s], 0.0)


def sweep_volumes(frame: Frame, coordinates: Floats, sites: Ints, pivots: range) -> Floats:
    """The sum_volumes of all subsets of rows, in 2D or 3D. In 3D the work may be split by `pivots`."""
    weights = frame.weights[: frame.sample_sites]
    cloud = (frame.limbs, frame.guide, weights)
    fan = make_fan(len(weights))
    if frame.d == 2:
        return np.array([_sweep_areas(cloud, coordinates, site, fan) for site in sites])
    rays = np.empty((3, len(weights)))
    span = (pivots.start, pivots.stop)
    return np.array([_sweep_volumes(cloud, coordinates, site, span, fan, rays) for site in sites])


@kernel
def _sweep_areas(cloud: tuple[Array, Floats, Ints], coordinates: Floats, centre: int, fan: Fan) -> float:
    """Sum the areas around one site.

    In angular order every cross product has the same sign, so a running sum of vectors does for all pairs.
    """
    limbs, guide, weights = cloud
    total = sum_x = sum_y = 0.0
    for word in fan.words[: look_from(limbs, guide, weights, centre, fan)]:
        site = fan.site[slot_of(word)]
        weight = weights[site] * (1 - 2 * (word & DOWN))
        x = weight * (coordinates[site, 0] - coordinates[centre, 0])
        y = weight * (coordinates[site, 1] - coordinates[centre, 1])
        total += sum_x * y - sum_y * x
        sum_x += x
        sum_y += y
    return abs(total)


@kernel
def _sweep_volumes(
    cloud: tuple[Array, Floats, Ints],
    coordinates: Floats,
    centre: int,
    pivots: tuple[int, int],
    fan: Fan,
    rays: Floats,
) -> float:
    limbs, guide, weights = cloud
    error = find_rays(guide, centre, rays)
    cx, cy, cz = coordinates[centre, 0], coordinates[centre, 1], coordinates[centre, 2]
    total = 0.0
    for pivot in range(pivots[0], pivots[1]):
        if pivot == centre:
            continue
        ux = coordinates[pivot, 0] - cx
        uy = coordinates[pivot, 1] - cy
        uz = coordinates[pivot, 2] - cz
        part = sx = sy = sz = 0.0
        for word in fan.words[: look_along(limbs, rays, weights, (centre, pivot), fan, error)]:
            site = fan.site[slot_of(word)]
            weight = weights[site] * (1 - 2 * (word & DOWN))
            x, y = weight * (coordinates[site, 0] - cx), weight * (coordinates[site, 1] - cy)
            z = weight * (coordinates[site, 2] - cz)
            part += ux * (sy * z - sz * y) + uy * (sz * x - sx * z) + uz * (sx * y - sy * x)
            sx += x
            sy += y
            sz += z
        total += weights[pivot] * abs(part)
    return total / 3


def integer_volumes(frame: Frame, site: int) -> int:
    """The sweep_volumes of one site, up to 3D, on the frame's integers: slow, and exact."""
    weights = frame.weights[: frame.sample_sites]
    vectors = (frame.integers[: len(weights)] - frame.integers[site])[:, :-1] * weights[:, None].astype(object)
    if 6 * np.abs(vectors).sum() ** frame.d < 1 << 63:
        vectors = vectors.astype(np.int64)
    if frame.d == 1:
        return int(np.abs(vectors).sum())
    cloud = (frame.limbs, frame.guide, weights)
    fan = make_fan(len(weights))
    rays = np.empty((3, len(weights)))
    if frame.d == 2:
        return abs(int(_crossed_pairs(vectors, fan, _order_from(cloud, site, fan))[0, 1]))
    total = 0
    for pivot in np.setdiff1d(np.arange(len(weights)), site):
        crossed = _crossed_pairs(vectors, fan, _order_along(cloud, (site, pivot), fan, rays))
        total += abs(int(vectors[pivot] @ crossed[[1, 2, 0], [2, 0, 1]]))
    return total // 3


def _crossed_pairs(vectors: Array, fan: Fan, count: int) -> Array:
    """The sum of the exterior products of all pairs, each taken in the fan's order."""
    words = fan.words[:count]
    folded = vectors[fan.site[slots_of(words)]] * (1 - 2 * (words & DOWN))[:, None]
    products = np.cumsum(folded, axis=0).T @ folded
    return products - products.T


@kernel
def _order_from(cloud: tuple[Array, Floats, Ints], centre: int, fan: Fan) -> int:
    return look_from(cloud[0], cloud[1], cloud[2], centre, fan)


@kernel
def _order_along(cloud: tuple[Array, Floats, Ints], line: tuple[int, int], fan: Fan, rays: Floats) -> int:
    return look_along(cloud[0], rays, cloud[2], line, fan, find_rays(cloud[1], line[0], rays))
