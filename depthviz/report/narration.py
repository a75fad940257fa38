"""A run in words, from its own numbers. The results are plain text, never markup."""

import numpy as np

from depthviz.depths import DEPTHS
from depthviz.engine.records import Round, Run
from depthviz.io.cloud import Cloud
from depthviz.report.task_words import words_for
from depthviz.support.arrays import Ints
from depthviz.support.wording import counted, plural

_NOUNS = {
    "simplex": {1: "segment", 2: "triangle", 3: "tetrahedron", 4: "simplex"},
    "volume": {1: "segment", 2: "triangle", 3: "tetrahedron", 4: "simplex"},
    "hyperplane": {1: "cut", 2: "line", 3: "plane", 4: "hyperplane"},
    "kernel": dict.fromkeys((1, 2, 3, 4), "kernel"),
    "pair": dict.fromkeys((1, 2, 3, 4), "pair"),
}


def shape_of(run: Run) -> str:
    return DEPTHS[run.setup.kind].shape if run.setup.kind in DEPTHS else "none"


def sample_noun(run: Run) -> str:
    return _NOUNS.get(shape_of(run), {}).get(min(run.setup.points.shape[1], 4), "sample")


def introduction(run: Run) -> str:
    nouns, goal = plural(sample_noun(run)), words_for(run).goal()
    how = {
        "simplex": f"the more random {nouns} hold a point, the deeper it is",
        "hyperplane": f"a deep point is on the fuller side of most random {nouns}",
        "volume": f"a deep point spans small {nouns} with random others",
        "pair": "from a deep point, the two ends of a random pair lie in opposite directions as often as not",
        "kernel": "a deep point is near the centres of many random kernels",
    }.get(shape_of(run))
    return f"A bandit {goal}: {how}." if how else f"This run {goal}, by {run.setup.kind} depth."


def narrate(run: Run, cloud: Cloud, step: Round) -> str:
    total = _total(run)
    if not step.exact:
        work = f"{counted(step.pulls, sample_noun(run))} so far."
    elif step.number == 1:
        why = "this depth cannot be sampled" if shape_of(run) == "none" else "sampling would cost more"
        work = f"{why}, so all {len(step.active):,} depths are computed exactly."
    else:
        work = f"more samples would cost too much, so the last {len(step.active):,} get their exact depths."
    if run.finished and step is run.rounds[-1]:
        return f"Round {step.number} {total}: {work}{_duels(step)} {answer(run, cloud)}"
    return f"Round {step.number} {total}: {work} {_movement(run, step)}{_duels(step)}{_crowning(run, cloud, step)}"


def _total(run: Run) -> str:
    return f"of {len(run.rounds)}" if run.finished else "(more to come)"


def throw(run: Run, step: Round, index: int, hits: int) -> str:
    """What one of a round's samples did for the points in play."""
    noun, some = sample_noun(run), f"{hits:,} of the {len(step.active):,} points in play"
    effect = {
        "simplex": f"A random {noun} holds {some}, and each of them scores a hit.",
        "hyperplane": f"A random {noun} has {some} on its fuller side, and each of them scores a hit.",
        "volume": f"Each point spans a {noun} with these corners, and a small one scores well: {some} beat the mean.",
        "kernel": f"A kernel on a random point scores most near its centre: {some} beat the mean.",
        "pair": f"A point scores well if it lies between a random pair: {some} beat the mean.",
    }[shape_of(run)]
    return f"Round {step.number} {_total(run)}, throw {index + 1}. {effect}"


def champions_of(step: Round) -> Ints:
    """Those computed exactly; while exact depths are too dear, the leader that the duels were against."""
    if step.contest is None:
        return step.active[:0]
    exact = step.contest.champions[np.isin(step.contest.champions, step.active)]
    return exact if len(exact) else step.active[step.active == step.contest.opponent]


def _duels(step: Round) -> str:
    """A duel can drop a point whose interval still reaches the line, so it is worth a word."""
    lost = len(np.intersect1d(step.contest.beaten, step.rejected)) if step.contest else 0
    return f" {lost:,} lost {'its duel' if lost == 1 else 'their duels'}." if lost else ""


def _crowning(run: Run, cloud: Cloud, step: Round) -> str:
    new = np.setdiff1d(champions_of(step), champions_of(run.rounds[step.number - 2]) if step.number > 1 else [])
    if step.contest is None or len(new) != 1:
        return f" {len(new):,} points become champions, by their exact depths." if len(new) else ""
    how = "its exact depth" if new[0] in step.contest.champions else "its estimate"
    return f" The new champion, by {how}, is {cloud.describe(int(new[0]))}."


def _movement(run: Run, step: Round) -> str:
    left = len(step.active) - len(step.accepted) - len(step.rejected)
    so_far = f" The sum lies between {step.value[0]:.3g} and {step.value[1]:.3g}." if step.value else ""
    if left == len(step.active):
        return f"The intervals are too wide to settle anyone, so {left:,} remain.{so_far}"
    return f"{words_for(run).moved(step)}, {left:,} {'remains' if left == 1 else 'remain'}.{so_far}"


def answer(run: Run, cloud: Cloud) -> str:
    return words_for(run).answer(cloud)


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
