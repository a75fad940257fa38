"""Separate clusters, by single linkage on the mutual reachability distance (Campello, Moulavi and Sander, 2013)."""

from dataclasses import dataclass, field

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.neighbours import make_tree
from depthviz.support.arrays import Floats
from depthviz.support.whitening import principal_axes_about_mean


@dataclass
class _Branch:
    """A node of the dendrogram."""

    rows: list[int]
    clusters: list[list[int]] = field(default_factory=list)  # empty while the branch is all one


def least_cluster(rows: int) -> float:
    return max(constants.CLUSTER_ROWS, constants.CLUSTER_SHARE * rows)


def find_clusters(points: Floats, *, step: float) -> list[list[int]]:
    """The rows at the heart of each cluster, largest first; none if there is just one.

    `step` is the coarsest rounding, which is no gap.
    """
    least = least_cluster(len(points))
    if len(points) < 2 * least:
        return []
    core = np.maximum(make_tree(points).query(points, int(least / 2) + 1)[0][:, -1], step)
    separation = _least_separation(points, core)
    branches = [_Branch([row]) for row in range(len(points))]
    for left, right, height, _ in _linkage(points, core).tolist():
        smaller, larger = sorted((branches[int(left)], branches[int(right)]), key=lambda branch: len(branch.rows))
        if len(smaller.rows) >= least:
            spacing = max(np.median(core[smaller.rows]), np.median(core[larger.rows]))
            if smaller.clusters or larger.clusters or height > separation * spacing:
                larger.clusters = (larger.clusters or [larger.rows.copy()]) + (smaller.clusters or [smaller.rows])
        larger.rows += smaller.rows
        branches.append(larger)
    return sorted(branches[-1].clusters, key=len, reverse=True)


def _least_separation(points: Floats, core: Floats) -> float:
    """In core distances. Density goes as core^-d, so along a line the same dip is a wider gap."""
    widths = principal_axes_about_mean(points).widths
    is_line = (widths > np.median(core) / 2).sum() < 2
    return constants.CLUSTER_DENSITY_DIP ** (1 if is_line else 1 / 2)


def _linkage(points: Floats, core: Floats) -> Floats:
    """Two rows are no nearer than either's core distance, so a thin trail of rows joins no clusters."""
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist

    distances = pdist(points)
    start = 0
    for row in range(len(points) - 1):
        to_later = distances[start : start + len(points) - row - 1]
        np.maximum(to_later, np.maximum(core[row], core[row + 1 :]), out=to_later)
        start += len(to_later)
    return linkage(distances.round(constants.DECIMALS), "single")
