"""The layout of a cloud: one bulk that thins out, separate groups, or many patches."""

import numpy as np

from depthviz.outliers.neighbours import Graph, linked_parts, on_a_sheet, shape_around
from depthviz.support.arrays import Ints


def least_group(n: int) -> float:
    """Fewer rows than this, however close together, are not a group of their own."""
    return max(30, 0.03 * n)


def thins_outwards(graph: Graph) -> bool:
    """Whether rows get sparser with their distance from the centre, as in a bulk with tails and unlike a ring."""
    ranks = [np.argsort(np.argsort(values)) for values in ((graph.places**2).sum(axis=1), graph.radius)]
    return bool(np.corrcoef(ranks[0], ranks[1])[0, 1] > 0.4)


def is_patchy(graph: Graph) -> bool:
    """Several small clumps, and a density that varies widely: then a clump or a gap is nothing unusual."""
    n, parts = len(graph.places), linked_parts(graph, graph.reach)
    sizes = np.bincount(parts)
    is_dense = np.bincount(parts, graph.distances[:, 0]) / sizes < 2 * np.quantile(graph.radius, 0.9)
    clumps = (sizes >= max(4, n / 250)) & (sizes < least_group(n)) & is_dense
    return bool(graph.places.shape[1] > 1 and clumps.sum() >= 3 and np.log(graph.spacing).std() > 0.5)


def find_groups(graph: Graph) -> list[Ints]:
    """The places of each separate group, largest first."""
    variances = shape_around(graph.places[graph.neighbours])[0]
    on_curve = (variances[:, :-1] < 0.1 * variances[:, -1:]).all(axis=1)
    # Along a curve, and more so on a line, chance alone leaves wide gaps.
    stride = 20 if graph.places.shape[1] == 1 else 7
    is_bridge = graph.radius > 1.3 * np.median(graph.radius[graph.neighbours], axis=1)
    parts = linked_parts(graph, np.where(on_curve, stride * graph.spacing, np.where(is_bridge, -1, graph.reach)))
    sizes = np.bincount(parts)
    large = [part for part in np.argsort(-sizes, kind="stable") if sizes[part] >= least_group(len(parts))]
    found = [np.flatnonzero(parts == part) for part in large]
    return [members for members in found if not _is_scatter(graph, members, found[0])]


def _is_scatter(graph: Graph, members: Ints, largest: Ints) -> bool:
    """Sparse rows all around the largest part are noise, however many they are."""
    if len(members) > len(largest) / 3 or np.median(graph.radius[members]) < 2 * np.median(graph.radius[largest]):
        return False
    low, high = np.quantile(graph.places[members], [0.05, 0.95], axis=0)
    middle = np.median(graph.places[largest], axis=0)
    return bool(((low < middle) & (middle < high)).all() and on_a_sheet(graph, members).mean() < 0.5)
