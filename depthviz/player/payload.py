"""The compact record that the browser plays."""

import base64
from typing import Any, NamedTuple

import numpy as np

from depthviz.depths import DEPTHS, BoundDepth
from depthviz.engine.records import Round, Run
from depthviz.engine.schedules import NO_GUARANTEE
from depthviz.io.cloud import Cloud
from depthviz.player.shapes import Painter
from depthviz.plots.on_screen import View, view_of
from depthviz.plots.parts import some
from depthviz.report import narration
from depthviz.support.arrays import Array, Floats, Ints, Mask
from depthviz.support.wording import plural
from depthviz.theory.comparison import why_no_bound

MOST_DRAWN = {2: 10_000, 3: 4_000}
MOST_BOUNDARIES = 12


class Payload(NamedTuple):
    record: dict[str, Any]
    drawn: Ints  # the points in it


def packed(values: Array, dtype: str = "f8") -> str:
    return base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()


def make_payload(run: Run, cloud: Cloud, bound: BoundDepth | None = None) -> Payload:
    """`bound` is the run's depth on its points, if the caller has it at hand."""
    setup, view = run.setup, view_of(cloud)
    if bound is None and setup.kind in DEPTHS:
        bound = DEPTHS[setup.kind](setup.points)
    exits = np.where(run.group < 0, len(run.rounds) + 1, run.last("number"))
    shuffled = np.random.default_rng(0).permutation(run.n)
    drawn = _subsample(run, exits, shuffled, MOST_DRAWN[len(view.axes)])
    painter, noun = Painter(narration.shape_of(run), view.points, len(cloud.columns)), narration.sample_noun(run)
    marks_mean = run.finished and len(run.selected) > 1 and run.task.has_centre
    record: dict[str, Any] = _cloud_alone(cloud, view, drawn) | {
        "question": run.task.name,
        "sign": run.task.sign,
        "shape": narration.shape_of(run),
        "noun": [noun, plural(noun)],
        "finished": run.finished,
        "introduction": narration.introduction(run),
        "notes": _notes(run, len(drawn), bound, view.note),
        "noBound": why_no_bound(run) if setup.kind in DEPTHS else "",
        "exits": packed(exits[drawn], "i4"),
        "groups": packed(_groups(run)[drawn], "i4"),
        "extras": packed(~np.isin(drawn, shuffled[: len(drawn)]), "u1"),
        "groupCount": len(run.task.group_sizes),
        "mean": view.points[run.selected].mean(axis=0).tolist() if marks_mean else None,
        "exactAll": run.n * run.exact_cost,
    }
    for step, cost in zip(run.rounds, run.cost_by_round, strict=True):
        place = np.searchsorted(step.active, drawn[exits[drawn] >= step.number])
        record["rounds"].append(
            {"narration": narration.narrate(run, cloud, step), "cost": cost}
            | _intervals(step, place)
            | _throws(run, step, place, bound, painter)
            | _contest(step, place, drawn)
        )
    return Payload(record, drawn)


def preview(cloud: Cloud) -> dict[str, Any]:
    """The record of a run that has no round yet."""
    view = view_of(cloud)
    return _cloud_alone(cloud, view, some(len(cloud.rows), most=MOST_DRAWN[len(view.axes)]))


def _cloud_alone(cloud: Cloud, view: View, drawn: Ints) -> dict[str, Any]:
    return {
        "n": len(cloud.rows),
        "axes": view.axes,
        "ranges": view.frame.tolist(),
        "isScan": view.is_scan,
        "coordinates": [packed(column) for column in view.points[drawn].T],
        "rows": packed(cloud.rows[drawn], "i4"),
        "labels": [cloud.labels[i] for i in drawn] if cloud.labels else None,
        "exits": packed(np.ones(len(drawn)), "i4"),
        "groups": packed(np.ones(len(drawn)), "i4"),
        "groupCount": 0,
        "finished": False,
        "sign": 1,
        "exactAll": 1,
        "introduction": "\u00a0",
        "notes": [],
        "rounds": [],
    }


def exact_overlay(payload: Payload, depths: Floats, bound: tuple[str, float] | None) -> dict[str, Any]:
    return {"depths": packed(depths[payload.drawn]), "bound": bound}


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


def _intervals(step: Round, place: Ints) -> dict[str, Any]:
    boundaries = step.boundaries[:: -(-len(step.boundaries) // MOST_BOUNDARIES) or 1]
    return {
        "exact": step.exact,
        "pulls": step.pulls,
        "count": len(step.active),
        "left": len(step.active) - len(step.accepted) - len(step.rejected),
        **{name: packed(getattr(step, name)[place]) for name in ("estimate", "lower", "upper")},
        "boundaries": [[end if np.isfinite(end) else None for end in pair] for pair in boundaries.tolist()],
        "allBoundaries": len(boundaries) == len(step.boundaries),
    }


def _throws(run: Run, step: Round, place: Ints, bound: BoundDepth | None, painter: Painter) -> dict[str, Any]:
    """The round's first samples, and for each drawn point one bit a sample, decided as the run decided it."""
    bits, samples = np.zeros(len(place), np.int64), []
    if bound and len(step.samples):
        sites, site_of = bound.frame.sites_of(step.active)
        for bit, subset in enumerate(step.samples):
            scores = bound.score(bound.frame.rows[subset][None], sites)[site_of]
            hits = _favoured(scores, bound)
            bits |= hits[place].astype(np.int64) << bit
            samples.append(painter.paint(subset) | {"narration": narration.throw(run, step, bit, int(hits.sum()))})
    return {"holds": packed(bits, "u1"), "samples": samples}


def _favoured(scores: Array, bound: BoundDepth) -> Mask:
    if bound.shape in ("simplex", "hyperplane"):
        return scores > 0
    return scores > scores.mean() if bound.rises else scores < scores.mean()


def _contest(step: Round, place: Ints, drawn: Ints) -> dict[str, Any]:
    if step.contest is None:
        return {}
    champions = narration.champions_of(step)
    is_exact = len(champions) and champions[-1] in step.contest.champions
    line = float(step.estimate[np.searchsorted(step.active, champions[-1])]) if is_exact else None
    return {
        "contest": {"champions": np.flatnonzero(np.isin(drawn, champions)).tolist(), "line": line},
        "wins": packed(step.contest.wins[place], "f4"),
        "losses": packed(step.contest.losses[place], "f4"),
        "beaten": packed(np.isin(step.active[place], step.contest.beaten), "u1"),
    }


def _notes(run: Run, drawn: int, bound: BoundDepth | None, view_note: str) -> list[str]:
    setup, (n, d) = run.setup, run.setup.points.shape
    notes = [view_note, narration.why_ties(bound.frame.rank, n, d) if bound else ""]
    if not setup.is_guaranteed:
        notes.append(NO_GUARANTEE)
    if drawn < n:
        fits = len(run.selected) <= drawn // 2
        held = "the answer" if fits else f"{drawn // 2:,} points of the answer"
        notes.append(f"Drawing a subsample of {drawn:,} of the {n:,} points, with {held} and the last survivors in it.")
    if bound and setup.exact_method == "enumeration" and d in bound.sweeps:
        notes.append(
            "The exact method here is enumeration: on a small cloud the sweep would leave hardly a round to watch."
        )
    if setup.exact_is_shared:
        notes.append(
            "Every sample must be tested against all points to find its fuller side, and the cost counts that."
        )
    if any(len(step.boundaries) > MOST_BOUNDARIES for step in run.rounds):
        notes.append(f"At most {MOST_BOUNDARIES} of the boundaries are drawn.")
    return [note for note in notes if note]
