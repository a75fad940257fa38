"""What to say beside depths and medians that could mislead."""

import numpy as np

from depthviz.api import depth
from depthviz.depths import DEPTHS
from depthviz.depths.timing import exact_seconds
from depthviz.engine.records import Run
from depthviz.geometry.outlyingness import Outlyingness
from depthviz.geometry.subsets import sample_rows
from depthviz.io.cloud import Cloud
from depthviz.outliers.projection import log_cutoff
from depthviz.outliers.rule import STRICTNESS
from depthviz.outliers.table_depths import Depths
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Work
from depthviz.support.wording import coordinates

_MOST_ROWS = 2000  # enough to tell whether a point is central
_SECONDS = 1.5
_WIDE_ADVICE = "Choose two or three columns with --columns, or use --kind projection, spatial or mahalanobis."


def about_depths(depths: Depths, kind: str) -> str:
    title = DEPTHS[kind].title.split()[0]
    note = f"{title} depths are exact."
    if depths.error:
        note = f"{title} depths are sampled: with 99% confidence every one is within ±{depths.error:.2g}."
    if depths.outermost <= 0.5:
        return note
    ranks = ", and no ranks are given" if depths.ranks is None else ""
    return f"{note} {cannot_tell(depths.outermost, ranks)}"


def cannot_tell(share: float, more: str = "") -> str:
    return (
        f"{share:.0%} of the rows are at or near a vertex of the hull, so simplicial depth cannot tell them "
        f"apart{more}. {_WIDE_ADVICE}"
    )


def median_warning(run: Run, cloud: Cloud) -> str:
    """Empty unless repeats or an outlier made a point the median that is not central."""
    points, kind = run.setup.points, run.setup.kind
    if run.task.name != "median" or not run.finished or kind not in ("simplicial", "burr"):
        return ""
    answer = points[run.selected[0]]
    if (points[run.selected] != answer).any():
        return ""
    n, copies = len(points), int((points == answer).all(axis=1).sum())
    sample = points if n <= _MOST_ROWS else points[sample_rows(n, _MOST_ROWS, 0)]
    low, high = np.quantile(sample, [0.25, 0.75], axis=0)
    if copies == 1 and ((low <= answer) & (answer <= high)).all():
        return ""  # plainly central; the test below costs more than most runs
    fitted = Outlyingness(sample, 0, Work())
    others, own = fitted.of_own_rows(Work()), fitted.of(answer[None], Work())[0]
    if 1 < copies <= n / 2 and (others < own).mean() > 0.1:
        cause = f"This point is deepest only through its repeats: {copies:,} rows share it."
    elif copies == 1 and own > log_cutoff(others, STRICTNESS):
        cause = "This point is an outlier, and is deepest only because others near it hold it."
    else:
        return ""
    return f"{cause} It is not central. {_other_median(cloud, sample, others)}"


def _other_median(cloud: Cloud, sample: Floats, outlyingness: Floats) -> str:
    n, d = sample.shape
    affordable = int(_SECONDS / exact_seconds("halfspace", n, d))
    if affordable < 5:
        centre = coordinates(sample[outlyingness.argmin()])
        return f"In {d} columns the halfspace median is out of reach; by --kind projection the median is {centre}."
    candidates = sample[np.argsort(outlyingness, kind="stable")[:affordable]]
    depths = depth(sample, "halfspace", candidates)
    about = "" if len(candidates) == len(cloud.points) else "about "
    return f"The halfspace median is {about}{coordinates(candidates[depths == depths.max()].mean(axis=0))}."
