"""A run's cost beside the alternatives and the bounds that apply to it."""

from typing import NamedTuple

import numpy as np

from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory import bounds
from depthviz.bandit.theory.fits import Line, fit_line, fit_power_law
from depthviz.bandit.theory.obstacles import theorem_obstacle
from depthviz.depths import DEPTHS
from depthviz.support.arrays import Floats, Mask


class Gaps(NamedTuple):
    """How far each point is from changing the answer, and the task's ε, both in units of reward."""

    each: Floats
    epsilon: float


class Total(NamedTuple):
    name: str
    cost: float
    kind: str  # run, method, bound (for this schedule), theorem (of the paper) or shape (an O(.) with constant 1)


def gaps_of(run: Run, depths: Floats) -> Gaps:
    task = run.task
    kind = DEPTHS[run.setup.kind]
    to_mean = kind(run.setup.points).to_mean if kind.rounding else np.asarray
    scores = to_mean(depths) * (1 if kind.rises else -1)
    top = depths.max()
    epsilon = float(np.ptp(to_mean(np.array([top, top + task.tolerance(top)]))))
    if (level := task.fixed_level(top)) is not None:
        level = max(level, depths.min() / 2)
        return Gaps(np.abs(to_mean(depths) - to_mean(np.array([level]))), epsilon)
    each = bounds.boundary_gaps(scores, np.array(task.cuts(run.n), dtype=np.int64))
    return Gaps(np.minimum(each, 1), epsilon)


def point_bounds(run: Run, gaps: Gaps) -> Floats:
    return bounds.point_cost_bounds(np.maximum(gaps.each, gaps.epsilon), run.setup.delta, run.exact_cost)


def theorems(run: Run, gaps: Gaps) -> list[Total]:
    if theorem_obstacle(run):
        return []
    given = (gaps.epsilon, run.setup.delta, run.exact_cost)
    if run.task.theorem == 2:
        return [Total("Theorem 2", float(point_bounds(run, gaps).sum()), "theorem")]
    meta = [
        Total("Theorem 3", bounds.meta_cost_bound(gaps.each, *given), "theorem"),
        Total("Corollary 3.1", bounds.meta_corollary_bound(gaps.each, *given), "theorem"),
    ]
    return meta if gaps.epsilon else [Total("Theorem 1", float(point_bounds(run, gaps).sum()), "theorem"), *meta]


def totals(run: Run, gaps: Gaps, schedule_bound: list[float]) -> list[Total]:
    kind = DEPTHS[run.setup.kind]
    n, d = run.setup.points.shape
    delta = run.setup.delta
    rows = [Total("This run", run.cost, "run")]
    for method in dict.fromkeys(kind.method_for(d, wanted) for wanted in ("sweep", "enumeration")):
        rows.append(Total(f"Every depth by {method}", n * kind.cost_of(n, d, method), "method"))
    if schedule_bound:
        rows.append(Total("Bound for this run", schedule_bound[-1], "bound"))
    rows += theorems(run, gaps)
    if kind.sampled and not kind.shared and run.setup.strategy == "elimination":
        median = run.task.theorem == 1
        shape = bounds.gap_cost_shape(np.maximum(gaps.each, gaps.epsilon), delta, run.exact_cost)
        rows.append(Total("Corollary 1.1, O(·)" if median else "Sum over gaps, O(·)", shape, "shape"))
        if median and (law := fit_power_law(gaps.each)):
            expected = bounds.power_law_cost_shape(n, d, law.slope, delta, run.exact_cost)
            rows.append(Total("Corollary 1.2, O(·)", expected, "shape"))
    return rows


def point_costs(run: Run) -> Floats:
    return run.pulls + run.exact * run.exact_cost


def ended_exact(run: Run) -> Mask:
    """Whether each point's last estimate is its exact depth. A shared exact step corrects none that left before it."""
    computed = [point for step in run.rounds if step.contest for point in step.contest.computed]
    return run.last("exact") | np.isin(np.arange(run.n), computed)


def fitted_points(run: Run, gaps: Gaps) -> Mask:
    return ~run.exact & (gaps.each > 1e-100)


def cost_fit(run: Run, gaps: Gaps) -> Line | None:
    """ln cost against ln gap^-2, over the points that sampling alone settled."""
    used = fitted_points(run, gaps)
    return fit_line(-2 * np.log(gaps.each[used]), np.log(np.maximum(run.pulls[used], 1)))
