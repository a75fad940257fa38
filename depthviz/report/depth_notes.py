"""What to say beside depths and medians that could mislead."""

import numpy as np

from depthviz.api import depth
from depthviz.bandit.engine.records import Run
from depthviz.cloud import Cloud
from depthviz.depths import DEPTHS, depth_name
from depthviz.depths.costs.timing import exact_seconds
from depthviz.depths.geometry.distances.outlyingness import Outlyingness
from depthviz.outliers.codes import codes_warnings
from depthviz.outliers.projection import log_cutoff
from depthviz.outliers.rule import STRICTNESS
from depthviz.planning.table_depths import Depths
from depthviz.planning.wide_tables import Plan, simplicial_depths_tie
from depthviz.summaries.centres import deepest_row
from depthviz.summaries.dependence import dependence_warning
from depthviz.support.arrays import Floats
from depthviz.support.notes import Note
from depthviz.support.parallel import Workers
from depthviz.support.wording import coordinates, percent

_MOST_ROWS = 2000  # enough to tell whether a point is central
_DIRECTIONS = 100  # likewise
_SECONDS = 1.5  # of forecast work, for the median that is offered in its place
_CENTRAL_SHARE = 0.1  # a point is central if no more than this share of the rows is less outlying
_WIDE_ADVICE = "Choose two or three columns, or projection, spatial or Mahalanobis depth."


def about_depths(depths: Depths, kind: str) -> str:
    title = DEPTHS[kind].title.split()[0]
    if depths.error:
        note = f"{title} depths are sampled: with 99% confidence every one is within ±{depths.error:.2g}."
    else:
        note = f"{title} depths are {'exact' if DEPTHS[kind].is_exact else 'approximate'}."
    if depths.unheld <= 0.5:
        return note
    ranks = " No ranks are given." if depths.ranks is None else ""
    return f"{note} {_unheld(depths)}{ranks}"


def _unheld(depths: Depths) -> str:
    if depths.samples:
        return (
            f"None of {depths.samples:,} sampled simplices on other rows held {depths.unheld:.0%} of the rows, "
            "so these samples cannot tell them apart."
        )
    return (
        f"{depths.unheld:.0%} of the rows are vertices of the hull, which no simplex on other rows holds, "
        "so simplicial depth cannot tell them apart."
    )


def wide_table_warning(depths: Depths) -> str:
    """A warning if most rows lie in no simplex, and that is not for want of samples. Otherwise it is empty."""
    if depths.unheld <= 0.5 or 0 < depths.samples < len(depths.values):
        return ""
    return Note(f"{_unheld(depths)} {_WIDE_ADVICE}", columns="", kind="")


def plan_notes(plan: Plan, columns: int, *, asked: str = "simplicial") -> list[str]:
    notes: list[str] = []
    if plan.why_replaced:
        why = "cannot tell these rows apart" if plan.why_replaced == "ties" else "would take too long"
        used = depth_name(plan.kind)
        text = f"In {columns} columns {depth_name(asked)} {why}, so {used} is used; you can choose another."
        notes.append(Note(text, kind=""))
    if plan.tolerance:
        share, epsilon = plan.tolerance
        estimate = f", an estimated {percent(share)} of the greatest depth" if share >= 0.001 else ""
        within = f"ε = {epsilon:g}{estimate}"
        text = f"Exact depths would take too long, so the answer is to within {within}; you can set another ε."
        notes.append(Note(text, epsilon=""))
    return notes


def median_warning(run: Run, cloud: Cloud) -> str:
    """A warning if repeats or an outlier made a point the median that is not central. Otherwise it is empty."""
    points = run.setup.points
    if run.task.name != "median" or not run.finished or run.setup.kind not in ("simplicial", "burr"):
        return ""
    answer = points[run.selected[0]]
    if (points[run.selected] != answer).any():
        return ""
    n = len(points)
    copies = int((points == answer).all(axis=1).sum())
    sample = points[:: -(-n // _MOST_ROWS)]
    low, high = np.quantile(sample, [0.25, 0.75], axis=0)
    if copies > n / 2 or (copies == 1 and ((low <= answer) & (answer <= high)).all()):
        return ""  # plainly central; the test below costs more than a small run
    fitted = Outlyingness(sample, 0, Workers(), directions=_DIRECTIONS)
    others = fitted.of_fitted_rows(Workers())
    of_answer = fitted.of(answer[None], Workers())[0]
    if copies > 1 and (others < of_answer).mean() > _CENTRAL_SHARE:
        cause = f"This point is deepest only through its repeats: {copies:,} rows share it."
    elif copies == 1 and of_answer > log_cutoff(others, STRICTNESS):
        cause = "This point is an outlier, and is deepest only because others near it hold it."
    else:
        return ""
    return f"{cause} It is not central. {_other_median(cloud, sample, others)}"


def _other_median(cloud: Cloud, sample: Floats, outlyingness: Floats) -> str:
    n, d = sample.shape
    affordable = int(_SECONDS / exact_seconds("halfspace", n, d))
    if affordable < 5:
        centre = coordinates(sample[outlyingness.argmin()])
        return f"In {d} columns the halfspace median is out of reach; by projection depth the median is about {centre}."
    candidates = sample[np.argsort(outlyingness, kind="stable")[:affordable]]
    depths = depth(sample, "halfspace", candidates)
    about = "" if len(candidates) == len(cloud.points) else "about "
    return f"The halfspace median is {about}{coordinates(deepest_row(candidates, depths))}."


def would_all_tie(points: Floats) -> str:
    """A warning if simplicial depths past 3D would take long, and a pilot shows that they would say nothing."""
    if points.shape[1] <= 3 or not simplicial_depths_tie(points):
        return ""
    return f"In {points.shape[1]} columns, a pilot sample shows that nearly all simplicial depths would tie."


def data_warnings(as_written: Cloud, measured: Cloud) -> list[str]:
    """What in a table would make its depths mislead. `measured` is the same cloud after any logs."""
    complete = measured.part(measured.complete) if measured.has_missing else measured
    return list(filter(None, [*codes_warnings(as_written), dependence_warning(complete) if len(complete.rows) else ""]))
