"""A run in words, from its own numbers. The results are plain text, never markup."""

from depthviz.depths import DEPTHS
from depthviz.engine.records import Round, Run
from depthviz.io.cloud import Cloud
from depthviz.report.task_words import words_for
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
