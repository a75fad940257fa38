"""Clusters: how they are found, and how a row is scored against its own and against the whole table."""

from dataclasses import dataclass, field

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.clumps import Clump
from depthviz.outliers.auto.columns import Marginal, PowerTransform
from depthviz.outliers.auto.neighbours import Neighbours, make_tree
from depthviz.outliers.auto.scores import Far, Isolated, least_cluster
from depthviz.outliers.auto.whitening import fewest_rows, filled, nearest_donors, robust_scatter, systematic
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers
from depthviz.support.whitening import principal_axes_about_mean


class Bulk:
    """A cluster or a whole table. `complete` is its sample, transformed and filled; `untransformed` is only scaled."""

    def __init__(
        self,
        sample: Floats,
        columns: list[Marginal],
        workers: Workers,
        *,
        reference_share: float,
        has_far: bool,
        is_cluster: bool = False,
    ) -> None:
        workers.report("Fitting the rows", 0.0)
        self.transforms = {index: PowerTransform(column) for index, column in enumerate(columns) if column.varies}
        transformed = self.transform(sample)
        donors = nearest_donors(transformed, transformed)
        self.complete = filled(transformed, transformed, donors)
        scaled = self._scaled(sample)
        self.untransformed = filled(scaled, scaled, donors)
        self.steps = np.array([transform.step for transform in self.transforms.values()])
        n, d = transformed.shape
        # Rounding to a step h adds the variance h² / 12 (Sheppard, 1898).
        ridge = self.steps**2 / 12 + constants.RIDGE + constants.SMALL_SAMPLE_RIDGE * d / n
        self.scatter = robust_scatter(self.complete, ridge=ridge)
        reference = systematic(self.complete, max(constants.CLUSTER_ROWS, round(reference_share * n)))
        self._isolated = Isolated(reference, self.scatter, constants.TABLE, workers)
        self._far = Far(self.complete, self.scatter) if has_far else None
        ridge = self.steps**2 / 12 + constants.MCD_RIDGE
        self.clump = Clump(scaled, ridge, workers, in_cluster=is_cluster) if has_far else None

    def transform(self, standard: Floats) -> Floats:
        return np.column_stack([transform(standard[:, index]) for index, transform in self.transforms.items()])

    def _scaled(self, standard: Floats) -> Floats:
        return np.column_stack(
            [transform.standardised(standard[:, index]) for index, transform in self.transforms.items()]
        )

    def clump_score(self, standard: Floats) -> Floats:
        if self.clump is None or not self.clump.has_outliers:
            return np.zeros(len(standard))
        return self.clump.score(self._scaled(standard))

    def score(self, standard: Floats, workers: Workers) -> Floats:
        """The isolated scores, and under them the far scores."""
        transformed = self.transform(standard)
        far = self._far.score(transformed) if self._far else np.zeros(len(standard))
        return np.array([self._isolated.score(transformed, workers), far])


class Clusters:
    """A table's rows, judged against all of them and against their own cluster."""

    def __init__(
        self, sample: Floats, columns: list[Marginal], workers: Workers, *, reference_share: float, has_far: bool
    ) -> None:
        """Find the clusters, and fit each. `reference_share` of the sample's rows serve as neighbours."""
        self.pooled = Bulk(sample, columns, workers, reference_share=reference_share, has_far=has_far)
        self._by_cluster: dict[int, Bulk] = {}
        self._hearts: Neighbours | None = None
        workers.report("Looking for clusters", 0.0)
        clusters = _clusters_of(self.pooled)
        if not clusters:
            return
        self._hearts = Neighbours(self.pooled.complete[np.concatenate(clusters)], self.pooled.scatter)
        self._cluster_of_heart = np.repeat(np.arange(len(clusters)), [len(members) for members in clusters])
        nearest = self._cluster_of_heart[self._hearts.nearest(self.pooled.complete, workers)]
        for cluster in np.unique(nearest).tolist():
            rows = sample[nearest == cluster]
            own_columns = [
                whole if whole.is_sparse else Marginal.fit(values)
                for whole, values in zip(columns, rows.T, strict=True)
            ]
            if len(rows) >= fewest_rows(len(self.pooled.transforms)) and any(column.varies for column in own_columns):
                self._by_cluster[cluster] = Bulk(
                    rows, own_columns, workers, reference_share=reference_share, has_far=has_far, is_cluster=True
                )

    @property
    def are_several(self) -> bool:
        return self._hearts is not None

    def of(self, standard: Floats, workers: Workers) -> Ints:
        if self._hearts is None:
            return np.zeros(len(standard), np.int64)
        return self._cluster_of_heart[self._hearts.nearest(self.pooled.transform(standard), workers)]

    def score(self, standard: Floats, workers: Workers) -> Floats:
        """The pooled scores, drawn near to the cluster's own. So a split that barely holds changes little."""
        scores = self.pooled.score(standard, workers)
        in_clump = np.zeros(len(standard)) if self.are_several else self.pooled.clump_score(standard)
        clusters = self.of(standard, workers)
        for cluster, bulk in self._by_cluster.items():
            members = clusters == cluster
            pooled, within = scores[:, members], bulk.score(standard[members], workers)
            least, most = within / constants.CLUSTER_MARGIN, within * constants.CLUSTER_RELIEF
            is_too_low = pooled.max(axis=0) < least.max(axis=0)
            is_too_high = pooled.max(axis=0) > most.max(axis=0)
            scores[:, members] = np.select([is_too_low, is_too_high], [least, most], pooled)
            in_clump[members] = bulk.clump_score(standard[members])
        scores[1] = np.maximum(scores[1], in_clump)
        return scores


def _clusters_of(bulk: Bulk) -> list[list[int]]:
    """Transforming and whitening shrink the gap between two like clusters, but show a tight one beside a loose one."""
    if clusters := find_clusters(bulk.untransformed, step=bulk.steps.max()):
        return clusters
    steps = bulk.scatter.whiten(bulk.scatter.mean + np.diag(bulk.steps))
    if clusters := find_clusters(bulk.scatter.whiten(bulk.complete), step=np.linalg.norm(steps, axis=1).max()):
        return clusters
    if bulk.clump and bulk.clump.is_beyond.sum() >= least_cluster(len(bulk.complete)):
        return [np.flatnonzero(side).tolist() for side in (~bulk.clump.is_beyond, bulk.clump.is_beyond)]
    return []


@dataclass
class _Branch:
    """A node of the dendrogram."""

    rows: list[int]
    clusters: list[list[int]] = field(default_factory=list)  # empty while the branch is all one


def find_clusters(points: Floats, *, step: float) -> list[list[int]]:
    """The rows at the heart of each cluster, largest first; none if there is just one.

    This is single linkage on the mutual reachability distance (Campello, Moulavi and Sander, 2013).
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
    """The narrowest gap that separates two clusters, in core distances.

    Density goes as core^-d, so along a line the same dip is a wider gap.
    """
    widths = principal_axes_about_mean(points).widths
    is_line = (widths > np.median(core) / 2).sum() < 2
    return constants.CLUSTER_DENSITY_DIP ** (1 if is_line else 1 / 2)


def _linkage(points: Floats, core: Floats) -> Floats:
    """Single linkage by mutual reachability distance, so that a thin trail of rows joins no clusters."""
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist

    distances = pdist(points)
    start = 0
    for row in range(len(points) - 1):
        to_later = distances[start : start + len(points) - row - 1]
        np.maximum(to_later, np.maximum(core[row], core[row + 1 :]), out=to_later)
        start += len(to_later)
    return linkage(distances.round(constants.DECIMALS), "single")
