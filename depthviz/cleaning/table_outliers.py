"""What the rule found, by the rows of the whole table, from 0."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from depthviz.cloud import Cloud
from depthviz.io.tables.whole_table import table_of
from depthviz.outliers.reasons import Explanation
from depthviz.outliers.result import Outliers, causes_of, explain_new, groups_of_new
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.parallel import Progress


@dataclass(frozen=True, eq=False)
class TableOutliers:
    cloud: Cloud  # as it was judged, with the edits in
    found: Outliers
    group: str = ""  # the column, if rows are judged within groups
    labels: Array | None = None  # each point's group
    is_fitted_here: bool = True  # False if the rule was fitted to another table
    _explained: dict[int, Explanation] = field(default_factory=dict, repr=False)  # by point

    @cached_property
    def outlyingness(self) -> Floats:
        """The score of each of the cloud's points."""
        return (
            self.found.outlyingness if self.is_fitted_here else self.found.score(self.cloud.points, groups=self.labels)
        )

    @cached_property
    def flagged_points(self) -> Ints:
        return np.flatnonzero(self.outlyingness > self.found.cutoff)

    @cached_property
    def flags(self) -> Ints:
        """The flagged rows, the most outlying first."""
        worst_first = np.argsort(-self.outlyingness[self.flagged_points], kind="stable")
        return self.cloud.rows[self.flagged_points[worst_first]] - 1

    @cached_property
    def scores(self) -> Floats:
        return self.by_row(self.outlyingness)

    def by_row(self, values: Floats) -> Floats:
        """Spread one value a point over the table's rows, with NaN for those that were not judged."""
        spread = np.full(len(table_of(self.cloud)), np.nan)
        spread[self.cloud.rows - 1] = values
        return spread

    def point_of(self, row: int) -> int | None:
        point = int(np.searchsorted(self.cloud.rows, row + 1))
        return point if point < len(self.cloud.rows) and self.cloud.rows[point] == row + 1 else None

    def labels_of(self, points: Ints) -> Array | None:
        return None if self.labels is None else self.labels[points]

    def explanations(self, points: Ints, progress: Progress | None = None) -> list[Explanation]:
        """Explain some flagged points, without explaining all the others."""
        fresh = np.array([point for point in points.tolist() if point not in self._explained], np.int64)
        if len(fresh):
            members = groups_of_new(self.found, len(fresh), self.labels_of(fresh))
            explained = explain_new(self.found, self.cloud.points[fresh], members, progress=progress)
            self._explained.update(zip(fresh.tolist(), explained, strict=True))
        return [self._explained[point] for point in points.tolist()]

    def explain(self, row: int) -> Explanation | None:
        """Why a row is flagged; None if it is not."""
        is_flagged = self.scores[row] > self.found.cutoff
        return self.explanations(np.array([self.point_of(row)]))[0] if is_flagged else None

    @cached_property
    def causes(self) -> list[str]:
        """The highest score of each flagged point, by name."""
        points = self.flagged_points
        members = groups_of_new(self.found, len(points), self.labels_of(points))
        return causes_of(self.found, self.cloud.points[points], members)
