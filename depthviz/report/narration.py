"""A run in words, from its own numbers. The results are plain text, never markup."""

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.engine.records import Round, Run
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
from depthviz.io.cloud import Cloud
from depthviz.support.wording import coordinates, counted, listed, plural

_NOUNS = {
    "simplex": {1: "segment", 2: "triangle", 3: "tetrahedron", 4: "simplex"},
    "volume": {1: "segment", 2: "triangle", 3: "tetrahedron", 4: "simplex"},
    "hyperplane": {1: "cut", 2: "line", 3: "plane", 4: "hyperplane"},
    "kernel": dict.fromkeys((1, 2, 3, 4), "kernel"),
}


def shape_of(run: Run) -> str:
    return DEPTHS[run.setup.kind].shape if run.setup.kind in DEPTHS else "none"


def sample_noun(run: Run) -> str:
    return _NOUNS.get(shape_of(run), {}).get(min(run.setup.points.shape[1], 4), "sample")


def goal(run: Run) -> str:
    task, n = run.setup.task, run.n
    if isinstance(task, Deepest | Shallowest):
        return f"looks for the {task.k:,} {type(task).__name__.lower()} of {n:,} points"
    if isinstance(task, Ranking):
        return f"sorts {n:,} points into {counted(len(task.sizes), 'group')} by depth"
    if isinstance(task, Threshold):
        return f"finds which of {n:,} points are {_level(task)}"
    if isinstance(task, LStatistic):
        return f"estimates a weighted sum of {n:,} sorted depths"
    return (
        f"looks for the deepest (most central) of {n:,} points" if isinstance(task, Median) else f"sifts {n:,} points"
    )


def _level(task: Threshold) -> str:
    return (
        f"at least {100 * task.level:g}% as deep as the median" if task.relative else f"of depth {task.level:g} or more"
    )


def introduction(run: Run) -> str:
    nouns = plural(sample_noun(run))
    how = {
        "simplex": f"the more random {nouns} hold a point, the deeper it is",
        "hyperplane": f"a deep point is on the fuller side of most random {nouns}",
        "volume": f"a deep point spans small {nouns} with random others",
        "kernel": "a deep point is near the centres of many random kernels",
    }.get(shape_of(run))
    return f"A bandit {goal(run)}: {how}." if how else f"This run {goal(run)}, by {run.setup.kind} depth."


def narrate(run: Run, cloud: Cloud, step: Round) -> str:
    total = f"of {len(run.rounds)}" if run.finished else "(more to come)"
    if not step.exact:
        work = f"{counted(step.pulls, sample_noun(run))} so far."
    elif step.number == 1:
        why = "this depth cannot be sampled" if shape_of(run) == "none" else "sampling would cost more"
        work = f"{why}, so all {len(step.active):,} depths are computed exactly."
    else:
        work = f"more samples would cost too much, so the last {len(step.active):,} get their exact depths."
    if run.finished and step is run.rounds[-1]:
        return f"Round {step.number} {total}: {work} {answer(run, cloud)}"
    return f"Round {step.number} {total}: {work} {_movement(run, step)}"


def _movement(run: Run, step: Round) -> str:
    task, accepted, rejected = run.setup.task, len(step.accepted), len(step.rejected)
    left = len(step.active) - accepted - rejected
    so_far = f" The sum lies between {step.value[0]:.3g} and {step.value[1]:.3g}." if step.value else ""
    if left == len(step.active):
        return f"The intervals are too wide to settle anyone, so {left:,} remain.{so_far}"
    if isinstance(task, Ranking):
        moved = f"{counted(accepted + rejected, 'point')} placed in a group"
    elif isinstance(task, Median | LStatistic):
        moved = f"{counted(rejected, 'point')} dropped" + (" as having no weight" if step.value else "")
    else:
        side = "deep" if isinstance(task, Shallowest) else "shallow"
        moved = f"{counted(accepted, 'point')} accepted, {rejected:,} rejected as too {side}"
    return f"{moved}, {left:,} {'remains' if left == 1 else 'remain'}.{so_far}"


def answer(run: Run, cloud: Cloud) -> str:
    task, chosen = run.setup.task, run.selected
    rows = ("row " if len(chosen) == 1 else "rows ") + listed(cloud.rows[chosen].tolist(), 6)
    if isinstance(task, Median):
        return _median_answer(run, cloud, rows)
    if isinstance(task, LStatistic):
        low, high = run.rounds[-1].value or (0, 0)
        return f"The weighted sum is {(low + high) / 2:.4g}" + (f" ± {(high - low) / 2:.2g}." if high > low else ".")
    if isinstance(task, Ranking):
        sizes = (
            "All points are sorted"
            if max(task.sizes) == 1
            else f"The groups hold {listed([f'{s:,}' for s in task.sizes], 4)} points"
        )
        text = f"{sizes}, deepest first, starting with {rows}"
    elif isinstance(task, Threshold):
        text = f"{counted(len(chosen), 'point')} {'is' if len(chosen) == 1 else 'are'} {_level(task)}"
        text += f": {rows}" if len(chosen) else ""
    elif isinstance(task, Deepest | Shallowest):
        text = f"The {task.k:,} {type(task).__name__.lower()}: {rows}"
    else:
        text = f"{counted(len(chosen), 'point')} accepted"
    if getattr(task, "epsilon", 0) and not run.rounds[-1].exact:
        text += f", to within ε = {task.epsilon:g}"
    if isinstance(task, Deepest):
        text += f". Their mean, the trimmed mean, is {coordinates(run.location)}"
    return f"{text}.{_ties(run)}"


def _median_answer(run: Run, cloud: Cloud, rows: str) -> str:
    task, last, first = run.setup.task, run.rounds[-1], int(run.selected[0])
    depth = last.estimate[np.searchsorted(last.active, first)]
    if len(run.selected) > 1:
        return (
            f"{len(run.selected):,} points tie at depth {depth:.4g}: {rows}. The median is their mean, "
            f"{coordinates(run.location)}."
        )
    if last.exact:
        return f"The median is {cloud.describe(first)}, with depth {depth:.4g}."
    if task.epsilon:
        within = f"{100 * task.epsilon:g}%" if task.relative else f"ε = {task.epsilon:g}"
        return (
            f"The answer is {cloud.describe(first)}: its depth, about {depth:.3g}, is within {within} of the greatest."
        )
    return f"The median is {cloud.describe(first)}, the last one left, with depth about {depth:.3g}."


def _ties(run: Run) -> str:
    if len(run.ties) > 1:
        return (
            f" {len(run.ties):,} ties of {sum(tie.size for tie in run.ties):,} points in all cross boundaries; "
            "earlier rows go first."
        )
    if not run.ties:
        return ""
    (size, depth), (n, d) = run.ties[0], run.setup.points.shape
    floor = {"simplicial": (d + 1) / n, "halfspace": 1 / n}.get(run.setup.kind)
    why = " (all corners of the hull do)" if depth == floor else ""
    return f" {size:,} points tie across the boundary at depth {depth:.3g}{why}; earlier rows go first."


def why_ties(rank: int, n: int, d: int) -> str:
    """For a cloud so degenerate that many depths must tie."""
    if rank == 0:
        return "All points are the same, so they all have the same depth and all tie."
    if rank < d:
        flat = {1: "one line", 2: "one plane"}.get(rank, f"a flat of {rank} dimensions")
        return (
            f"All points lie on {flat}, so every simplex is flat: only the order within it counts, "
            "and points in mirrored places tie."
        )
    return "With this few points there is one simplex, and all its corners tie." if n == d + 1 else ""
