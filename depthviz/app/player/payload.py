"""The compact record that the browser plays. record.py has its types."""

import math
from typing import NamedTuple

import numpy as np

from depthviz.app.player.record import (
    DistinctIntervals,
    ExitReasons,
    Question,
    Record,
    RoundDuels,
    RoundIntervals,
    RoundSamples,
    RoundWords,
    RunSamples,
    SentCloud,
    SentRound,
)
from depthviz.app.player.samples import Samples
from depthviz.bandit.engine.records import Round, Run
from depthviz.bandit.engine.schedules import NO_GUARANTEE
from depthviz.cloud import Cloud
from depthviz.depths import BoundDepth
from depthviz.plots.on_screen import View, rows_to_draw, view_of
from depthviz.report import narration, phases
from depthviz.report.algorithm import algorithm, round_numbers
from depthviz.report.credit import is_as_published
from depthviz.report.formulas import mathml
from depthviz.report.reasons import reason_words, reasons
from depthviz.support.arrays import Ints
from depthviz.support.wording import plural
from depthviz.web.packing import packed

MOST_DRAWN = {2: 10_000, 3: 4_000}  # by dimension; benchmarks/pages.py checks that a step stays quick
MOST_BOUNDARIES = 12


class Payload(NamedTuple):
    record: Record
    drawn: Ints  # the points in it


def make_payload(run: Run, cloud: Cloud, depth: BoundDepth | None) -> Payload:
    """What the player is sent of a run. `depth` is the run's depth bound to its points; None for a user's own."""
    view = view_of(cloud)
    exits = np.where(run.group < 0, len(run.rounds) + 1, run.last("number"))
    shuffled = np.random.default_rng(0).permutation(run.n)
    drawn = _subsample(run, exits, shuffled, MOST_DRAWN[len(view.axes)])
    samples = Samples(run, depth, view.points) if depth else None
    of_run: RunSamples = samples.of_run() if samples else {}
    record: Record = {
        **_cloud_alone(cloud, view, drawn),
        **_question(run, cloud, view),
        **of_run,
        "notes": _notes(run, len(drawn), depth, view.note),
        "exits": packed(exits[drawn], "i4"),
        "groups": packed(_groups(run)[drawn], "i4"),
        **_exit_reasons(run, drawn),
        "extras": packed(~np.isin(drawn, shuffled[: len(drawn)]), "u1"),
    }
    for step, cost in zip(run.rounds, run.cost_by_round, strict=True):
        positions = np.searchsorted(step.active, drawn[exits[drawn] >= step.number])
        of_round: RoundSamples = samples.of_round(step, positions) if samples else {}
        sent: SentRound = {
            **_words(run, cloud, step),
            "fresh": run.fresh_samples(step),
            "cost": cost,
            **_intervals(step, positions),
            **of_round,
            **_contest(step, positions, drawn),
        }
        record["rounds"].append(sent)
    return Payload(record, drawn)


def _exit_reasons(run: Run, drawn: Ints) -> ExitReasons:
    found = reasons(run)
    computed = np.full(run.n, len(run.rounds) + 1)
    for step in reversed(run.rounds):
        computed[step.active if step.exact else step.contest.computed if step.contest else []] = step.number
    return {
        "reasonWords": reason_words(run),
        "reasons": packed(found.reason[drawn], "u1"),
        "linesAbove": packed(found.line_above[drawn]),
        "linesBelow": packed(found.line_below[drawn]),
        "computed": packed(computed[drawn], "i4"),
    }


def preview(cloud: Cloud) -> SentCloud:
    """The record of a run that has no round yet."""
    view = view_of(cloud)
    return _cloud_alone(cloud, view, rows_to_draw(len(cloud.rows), most=MOST_DRAWN[len(view.axes)]))


def _cloud_alone(cloud: Cloud, view: View, drawn: Ints) -> SentCloud:
    return {
        "n": len(cloud.rows),
        "axes": view.axes,
        "ranges": view.frame.tolist(),
        "isScan": view.is_scan,
        "logAxes": list(view.log_columns),
        "coordinates": packed(view.points[drawn]),
        "rows": packed(cloud.rows[drawn], "i4"),
        "labels": [cloud.labels[i] for i in drawn] if cloud.labels else None,
        "exits": packed(np.ones(len(drawn)), "i4"),
        "groups": packed(np.ones(len(drawn)), "i4"),
        "rounds": [],
    }


def _question(run: Run, cloud: Cloud, view: View) -> Question:
    noun = narration.sample_noun(run)
    steps = algorithm(run)
    marks_mean = run.finished and len(run.selected) > 1 and run.task.has_centre
    return {
        "question": run.task.name,
        "sign": run.task.sign,
        "epsilon": run.task.epsilon,
        "isExact": narration.is_exact(run),
        "groupCount": len(run.task.group_sizes),
        "shape": narration.sample_kind(run).shape,
        "hasHits": narration.sample_kind(run).has_hits,
        "noun": [noun, plural(noun)],
        "introduction": narration.introduction(run),
        "algorithm": {
            "title": steps.title,
            "lines": [{"text": text, "formulas": list(map(mathml, formulas))} for text, formulas in steps.lines],
            "samplingPhases": steps.sampling_phases,
            "exactPhases": steps.exact_phases,
        },
        "isAsPublished": is_as_published(run),
        "finished": run.finished,
        "answer": narration.answer(run, cloud) if run.finished else "",
        "mean": view.points[run.selected].mean(axis=0).tolist() if marks_mean else None,
        "everyDepthCost": run.every_depth_cost,
    }


def _words(run: Run, cloud: Cloud, step: Round) -> RoundWords:
    return {
        "title": narration.round_title(run, step),
        "narration": narration.narrate(run, cloud, step),
        "phases": phases.phases(run, step),
        "numbers": round_numbers(run, step),
    }


def _groups(run: Run) -> Ints:
    """A ranking's own groups; otherwise 0 for accepted and 1 for rejected."""
    return run.group if run.task.group_sizes else 1 - np.isin(np.arange(run.n), run.selected)


def _subsample(run: Run, exits: Ints, shuffled: Ints, most: int) -> Ints:
    """The answer (up to half of the room), the last survivors, and a fixed random share of the rest."""
    if run.n <= most:
        return np.arange(run.n)
    accepted = shuffled[np.isin(shuffled, run.selected)][: most // 2]
    survivors = np.lexsort((-run.last("estimate")[shuffled], -exits[shuffled]))[: most // 5]
    champions = [point for step in run.rounds for point in narration.champions_of(step)[:MOST_BOUNDARIES]]
    wanted = np.r_[
        accepted,
        np.array(champions, np.int64),
        shuffled[survivors] if exits.min() < exits.max() else shuffled[:0],
        shuffled[:most],
    ]
    return np.sort(wanted[np.sort(np.unique(wanted, return_index=True)[1])][:most])


def _intervals(step: Round, positions: Ints) -> RoundIntervals:
    stride = max(1, math.ceil(len(step.boundaries) / MOST_BOUNDARIES))
    boundaries = step.boundaries[::stride]
    return {
        "exact": step.exact,
        "total": step.pulls,
        "count": len(step.active),
        "left": step.left,
        **_distinct_intervals(step, positions),
        "boundaries": [[end if math.isfinite(end) else None for end in pair] for pair in boundaries.tolist()],
        "allBoundaries": stride == 1,
    }


def _distinct_intervals(step: Round, positions: Ints) -> DistinctIntervals:
    """Few samples give few distinct estimates, so each interval is sent once, and each point says which is its own."""
    intervals = np.array([step.estimate[positions], step.lower[positions], step.upper[positions]])
    estimates, interval_of = np.unique(intervals[0], return_inverse=True)
    examples = np.empty(len(estimates), np.int64)
    examples[interval_of] = np.arange(len(positions))
    distinct = intervals.take(examples, axis=1)
    if not np.array_equal(distinct.take(interval_of, axis=1), intervals):  # the champion narrows some by other means
        distinct = intervals
        interval_of = np.arange(len(positions))
    estimate, lower, upper = distinct
    return {
        "estimate": packed(estimate),
        "lower": packed(lower),
        "upper": packed(upper),
        "intervalOf": packed(interval_of, "u2"),  # MOST_DRAWN fits in two bytes
    }


def _contest(step: Round, positions: Ints, drawn: Ints) -> RoundDuels:
    if step.contest is None:
        return {}
    champions = narration.champions_of(step)
    is_exact = len(champions) and champions[-1] in step.contest.champions
    line = float(step.estimate[np.searchsorted(step.active, champions[-1])]) if is_exact else None
    return {
        "contest": {"champions": np.flatnonzero(np.isin(drawn, champions)).tolist(), "line": line},
        "wins": packed(step.contest.wins[positions], "f4"),
        "losses": packed(step.contest.losses[positions], "f4"),
        "beaten": packed(np.isin(step.active[positions], step.contest.beaten), "u1"),
    }


def _notes(run: Run, drawn: int, depth: BoundDepth | None, view_note: str) -> list[str]:
    setup = run.setup
    n, d = run.setup.points.shape
    notes = [view_note, narration.why_ties(depth.frame.rank, n, d) if depth else ""]
    if not setup.is_guaranteed:
        notes.append(NO_GUARANTEE)
    if drawn < n:
        fits = len(run.selected) <= drawn // 2
        held = "the answer" if fits else f"{drawn // 2:,} points of the answer"
        notes.append(f"Drawing a subsample of {drawn:,} of the {n:,} points, with {held} and the last survivors in it.")
    if depth and setup.exact_method == "enumeration" and d in depth.sweeps:
        notes.append("Exact depths here test every subset: a sweep would leave hardly a round to watch.")
    if setup.exact_is_shared:
        notes.append(
            "Every sample must be tested against all points to find its fuller side, and the cost counts that."
        )
    if any(len(step.boundaries) > MOST_BOUNDARIES for step in run.rounds):
        notes.append(f"At most {MOST_BOUNDARIES} of the boundaries are drawn.")
    return [note for note in notes if note]
