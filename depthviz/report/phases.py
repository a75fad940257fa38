"""A round as three phases."""

import numpy as np

from depthviz.bandit.engine.records import Round, Run
from depthviz.bandit.engine.schedules import SCHEDULES, Halving
from depthviz.depths.samples import NO_SAMPLE
from depthviz.report.narration import fully, sample_kind, sample_noun
from depthviz.report.task_words import words_for
from depthviz.support.arrays import Ints
from depthviz.support.wording import counted, plural


def phases(run: Run, step: Round) -> list[str]:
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
    charged_before = run.rounds[step.number - 2].charged if step.number > 1 else 0
    is_bounded = step.charged - charged_before > run.fresh_samples(step) and not run.setup.exact_is_shared
    if step.contest and is_bounded:
        return f"Bound the depths from above, and compute {len(step.contest.computed) or 'none'} exactly"
    if step.contest and len(step.contest.computed):
        return f"Update the intervals, and compute {len(step.contest.computed):,} exactly"
    if run.setup.strategy == "elimination" and isinstance(SCHEDULES.get(run.setup.schedule), Halving):
        return f"Tighten each mean reward to ±{2.0**-step.number / 2:.2g}, cut off at 0 and 1"
    now = _half_width(step, step.active)
    if step.number == 1:
        return f"Tighten the intervals to about ±{now:.2g}"
    # Of the same points, since those that stay in play tend to have the wider intervals.
    before = _half_width(run.rounds[step.number - 2], step.active)
    is_tighter = float(f"{now:.2g}") < float(f"{before:.2g}")
    return f"Tighten intervals from ±{before:.2g} to ±{now:.2g}" if is_tighter else "Update the intervals"


def _half_width(step: Round, points: Ints) -> float:
    positions = np.searchsorted(step.active, points)
    return float(np.median(step.upper[positions] - step.lower[positions]) / 2)


def _settling(run: Run, step: Round) -> str:
    remain = "1 remains" if step.left == 1 else f"{step.left:,} remain"
    by_duel = f" ({step.lost_duels:,} by duel)" if step.lost_duels else ""
    return f"{words_for(run).verdicts(step)}{by_duel}: {remain if step.left else 'done'}"
