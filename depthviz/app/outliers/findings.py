"""What the rule found, by the rows of the whole table."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depthviz.cloud import Cloud
from depthviz.io.tables.whole_table import table_of
from depthviz.outliers.reasons import Explanation
from depthviz.outliers.result import Outliers, explain_rows, worst_first
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report.flags import Gathering, gathering
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress


@dataclass(frozen=True, eq=False)
class Findings:
    cloud: Cloud  # as it was judged, with the edits in
    found: Outliers
    group: str = ""  # the column, if rows are judged within groups

    def by_row(self, values: Floats) -> Floats:
        """NaN for the rows that were not judged."""
        spread = np.full(len(table_of(self.cloud)), np.nan)
        spread[self.cloud.rows - 1] = values
        return spread

    def point_of(self, row: int) -> int | None:
        point = int(np.searchsorted(self.cloud.rows, row + 1))
        return point if point < len(self.cloud.rows) and self.cloud.rows[point] == row + 1 else None

    @cached_property
    def scores(self) -> Floats:
        return self.by_row(self.found.outlyingness)

    @cached_property
    def flagged_points(self) -> Ints:
        return worst_first(self.found, self.found.flagged)

    @cached_property
    def flags(self) -> Ints:
        """The most outlying first."""
        return self.cloud.rows[self.flagged_points] - 1

    @cached_property
    def ordinary_sample(self) -> Ints:
        """Of the cloud's points. It serves to choose a view, and never to draw one."""
        return np.setdiff1d(rows_to_draw(len(self.cloud.rows)), self.flagged_points)

    def explain(self, row: int) -> Explanation | None:
        if not self.scores[row] > self.found.cutoff:
            return None
        if row not in self._explained:
            self._explained[row] = explain_rows(self.found, np.array([self.point_of(row)]))[0]
        return self._explained[row]

    @cached_property
    def _explained(self) -> dict[int, Explanation]:
        return {}


class Kind(NamedTuple):
    """Flags with the same suspect column and cause."""

    column: str  # empty if no one cell is to blame
    cause: str
    rows: Ints


class Overview(NamedTuple):
    kinds: list[Kind]
    gathering: Gathering | None


def overview(findings: Findings, progress: Progress | None = None) -> Overview:
    """Slow where there are many flags, since each must be explained."""
    found = findings.found
    rows = findings.cloud.rows[found.flagged] - 1
    suspects = [explanation.suspect for explanation in explain_rows(found, found.flagged, progress=progress)]
    members = defaultdict(list)
    for row, suspect, cause in zip(rows.tolist(), suspects, found.causes, strict=True):
        members[suspect.column if suspect else "", cause].append(row)
    kinds = [Kind(column, cause, np.array(own)) for (column, cause), own in members.items()]
    kinds.sort(key=lambda kind: -findings.scores[kind.rows].max())
    return Overview(kinds, None if findings.group else gathering(findings.cloud, found.flagged))
