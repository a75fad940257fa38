"""A table's rows, judged against all of them and against their own cluster."""

import numpy as np

from depthviz.outliers.auto import constants
from depthviz.outliers.auto.clusters import find_clusters
from depthviz.outliers.auto.columns import Column
from depthviz.outliers.auto.model import Model
from depthviz.outliers.auto.neighbours import Neighbours
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers


class Table:
    def __init__(self, sample: Floats, columns: list[Column], workers: Workers, *, reference_share: float) -> None:
        """`reference_share` of the sample's rows serve as neighbours."""
        self.pooled = Model(sample, columns, workers, reference_share=reference_share)
        self._by_cluster: dict[int, Model] = {}
        self._hearts: Neighbours | None = None
        clusters = _clusters_of(self.pooled)
        if not clusters:
            return
        self._hearts = Neighbours(self.pooled.complete[np.concatenate(clusters)], self.pooled.scatter)
        self._cluster_of_heart = np.repeat(np.arange(len(clusters)), [len(members) for members in clusters])
        nearest = self._cluster_of_heart[self._hearts.nearest(self.pooled.complete, workers)]
        for cluster in np.unique(nearest).tolist():
            rows = sample[nearest == cluster]
            own_columns = [Column.fit(values) for values in rows.T]
            if any(column.varies for column in own_columns):
                self._by_cluster[cluster] = Model(rows, own_columns, workers, reference_share=reference_share)

    @property
    def has_clusters(self) -> bool:
        return self._hearts is not None

    def clusters(self, standard: Floats, workers: Workers) -> Ints:
        if self._hearts is None:
            return np.zeros(len(standard), np.int64)
        return self._cluster_of_heart[self._hearts.nearest(self.pooled.transform(standard), workers)]

    def score(self, standard: Floats, workers: Workers, *, neighbours_only: bool) -> Floats:
        """The pooled score, drawn to within a margin of the cluster's own. A split that barely holds changes little."""
        scores = self.pooled.score(standard, workers, neighbours_only=neighbours_only)
        clusters = self.clusters(standard, workers)
        for cluster, model in self._by_cluster.items():
            members = clusters == cluster
            within_cluster = model.score(standard[members], workers, neighbours_only=neighbours_only)
            scores[members] = np.clip(
                scores[members], within_cluster / constants.CLUSTER_MARGIN, within_cluster * constants.CLUSTER_RELIEF
            )
        return scores


def _clusters_of(model: Model) -> list[list[int]]:
    """Transforming and whitening shrink the gap between two like clusters, but show a tight one beside a loose one."""
    if clusters := find_clusters(model.untransformed, step=model.steps.max()):
        return clusters
    steps = model.scatter.whiten(model.scatter.mean + np.diag(model.steps))
    return find_clusters(model.scatter.whiten(model.complete), step=np.linalg.norm(steps, axis=1).max())
