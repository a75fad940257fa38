"""The graph of nearest neighbours, and its connected parts."""

from typing import Any, NamedTuple

import numpy as np

from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.parallel import Work, spans

NEAR = 5  # neighbours whose mean distance is a place's spacing
_BLOCK = 20_000


def make_tree(places: Floats) -> Any:
    from scipy.spatial import cKDTree

    return cKDTree(places, balanced_tree=False, compact_nodes=False)


def nearest(tree: Any, places: Floats, count: int, work: Work) -> tuple[Floats, Ints]:
    """Distances to each place's nearest rows of the tree, and those rows."""

    def query(tree: Any, block: Floats) -> tuple[Array, Array]:
        distances, rows = tree.query(block, list(range(1, count + 1)))
        return distances, rows.astype(np.int32)

    size = _BLOCK if places.shape[1] <= 4 else _BLOCK // 40
    parts = list(
        work.map(query, tree, [places[s.start : s.stop] for s in spans(len(places), size)], "Finding neighbours")
    )
    if not parts:
        return np.zeros((0, count)), np.zeros((0, count), np.int64)
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


class Graph(NamedTuple):
    places: Floats  # distinct, and in an order in which neighbours are close in memory
    distances: Floats
    neighbours: Ints
    spacing: Floats  # the usual mean distance to the nearest few, among a place's neighbours

    @property
    def radius(self) -> Floats:
        return self.distances[:, -1]

    @property
    def reach(self) -> Floats:
        """How far a link from each place may go: to its neighbours, but across no wide gap."""
        return np.minimum(self.radius, 3 * self.spacing)


def make_graph(places: Floats, count: int, work: Work) -> Graph | None:
    """Each place's `count` nearest neighbours; None if there are too few places to tell anything from them."""
    if not places.shape[1]:
        return None
    if len(np.unique(places[:, 0])) < len(places):
        places = places[np.lexsort(places.T)]
        places = places[np.r_[True, (places[1:] != places[:-1]).any(axis=1)]]
    if len(places) <= count:
        return None
    places = places[make_tree(places).indices]
    distances, neighbours = nearest(make_tree(places), places, count + 1, work)
    distances, neighbours = distances[:, 1:], neighbours[:, 1:]  # the first is the place itself
    around = np.sort(distances[:, :NEAR].mean(axis=1)[neighbours], axis=1)
    return Graph(places, distances, neighbours, around[:, count // 2].copy())


def linked_parts(graph: Graph, reach: Floats) -> Ints:
    """A label for each place. Two neighbours are linked if each is within the other's reach."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    linked = (graph.distances <= reach[:, None]) & (graph.distances <= reach[graph.neighbours])
    starts = np.r_[0, np.cumsum(linked.sum(axis=1))]
    links = csr_array((np.ones(starts[-1]), graph.neighbours[linked], starts), shape=(len(reach), len(reach)))
    return connected_components(links, connection="weak")[1]


def shape_around(neighbourhoods: Floats) -> tuple[Floats, Floats]:
    """For each set of places: its variances, least first, and the axes that they lie along."""
    offsets = neighbourhoods - neighbourhoods.mean(axis=1, keepdims=True)
    variances, axes = np.linalg.eigh(offsets.transpose(0, 2, 1) @ offsets / neighbourhoods.shape[1])
    return np.abs(variances), axes


def on_a_sheet(graph: Graph, chosen: Ints) -> Mask:
    """Whether a place and its neighbours lie along a curve or a surface."""
    if graph.places.shape[1] not in (2, 3):
        return np.zeros(len(chosen), bool)
    return _are_flat(graph.places[np.column_stack([chosen, graph.neighbours[chosen]])])


def sheet_share(places: Floats) -> float:
    """About how many of the places lie on a thin curve or surface."""
    if places.shape[1] not in (2, 3):
        return 0.0
    around = make_tree(places).query(places[:: max(1, len(places) // 500)], 11)[1]
    return float(_are_flat(places[around]).mean())


def _are_flat(neighbourhoods: Floats) -> Mask:
    variances = shape_around(neighbourhoods)[0]
    return variances[:, 0] < 0.04 * variances[:, -1]
