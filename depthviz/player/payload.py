"""The compact record that the browser plays. Points are sent in the order of the interval panel."""

import base64
from typing import Any, NamedTuple

import numpy as np

from depthviz.depths import DEPTHS, BoundDepth
from depthviz.engine.records import Round, Run
from depthviz.engine.schedules import NO_GUARANTEE
from depthviz.io.cloud import Cloud
from depthviz.player.shapes import Painter
from depthviz.plots.on_screen import view_of
from depthviz.report import narration
from depthviz.support.arrays import Array, Floats, Ints
from depthviz.support.wording import plural

MOST_DRAWN = {2: 10_000, 3: 4_000}
MOST_BOUNDARIES = 12


class Payload(NamedTuple):
    record: dict[str, Any]
    drawn: Ints  # the points in it


def packed(values: Array, dtype: str = "f8") -> str:
    return base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()


def make_payload(run: Run, cloud: Cloud, bound: BoundDepth | None = None) -> Payload:
    """`bound` is the run's depth on its points, if the caller has it at hand."""
    setup, view, d = run.setup, view_of(cloud), len(cloud.columns)
    if bound is None and setup.kind in DEPTHS:
        bound = DEPTHS[setup.kind](setup.points)
    exits = np.where(run.group < 0, len(run.rounds) + 1, run.last("number"))
    drawn = _in_panel_order(run, _subsample(run, exits, MOST_DRAWN[len(view.axes)]), exits)
    painter, noun = Painter(narration.shape_of(run), view.points, d), narration.sample_noun(run)
    marks_mean = run.finished and len(run.selected) > 1 and run.task.has_centre
    record = {
        "n": run.n,
        "question": run.task.name,
        "shape": narration.shape_of(run),
        "noun": [noun, plural(noun)],
        "finished": run.finished,
        "introduction": narration.introduction(run),
        "notes": _notes(run, len(drawn), bound, view.note),
        "axes": view.axes,
        "ranges": [view.points.min(axis=0).tolist(), view.points.max(axis=0).tolist()],
        "coordinates": [packed(column) for column in view.points[drawn].T],
        "rows": packed(cloud.rows[drawn], "i4"),
        "labels": [cloud.labels[i] for i in drawn] if cloud.labels else None,
        "exits": packed(exits[drawn], "i4"),
        "groups": packed(_groups(run)[drawn], "i4"),
        "groupCount": len(run.task.group_sizes),
        "mean": view.points[run.selected].mean(axis=0).tolist() if marks_mean else None,
        "exactAll": run.n * run.exact_cost,
        "rounds": [
            {
                **_round(step, drawn[exits[drawn] >= step.number], bound),
                "narration": narration.narrate(run, cloud, step),
                "cost": cost,
                "samples": [painter.paint(subset) for subset in step.samples],
            }
            for step, cost in zip(run.rounds, run.cost_by_round, strict=True)
        ],
    }
    return Payload(record, drawn)


def exact_overlay(payload: Payload, depths: Floats, bound: tuple[str, float] | None) -> dict[str, Any]:
    return {"depths": packed(depths[payload.drawn]), "bound": bound}


def _groups(run: Run) -> Ints:
    """A ranking's own groups; otherwise 0 for accepted and 1 for rejected."""
    return run.group if run.task.group_sizes else 1 - np.isin(np.arange(run.n), run.selected)


def _subsample(run: Run, exits: Ints, most: int) -> Ints:
    """The answer (up to half of the room), the last survivors, and a fixed random share of the rest."""
    if run.n <= most:
        return np.arange(run.n)
    shuffled = np.random.default_rng(0).permutation(run.n)
    accepted = shuffled[np.isin(shuffled, run.selected)][: most // 2]
    survivors = np.lexsort((-run.last("estimate")[shuffled], -exits[shuffled]))[: most // 5]
    wanted = np.r_[accepted, shuffled[survivors] if exits.min() < exits.max() else shuffled[:0], shuffled[:most]]
    return np.sort(wanted[np.sort(np.unique(wanted, return_index=True)[1])][:most])


def _in_panel_order(run: Run, drawn: Ints, exits: Ints) -> Ints:
    """Deepest on the left, with those that stay longest next to their boundary, so the panel can close in."""
    estimate, task = run.last("estimate")[drawn], run.task
    if run.rounds[0].group is not None:
        return drawn[np.argsort(-estimate, kind="stable")]
    side = np.sign(run.group[drawn] - 0.5) * (run.group[drawn] >= 0) * task.sign
    return drawn[np.lexsort((-estimate, -side * exits[drawn], side))]


def _round(step: Round, entered: Ints, bound: BoundDepth | None) -> dict[str, Any]:
    place = np.searchsorted(step.active, entered)
    boundaries = step.boundaries[:: -(-len(step.boundaries) // MOST_BOUNDARIES) or 1]
    return {
        "exact": step.exact,
        "pulls": step.pulls,
        **{name: packed(getattr(step, name)[place]) for name in ("estimate", "lower", "upper")},
        "holds": packed(_holds(step, entered, bound), "u1"),
        "boundaries": [[None if np.isnan(end) else end for end in pair] for pair in boundaries.tolist()],
        "allBoundaries": len(boundaries) == len(step.boundaries),
    }


def _holds(step: Round, entered: Ints, bound: BoundDepth | None) -> Ints:
    """For each point, one bit a shown sample that counts for it, decided exactly as the run decided it."""
    bits = np.zeros(len(entered), np.int64)
    if bound and bound.shape in ("simplex", "hyperplane") and len(entered):
        sites, place = bound.frame.sites_of(entered)
        for bit, subset in enumerate(step.samples):
            bits |= (bound.score(bound.frame.rows[subset][None], sites) > 0)[place] << bit
    return bits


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
