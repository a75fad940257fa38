"""A round as three beats, and the lines of the paper's algorithm that they carry out."""

from typing import NamedTuple

import numpy as np

from depthviz.depths.samples import NO_SAMPLE
from depthviz.engine.records import Round, Run
from depthviz.report.narration import fully, sample_kind, sample_noun
from depthviz.report.task_words import words_for
from depthviz.support.wording import counted, plural


class Algorithm(NamedTuple):
    title: str
    lines: list[str]
    sampling_beats: list[int]  # for each beat of a sampling round, its line
    exact_beats: list[int]


def beats(run: Run, step: Round) -> list[str]:
    """What is sampled, what that does to the intervals, and who leaves."""
    return [_sampling(run, step), _tightening(run, step), _settling(run, step)]


def _sampling(run: Run, step: Round) -> str:
    if step.exact:
        return "This depth is never sampled" if sample_kind(run) is NO_SAMPLE else "Sampling would now cost too much"
    fresh = run.fresh_samples(step)
    noun = sample_noun(run) if fresh == 1 else plural(sample_noun(run))
    return f"Sample {fresh:,} {noun}" if step.number == 1 else f"Sample {fresh:,} more {noun}"


def _tightening(run: Run, step: Round) -> str:
    if step.exact:
        return f"Compute {counted(len(step.active), 'depth')} {fully(run)}"
    tightened = f"Tighten the intervals to about ±{np.median(step.upper - step.lower) / 2:.2g}"
    charged_before = run.rounds[step.number - 2].charged if step.number > 1 else 0
    is_bounded = step.charged - charged_before > run.fresh_samples(step) and not run.setup.exact_is_shared
    if step.contest and is_bounded:
        return f"Bound the depths from above, and compute {len(step.contest.computed):,} exactly"
    if step.contest and len(step.contest.computed):
        return f"Tighten the intervals, and compute {len(step.contest.computed):,} exactly"
    return tightened


def _settling(run: Run, step: Round) -> str:
    remain = "1 remains" if step.left == 1 else f"{step.left:,} remain"
    by_duel = f" ({step.lost_duels:,} by duel)" if step.lost_duels else ""
    return f"{words_for(run).verdicts(step)}{by_duel}: {remain if step.left else 'done'}"


def algorithm(run: Run) -> Algorithm:
    words = words_for(run)
    title = f"Algorithm {words.algorithm} of Baharav and Lai"
    tighten = "Give each point an interval around its mean score."
    settle = words.settling_rule
    if run.setup.strategy == "champion":
        title = f"Algorithm {words.algorithm}, with a champion"
        tighten = "Update the intervals, and compute the leader exactly."
        settle = "Drop each point under the champion, or beaten in a duel."
    lines = [
        f"Start with all {run.n:,} points in play. In each round:",
        "If samples would cost more than computing depths,",
        f"\u2003compute the points in play {fully(run)}, and stop.",
        f"Draw random {plural(sample_noun(run))}; score the points in play.",
        tighten,
        settle,
        words.stopping_rule,
    ]
    return Algorithm(title, lines, sampling_beats=[3, 4, 5], exact_beats=[1, 2, 6])
