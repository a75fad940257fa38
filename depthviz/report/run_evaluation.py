"""What each comparison shows, in one sentence of plain text computed from the run."""

from collections.abc import Sequence

import numpy as np

from depthviz.bandit.engine.protocols import Decision
from depthviz.bandit.engine.records import Run
from depthviz.bandit.engine.schedules import is_guaranteed
from depthviz.bandit.theory import comparison
from depthviz.bandit.theory.comparison import Gaps, Total
from depthviz.bandit.theory.fits import Line, rate_interval
from depthviz.bandit.theory.verdict import Verdict
from depthviz.cloud import Cloud
from depthviz.depths.simplicial import FEWEST_TO_BOUND
from depthviz.experiments.race import Race
from depthviz.experiments.variants import Comparison
from depthviz.report.theory_words import power_law_regime, why_no_schedule_bound, why_no_theorem
from depthviz.support.arrays import Floats, Ints
from depthviz.support.wording import counted, percent


def verdict(run: Run, cloud: Cloud, depths: Floats, found: Verdict) -> str:
    exact = run.task.decide_exactly(depths)
    within = " to within ε" if run.task.epsilon else ""
    if run.value is not None and exact.value:
        answers = f"the run gave {run.value:.4g}, and exact depths give {exact.value[0]:.4g}"
    else:
        ours, truth = (cloud.name_rows(indices, most=5) for indices in (run.selected, np.flatnonzero(exact.accept)))
        same = np.array_equal(run.selected, np.flatnonzero(exact.accept))
        answers = f"the run chose {ours}, and exact depths choose {'the same' if same else truth}"
        answers += " as the deepest group" if run.groups else ""
        answers += "" if found.right else _differences(run, cloud, exact)
        if found.right and not same and not run.task.epsilon:
            answers += ", which tie: the champion promises a deepest point, not all of them"
    misses = f"{found.misses:,} of its {found.intervals:,} intervals missed the true depth."
    judged = f"Right{within}" if found.right else "Wrong"
    return f"{judged}: {answers}. {misses if found.intervals else 'It drew no samples.'}"


def _differences(run: Run, cloud: Cloud, exact: Decision) -> str:
    """The rows on which a wrong answer differs from the exact one."""

    def named(indices: Ints) -> str:
        return cloud.name_rows(indices, most=5)

    if run.groups:
        return f". In another group than by exact depths: {named(np.flatnonzero(run.group != exact.group))}"
    truth = np.flatnonzero(exact.accept)
    kinds = {"Wrongly chosen": np.setdiff1d(run.selected, truth), "Wrongly left out": np.setdiff1d(truth, run.selected)}
    return "".join(f". {words}: {named(indices)}" for words, indices in kinds.items() if len(indices))


def estimates(run: Run, depths: Floats) -> str:
    sampled = ~comparison.ended_exact(run)
    if not sampled.any():
        return "Every point ended with its exact depth, so all lie on the diagonal."
    errors = np.abs(run.last("estimate") - depths)[sampled]
    may_use_bounds = run.setup.strategy == "champion" and run.n >= FEWEST_TO_BOUND
    return (
        f"A point on the diagonal has no error. Samples {'and bounds' if may_use_bounds else 'alone'} settled "
        f"{sampled.sum():,} of the {run.n:,} points, with a typical error of {np.median(errors):.2g}."
    )


def costs_of(run: Run) -> str:
    costs = np.sort(comparison.point_costs(run))[::-1]
    if costs[0] == costs[-1]:
        return f"Every point cost the same, {counted(round(costs[0]), 'test')}."
    dearest = -(-run.n // 10)
    return (
        f"The dearest {'point' if dearest == 1 else f'{dearest:,} points'} took "
        f"{costs[:dearest].sum() / costs.sum():.0%} of the cost."
    )


def cost_against_gaps(gaps: Gaps, fit: Line | None) -> str:
    ties = int((gaps.each <= 1e-100).sum())
    tied = f"; a gap of zero cannot be drawn here, which leaves out {counted(ties, 'point')}" if ties else ""
    if fit is None:
        return f"Too few points with different gaps were settled by samples to fit a line{tied}."
    return (
        f"The smaller a point's gap Δ (how far its depth is from changing the answer), the more it costs: "
        f"the fit has slope {fit.slope:.2f} and R² = {fit.r2:.2f}{tied}."
    )


def cost(run: Run) -> str:
    if run.rounds[0].exact:
        return f"It drew no samples, and computed every depth by {run.setup.exact_method}, which is the full cost."
    return (
        f"It cost {percent(run.cost / run.every_depth_cost)} of computing every depth by {run.setup.exact_method}: "
        f"{run.cost:,.0f} tests, each of one point against one sample."
    )


def allowance(run: Run, rows: Sequence[Total]) -> str:
    shares = {row.kind: percent(row.cost / run.every_depth_cost) for row in reversed(rows)}
    for_schedule = why_no_schedule_bound(run)
    if not for_schedule:
        for_schedule = f"With probability {1 - run.setup.delta:.6g}, this schedule costs at most {shares['bound']}."
    if "theorem" not in shares:
        return f"{for_schedule} {why_no_theorem(run)}"
    if run.setup.schedule == "paper" and run.setup.switch == 1 and run.setup.strategy == "elimination":
        return f"{for_schedule} This is the paper's own schedule, so its theorems hold for this run."
    return f"{for_schedule} The paper's theorems are proved for its own schedule and switch, and not for this run."


def race(result: Race) -> str:
    uniform, elimination, champion = (percent(lane.costs[-1] / result.every_depth_cost) for lane in result.lanes)
    return (
        f"As a share of computing every depth, elimination costs {elimination} and our champion {champion}. "
        f"Uniform, then exact costs {uniform}: it samples for every point, stops at the round that is best in "
        f"hindsight, and computes those left exactly. All take the {result.schedule} schedule's steps and the same "
        "exact method. Only the champion has duels, intervals of its own and, on large 2D clouds, an upper bound."
    )


def times(run: Run, *, exact_seconds: float, run_seconds: float | None) -> str:
    """The measured times, and a reason why they differ from the counted cost, where the run has one."""
    measured = f"On this server all exact depths took {exact_seconds:.2g} s"
    if run_seconds is None:
        return f"{measured}."
    measured += f", and the run took {run_seconds:.2g} s."
    if run.setup.exact_method == "enumeration":
        return (
            f"{measured} The run's cost is counted against enumeration, but these depths were found the quickest way."
        )
    return f"{measured} It drew no samples, so it did the same work." if run.rounds[0].exact else measured


def gap_law(gaps: Gaps, law: Line | None) -> str:
    if law is None:
        why = "All gaps are zero, since every depth ties" if not gaps.each.any() else "There are too few different gaps"
        return f"{why}, so no power law can be fitted."
    return (
        f"The gaps fit F(Δ) ∝ Δ^α with α = {law.slope:.2f} (R² = {law.r2:.2f}): "
        f"Corollary 1.2's case {power_law_regime(law.slope)}."
    )


def error_rates(table: Comparison, delta: float, *, strategy: str) -> str:
    parts = []
    for name, trials in table.items():
        wrong, runs = trials.wrong_runs, len(trials.costs)
        parts.append(f"{name} {wrong} of {runs} (rate at most {rate_interval(wrong, runs)[1]:.1%})")
    caveat = "" if is_guaranteed("experiment", strategy) else " The schedule experiment carries no guarantee."
    return f"Wrong answers against δ = {delta:g}: {'; '.join(parts)}.{caveat}"


def cost_spread(table: Comparison) -> str:
    parts = [f"{name} {percent(trials.costs.min())} to {percent(trials.costs.max())}" for name, trials in table.items()]
    return f"As a share of computing every depth exactly, the runs cost: {'; '.join(parts)}."
