"""Steps from a file, set against the table that they now meet and the steps that were already taken on it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from depthviz.cleaning.base_step import RowStep, Step
from depthviz.cleaning.edited_table import EditedTable, Origin
from depthviz.cleaning.file import step_text
from depthviz.cleaning.steps import CellStep, Drop
from depthviz.cleaning.targets import Rows
from depthviz.cloud import Cloud
from depthviz.support.arrays import Ints


def merged(earlier: Sequence[Step], opened: Sequence[Step], cloud: Cloud) -> list[Step]:
    """The earlier steps and a file's as one list. The file's come last and so win. None is lost or taken twice."""
    if [*map(step_text, earlier[: len(opened)])] == [*map(step_text, opened)]:
        return list(earlier)  # an earlier save of this very work, whose order must stay
    in_file = set(map(step_text, opened))
    by_hand = [step for step in earlier if step_text(step) not in in_file]
    if not any(isinstance(step, CellStep) for step in by_hand):
        return [*by_hand, *opened]
    return [*by_hand, *_not_yet_taken(opened, by_hand, cloud)]


def _not_yet_taken(opened: Sequence[Step], by_hand: Sequence[Step], cloud: Cloud) -> list[Step]:
    """The file's steps, less the rows whose cells already have the values that those steps lead to."""
    reached = _steps_reached(opened, by_hand, cloud)
    alone = EditedTable(cloud)
    left = []
    for position, step in enumerate(opened):
        effect = step.take(alone)
        taken = [
            change.indices[reached[change.column][change.indices] >= position]
            for change in effect.cells
            if change.column in reached
        ]
        if not isinstance(step, CellStep) or not sum(map(len, taken)):
            left.append(step)
        elif len(rows := np.setdiff1d(effect.indices, np.concatenate(taken))):
            left.append(replace(step, target=Rows.at(rows, alone)))
    return left


def _steps_reached(opened: Sequence[Step], by_hand: Sequence[Step], cloud: Cloud) -> dict[int, Ints]:
    """For each cell that was edited by hand, the last of the file's steps that gives it its value, or -1. By column."""
    edited, alone = EditedTable(cloud), EditedTable(cloud)
    for step in by_hand:
        step.take(edited)
    reached = {column: np.full(len(edited.table), -1) for column in edited.origins}
    for position, step in enumerate(opened):
        for column, indices, _, new, _ in step.take(alone).cells:
            if column in reached:
                is_there = (edited.column(column).exact[indices] == new) & (
                    edited.origins[column][indices] != Origin.FILE
                )
                reached[column][indices[is_there]] = position
    return reached


def wary_of_repeats(steps: Sequence[Step], edited: EditedTable) -> list[Step]:
    """The steps, with those drops marked whose rows may have been repeats, though their file does not say.

    Once its repeats are gone, such a row seems to have moved up to its first copy. We believe that it has really
    moved only if some row has moved down, or if the rows of another step have moved up as far.
    """
    if not any(map(_is_silent_drop, steps)):
        return list(steps)
    shifts = [_shifts(step, edited) for step in steps]
    steps_by_shift = Counter(shift for moves in shifts for shift in moves)
    only_up = max(steps_by_shift, default=0) <= 0
    return [
        replace(step, suspects_repeats=only_up and any(steps_by_shift[shift] == 1 for shift in moves))
        if isinstance(step, Drop) and _is_silent_drop(step)
        else step
        for step, moves in zip(steps, shifts, strict=True)
    ]


def _is_silent_drop(step: Step) -> bool:
    return isinstance(step, Drop) and step.repeats is None and _is_checked(step)


def _is_checked(step: Step) -> bool:
    return isinstance(step, RowStep) and isinstance(step.target, Rows) and step.target.checksums is not None


def _shifts(step: Step, edited: EditedTable) -> set[int]:
    """How far the step's rows have moved."""
    if not (isinstance(step, RowStep) and isinstance(step.target, Rows) and _is_checked(step)):
        return set()
    found = step.target.indices_in(edited)
    as_stored = replace(step.target, checksums=None).indices_in(edited)
    return set((found - as_stored)[found >= 0].tolist()) - {0}
