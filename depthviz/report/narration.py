"""A run in words, from its own numbers. The results are plain text, never markup."""

import numpy as np

from depthviz.bandit.engine.records import Round, Run
from depthviz.bandit.theory.separation import unseparated
from depthviz.cloud import Cloud
from depthviz.depths import DEPTHS
from depthviz.depths.samples import NO_SAMPLE, SampleKind
from depthviz.report.task_words import words_for
from depthviz.support.arrays import Ints
from depthviz.support.wording import counted, plural


def sample_kind(run: Run) -> SampleKind:
    return DEPTHS[run.setup.kind].sample_kind if run.setup.kind in DEPTHS else NO_SAMPLE


def is_exact(run: Run) -> bool:
    """Whether computing a depth in full gives its true value. For projection depth it gives an approximation."""
    return run.setup.kind not in DEPTHS or DEPTHS[run.setup.kind].is_exact


def fully(run: Run) -> str:
    return "exactly" if is_exact(run) else "approximately"


def sample_noun(run: Run) -> str:
    return sample_kind(run).noun(run.setup.points.shape[1])


def introduction(run: Run) -> str:
    goal = words_for(run).goal()
    noun = sample_noun(run)
    principle = sample_kind(run).principle.format(noun=noun, nouns=plural(noun))
    if run.rounds[0].exact:
        return f"This run {goal}, by {run.setup.kind} depth. It has no rounds, because {_why_no_samples(run)}."
    if not principle:
        return f"This run {goal}, by {run.setup.kind} depth."
    return f"A bandit {goal}: {principle}. Each point is an arm, and each {noun} a pull."


def _why_no_samples(run: Run) -> str:
    if sample_kind(run) is NO_SAMPLE:
        return "this depth is not a mean over random samples, so a bandit has nothing to pull"
    return "even a first round of samples would cost more than computing every depth"


def narrate(run: Run, cloud: Cloud, step: Round) -> str:
    if not step.exact:
        work = f"{counted(step.pulls, sample_noun(run))} so far."
    elif step.number == 1:
        why = "this depth cannot be sampled" if sample_kind(run) is NO_SAMPLE else "sampling would cost more"
        work = f"{why}, so all {len(step.active):,} depths are computed {fully(run)}."
    else:
        work = f"more samples would cost too much, so the last {counted(len(step.active), 'depth')} must be computed."
    if run.finished and step is run.rounds[-1]:
        return f"{round_title(run, step)}: {work}{_duels(step)} {answer(run, cloud)}"
    return f"{round_title(run, step)}: {work} {_movement(run, step)}{_duels(step)}{_crowning(run, cloud, step)}"


def round_title(run: Run, step: Round) -> str:
    return f"Round {step.number} of {len(run.rounds)}" if run.finished else f"Round {step.number} (more to come)"


def throw(run: Run, step: Round, index: int, hits: int) -> str:
    """What one of a round's samples did for the points in play."""
    some = f"{f'{hits:,}' if hits else 'none'} of the {counted(len(step.active), 'point')} in play"
    effect = sample_kind(run).effect.format(noun=sample_noun(run), some=some)
    return f"{round_title(run, step)}, throw {index + 1}. {effect}"


def champions_of(step: Round) -> Ints:
    """The points computed exactly; or, while exact depths are too dear, the leader that the duels were against."""
    if step.contest is None:
        return step.active[:0]
    exact = step.contest.champions[np.isin(step.contest.champions, step.active)]
    return exact if len(exact) else step.active[step.active == step.contest.opponent]


def _duels(step: Round) -> str:
    """The sentence on a round's duels, which can drop a point whose interval still reaches the line."""
    if not step.lost_duels:
        return ""
    return " 1 lost its duel." if step.lost_duels == 1 else f" {step.lost_duels:,} lost their duels."


def _crowning(run: Run, cloud: Cloud, step: Round) -> str:
    new = np.setdiff1d(champions_of(step), champions_of(run.rounds[step.number - 2]) if step.number > 1 else [])
    if step.contest is None or len(new) != 1:
        return f" {len(new):,} points become champions, by their exact depths." if len(new) else ""
    how = "its exact depth" if new[0] in step.contest.champions else "its estimate"
    return f" The new champion, by {how}, is {cloud.describe(int(new[0]))}."


def _movement(run: Run, step: Round) -> str:
    left = step.left
    so_far = (
        f" The {words_for(run).statistic()} lies between {step.value[0]:.3g} and {step.value[1]:.3g}."
        if step.value
        else ""
    )
    if left == len(step.active):
        return f"The intervals are too wide to settle anyone, so all stay in play.{so_far}"
    return f"{words_for(run).moved(step)}, {left:,} {'remains' if left == 1 else 'remain'}.{so_far}"


def answer(run: Run, cloud: Cloud) -> str:
    count = unseparated(run) if run.task.epsilon else 0
    doubt = (
        f" The samples cannot separate {counted(count, 'point')} near the boundary; a smaller ε can." if count else ""
    )
    return words_for(run).answer(cloud) + doubt


def why_ties(rank: int, n: int, d: int) -> str:
    """An explanation for a cloud so degenerate that many depths must tie."""
    if rank == 0:
        return "All points are the same, so they all have the same depth and all tie."
    if rank < d:
        flat = {1: "one line", 2: "one plane"}.get(rank, f"a flat of {rank} dimensions")
        return (
            f"All points lie on {flat}, so every simplex is flat: only the order within it counts, "
            "and points in mirrored places tie."
        )
    return "With this few points there is one simplex, and all its corners tie." if n == d + 1 else ""
