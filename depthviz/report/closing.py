"""The last word on a run: whether it was right, and what it cost."""

from depthviz.bandit.engine.records import Run
from depthviz.report.narration import is_exact
from depthviz.report.theory_words import why_no_schedule_bound
from depthviz.support.wording import percent


def checked(run: Run, *, right: bool) -> str:
    finding = "the answer is right" if right else "the answer is wrong"
    if right and run.task.epsilon:
        finding += " to within ε"
    return f"Checked against all {run.n:,} {'exact' if is_exact(run) else 'approximate'} depths: {finding}."


def unchecked(run: Run) -> str:
    if not is_exact(run):
        return "Not checked: this depth is approximate."
    if not run.setup.is_guaranteed:
        return "Not checked, and this schedule carries no guarantee."
    return f"Not checked: wrong with chance at most {run.setup.delta:g}."


def cost(run: Run, bound: list[float], *, is_estimate: bool) -> str:
    """What the run cost, in words. `bound` is that of the run's schedule, by round; empty if there is none."""
    spent = f"It cost {percent(run.cost / run.every_depth_cost)} of computing every depth"
    if not bound:
        return f"{spent}. {why_no_schedule_bound(run)}"
    most = percent(bound[-1] / run.every_depth_cost)
    if is_estimate:
        return f"{spent}; theory allows an estimated {most}."
    return f"{spent}; theory allows {most}."
