"""The depths of a table's rows, by a depth that can tell them apart, and within a few seconds."""

from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.tasks import Median
from depthviz.depths import DEPTHS
from depthviz.depths.costs.timing import exact_seconds
from depthviz.depths.geometry.subsets import sample_rows
from depthviz.outliers.finding import find_outliers
from depthviz.planning.table_depths import EXACT_SECONDS, Depths, table_depths
from depthviz.planning.wide_tables import Plan, plan_run, stand_in
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers

MOST_ROWS = 20_000  # their exact depths in 2D take a few seconds, and more would hardly change a picture
_FEWEST_ROWS = 100  # a sample that is smaller than this says too little
_SHRINKING = 0.8  # of a sample that would take too long; a judgement, which costs at most a fifth of the rows
_MOST_ERROR = 0.5  # of the range of estimated depths; with more, the deepest and the shallowest could be one
MOST_TIED = 0.5  # if more of the rows tie for shallowest, there is no deeper half


class RowDepths(NamedTuple):
    plan: Plan  # which depth it is, and why
    rows: Ints  # all of them, or a seeded sample
    depths: Depths

    @property
    def kind(self) -> str:
        return self.plan.kind

    @property
    def values(self) -> Floats:
        return self.depths.values

    @property
    def has_deeper_half(self) -> bool:
        is_shallowest = self.values == self.values.min()
        return max(self.depths.unheld, is_shallowest.mean()) <= MOST_TIED


def row_depths(points: Floats, kind: str, workers: Workers) -> RowDepths:
    """The rows' depths. Past 3D another depth stands in where this one ties or takes too long, as in the commands."""
    if points.shape[1] <= 3:
        return measured(points, Plan(kind), workers)
    sample = points[affordable_rows(points, kind)]
    plan = Plan(kind)
    if kind == "simplicial":
        plan = plan_run(sample, Median(), kind=None, method="sweep", wants_tolerance=True)._replace(tolerance=None)
    elif not DEPTHS[kind].sampled and DEPTHS[kind](sample).why_out_of_reach(len(sample)):
        plan = Plan(stand_in(sample), why_replaced="cost")
    found = measured(points, plan, workers)
    if found.depths.error > _MOST_ERROR * np.ptp(found.values):
        return measured(points, Plan(stand_in(sample), why_replaced="cost"), workers)
    if found.kind == "simplicial" and not found.has_deeper_half:
        return measured(points, Plan(stand_in(sample), why_replaced="ties"), workers)
    return found


def far_rows(rows: Floats, workers: Workers) -> Ints:
    """The flagged rows that lie beyond all the others in some column."""
    flagged = find_outliers(rows, progress=workers.report).flagged
    others = np.delete(rows, flagged, axis=0)
    low, high = others.min(axis=0, initial=np.inf), others.max(axis=0, initial=-np.inf)
    return flagged[((rows[flagged] < low) | (rows[flagged] > high)).any(axis=1)]


def deep_outliers(points: Floats, found: RowDepths, workers: Workers) -> tuple[int, int]:
    """How many of the far rows are in the deeper half, and how many there are.

    Depth counts rows and ignores distance, so the rows of a far clump can make one another deep.
    """
    far = far_rows(points[found.rows], workers)
    is_deep = (found.values >= np.median(found.values)) & (found.values > found.values.min())
    return int(is_deep[far].sum()), len(far)


def measured(points: Floats, plan: Plan, workers: Workers) -> RowDepths:
    rows = affordable_rows(points, plan.kind)
    return RowDepths(plan, rows, table_depths(points[rows], workers, kind=plan.kind))


def affordable_rows(points: Floats, kind: str) -> Ints:
    """A depth that cannot be sampled is given fewer rows instead."""
    n, d = points.shape
    size = min(n, MOST_ROWS) if DEPTHS[kind].sampled else affordable_size(kind, min(n, MOST_ROWS), d)
    return np.arange(n) if size == n else np.sort(sample_rows(n, size, 0))


def affordable_size(kind: str, size: int, d: int, *, queries: int | None = None) -> int:
    """The most rows, up to `size`, among which the exact depths of the queries, or of those rows, fit the budget."""
    while size > _FEWEST_ROWS and (queries or size) * exact_seconds(kind, size, d) > EXACT_SECONDS:
        size = max(int(_SHRINKING * size), _FEWEST_ROWS)
    return size


def other_stand_in(points: Floats, workers: Workers, *, besides: RowDepths) -> RowDepths:
    """The depths by a second stand-in, where two depths side by side would otherwise be the same one."""
    kind = "mahalanobis" if besides.kind == "spatial" else "spatial"
    return measured(points, Plan(kind, why_replaced=besides.plan.why_replaced), workers)
