"""One user's work on one table: what is picked and in view, and the commands that change it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from depthviz.app.outliers.camera import is_inside
from depthviz.app.outliers.checklist import concerns
from depthviz.app.outliers.findings import Findings, Overview
from depthviz.app.outliers.judged_table import FLAGGED, ROW, Sheet
from depthviz.app.outliers.listing import Listing
from depthviz.app.outliers.scatter import Scatter
from depthviz.cleaning.steps import Step, effect_of, marked
from depthviz.io.text.numbers import typed_number
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import encodable, shortened

_MOST_PIXELS = 8000  # across or down; more than any screen has


@dataclass
class Desk:
    key: str  # names the table
    sheet: Sheet
    overview: Overview | None = None
    scatter: Scatter = field(default_factory=Scatter)
    listing: Listing = field(default_factory=Listing)
    picked: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # the one picked last comes first
    column: str = ""  # the key of the column that the picked rows are in doubt for
    message: str = ""
    is_problem: bool = False  # whether the message says why a command was refused

    def take(self, findings: Findings) -> None:
        """At first the most outlying row is picked."""
        if self.sheet.latest is findings:
            return
        self.sheet.latest = findings
        self.scatter.settle(self.sheet)
        if not {self.listing.sort, self.listing.filtered} <= self.sheet.choices.keys():
            self.listing = Listing()
        if len(self.picked):
            self.listing.reveal(self.sheet, int(self.picked[0]))
        else:
            open_flags = findings.flags[self.sheet.fates[findings.flags] == FLAGGED]
            self._go_to(open_flags[:1] if len(open_flags) else np.array([np.nanargmax(findings.scores)]))

    def obey(self, name: str, **given: Any) -> None:
        if name not in ("look", "resize"):
            self.message = ""
            self.is_problem = False
        try:
            _COMMANDS[name](self, **given)
        except InputError as error:
            self.message = str(error)
            self.is_problem = True

    # Picking

    def pick(self, *, row: int, how: str = "only", place: str = "table") -> None:
        """`how` is "only", "toggle", or "range", which runs along the table from the row picked last."""
        if not 0 <= row < len(self.sheet.table):
            return
        if how == "toggle":
            others = self.picked[self.picked != row]
            self.picked = others if 0 < len(others) < len(self.picked) else np.r_[row, others]
        elif how == "range":
            listed = self.listing.rows(self.sheet)
            ends = np.flatnonzero(np.isin(listed, [self.picked[0], row]))
            between = listed[ends[0] : ends[-1] + 1] if len(ends) else self.picked
            self.picked = between if between[0] == self.picked[0] else between[::-1]
        else:
            self._go_to(np.array([row]), moves_axes=place == "table")

    def lasso(self, *, path: list[list[float]], adds: bool = False) -> None:
        rows = np.flatnonzero(is_inside(self.scatter.pixels(self.sheet), np.array(path, float)))
        if len(rows):
            self._go_to(np.union1d(rows, self.picked) if adds else rows, moves_axes=False)

    def pick_listed(self) -> None:
        if len(rows := self.listing.rows(self.sheet)):
            self._go_to(rows, moves_axes=False, column=self.listing.filtered)

    def pick_concern(self, *, concern: str) -> None:
        if found := concerns(self.sheet, self.overview).get(concern):
            worst_first = found.rows[np.argsort(-self.sheet.findings.scores[found.rows], kind="stable")]
            self._go_to(worst_first, column=found.shown["column"])

    def walk(self, *, way: int, open_only: bool = False) -> None:
        flags = self.sheet.findings.flags
        here = np.flatnonzero(flags == self.picked[0])
        onward = np.roll(flags, -(here[0] + way)) if len(here) else flags
        onward = onward[self.sheet.fates[onward] == FLAGGED] if open_only else onward
        if len(onward):
            self._go_to(onward[:1])

    def _go_to(self, rows: Ints, *, moves_axes: bool = True, column: str = "") -> None:
        """An unflagged row is in doubt for the upright axis, on which it was seen."""
        row = int(rows[0])
        self.picked = rows
        self.listing.reveal(self.sheet, row)
        if moves_axes:
            self.scatter.follow(self.sheet, row)
        explanation = self.sheet.findings.explain(row)
        suspect = self.sheet.key_of(explanation.suspect.column) if explanation and explanation.suspect else ""
        self.column = next((key for key in (column, suspect, self.scatter.axes[-1]) if key.isdigit()), "")

    # Deciding

    def decide(self, *, do: str, note: str = "", moves_on: bool = False) -> None:
        was_flag = len(self.picked) == 1 and self.picked[0] in self.sheet.findings.flags
        self._add(Step("keep" if do == "keep" else "drop", np.sort(self.picked) + 1, note=note))
        if moves_on and was_flag:
            self.walk(way=1, open_only=True)

    def edit(self, *, column: str | None, typed: str, note: str = "") -> None:
        """Nothing typed blanks the cells. No column means the one in doubt."""
        column = self.column if column is None else column
        value = _typed_value(typed) if typed.strip() else math.nan
        self._add(Step("set", np.sort(self.picked) + 1, self._name(column), value, note))
        self.column = column

    def declare(self, *, column: str, typed: str, is_code: bool, note: str = "") -> None:
        self._add(
            Step("missing" if is_code else "real", column=self._name(column), value=_typed_value(typed), note=note)
        )

    def _name(self, column: str) -> str:
        if not column.isdigit():
            raise InputError("Choose a cell first.")
        return self.sheet.table.names[int(column)]

    def _add(self, step: Step) -> None:
        if misfit := effect_of(step, self.sheet.table).misfit:
            raise InputError(misfit)
        note = encodable(step.note).strip()
        self.sheet.steps.append(marked(replace(step, note=note), self.sheet.table))
        self.message = f"Done: {step}."

    def undo(self) -> None:
        if not self.sheet.steps:
            return
        effect = self.sheet.outcome.effects[-1]
        self.sheet.steps.pop()
        self.message = f"Undone: {effect.step}."
        if len(effect.indices):
            self._go_to(effect.indices, column="" if effect.column is None else str(effect.column))

    # Looking

    def set_axes(self, *, axes: list[str]) -> None:
        axes = [key for key in axes if key in self.sheet.choices]
        if len(axes) in (2, 3):
            self.scatter.follows &= axes == self.scatter.axes
            self.scatter.show(self.sheet, axes)

    def set_colour(self, *, key: str) -> None:
        self.scatter.colour = key

    def set_following(self, *, follows: bool) -> None:
        self.scatter.follows = follows
        self.scatter.follow(self.sheet, int(self.picked[0]))

    def look(self, *, axes: list[str], centre: list[float], half: list[float], yaw: float, pitch: float) -> None:
        """`axes` are those that the browser showed, which may have changed since."""
        if axes == self.scatter.axes and None not in (*centre, *half) and min(half) > 0:
            self.scatter.is_moved = True
            self.scatter.camera = replace(
                self.scatter.camera, centre=tuple(centre), half=tuple(half), yaw=yaw, pitch=pitch
            )

    def resize(self, *, width: int, height: int) -> None:
        width, height = (int(np.clip(size, 20, _MOST_PIXELS)) for size in (width, height))
        self.scatter.camera = replace(self.scatter.camera, width=width, height=height)

    def sort(self, *, key: str) -> None:
        if key in self.sheet.choices:
            self.listing.is_falling = key == self.listing.sort and not self.listing.is_falling
            self.listing.sort = key
            self.listing.start = 0

    def narrow(self, *, key: str = ROW, typed: str) -> None:
        self.listing.narrow(self.sheet, key, typed.strip())

    def turn(self, *, start: int) -> None:
        self.listing.start = max(start, 0)


def _typed_value(typed: str) -> float:
    value = typed_number(typed)
    if not math.isfinite(value):
        raise InputError(f"'{shortened(typed)}' is not a number. Write one such as 57 or 1.5, without thousands marks.")
    return value


_COMMANDS: dict[str, Callable[..., None]] = {
    "pick": Desk.pick,
    "lasso": Desk.lasso,
    "pickListed": Desk.pick_listed,
    "pickConcern": Desk.pick_concern,
    "walk": Desk.walk,
    "decide": Desk.decide,
    "edit": Desk.edit,
    "declare": Desk.declare,
    "undo": Desk.undo,
    "axes": Desk.set_axes,
    "colour": Desk.set_colour,
    "follow": Desk.set_following,
    "look": Desk.look,
    "resize": Desk.resize,
    "sort": Desk.sort,
    "filter": Desk.narrow,
    "turn": Desk.turn,
}
