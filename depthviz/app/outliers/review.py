"""One user's review of one table: what is picked and in view, and the commands that change it."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from depthviz.app.outliers.camera import is_inside
from depthviz.app.outliers.checklist import Suggestions, checklist
from depthviz.app.outliers.listing import Listing
from depthviz.app.outliers.scatter_plot import ScatterPlot
from depthviz.app.outliers.table_view import Key, Status, TableView
from depthviz.cleaning.alternatives import two_readings, unquoted
from depthviz.cleaning.base_step import Step
from depthviz.cleaning.repairs import Repair
from depthviz.cleaning.steps import Drop, Keep, Missing, Real, Scale, Set, Swap
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cleaning.targets import Rows, Target, Where
from depthviz.io.text.numbers import is_number
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import encodable, shortened

_MOST_PIXELS = 8000  # across or down; more than any screen has
_SCALING = re.compile(r"\s*([*×/÷])(.*)")


@dataclass
class Review:
    key: str  # names the table
    view: TableView
    suggestions: Suggestions | None = None
    plot: ScatterPlot = field(default_factory=ScatterPlot)
    listing: Listing = field(default_factory=Listing)
    picked: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # the one picked last comes first
    picked_by: Where | None = None  # the filter, if all of its rows were picked
    column: int | None = None  # of the cell that an edit would change
    message: str = ""
    is_problem: bool = False  # whether the message says why a command was refused

    @property
    def is_judged(self) -> bool:
        return self.view.latest is not None

    def take(self, outliers: TableOutliers) -> None:
        """Show new outliers. At first the most outlying row is picked."""
        if self.view.latest is outliers:
            return
        self.view.latest = outliers
        self.plot.settle(self.view)
        if not {self.listing.sort, self.listing.filtered} <= self.view.choices.keys():
            self.listing = Listing()
        if len(self.picked):
            self.listing.reveal(self.view, int(self.picked[0]))
            self.column = self.column if self._suspect() is None else self._suspect()
        else:
            open_flags = outliers.flags[self.view.statuses[outliers.flags] == Status.FLAGGED]
            self.pick_rows(open_flags[:1] if len(open_flags) else np.array([np.nanargmax(outliers.scores)]))

    def run(self, name: str, **given: Any) -> None:
        """Carry out one of the browser's commands, or say why not."""
        if name not in ("look", "resize"):
            self.say("")
        try:
            _COMMANDS[name](self, **given)
        except InputError as error:
            self.say(str(error), is_problem=True)

    def say(self, message: str, *, is_problem: bool = False) -> None:
        self.message = message
        self.is_problem = is_problem

    # Picking

    def pick(self, *, row: int, how: str = "only", place: str = "table") -> None:
        """Pick a row. `how` is "only", "toggle", or "range", which runs along the table from the row picked last."""
        if not 0 <= row < len(self.view.table):
            return
        self.picked_by = self.column = None
        if how == "toggle":
            others = self.picked[self.picked != row]
            self.picked = others if 0 < len(others) < len(self.picked) else np.r_[row, others]
        elif how == "range":
            listed = self.listing.rows(self.view)
            ends = np.flatnonzero(np.isin(listed, [self.picked[0], row]))
            between = listed[ends[0] : ends[-1] + 1] if len(ends) else self.picked
            self.picked = between if between[0] == self.picked[0] else between[::-1]
        else:
            self.pick_rows(np.array([row]), moves_axes=place == "table")

    def lasso(self, *, path: list[list[float]], adds: bool = False) -> None:
        rows = np.flatnonzero(is_inside(self.plot.pixels(self.view), np.array(path, float)))
        if len(rows):
            self.pick_rows(np.union1d(rows, self.picked) if adds else rows, moves_axes=False)

    def pick_listed(self) -> None:
        if len(rows := self.listing.rows(self.view)):
            self.pick_rows(rows, moves_axes=False, column=self.listing.filtered)
            self.picked_by = self.listing.condition(self.view)

    def pick_item(self, *, item: str) -> None:
        if (found := checklist(self.view, self.suggestions).get(item)) and len(found.rows):
            worst_first = found.rows[np.argsort(-self.view.outliers.scores[found.rows], kind="stable")]
            self.pick_rows(worst_first, column=found.column)

    def walk(self, *, way: int, open_only: bool = False) -> None:
        flags = self.view.outliers.flags
        here = np.flatnonzero(flags == self.picked[0])
        onward = np.roll(flags, -(here[0] + way)) if len(here) else flags
        onward = onward[self.view.statuses[onward] == Status.FLAGGED] if open_only else onward
        if len(onward):
            self.pick_rows(onward[:1])

    def pick_rows(self, rows: Ints, *, moves_axes: bool = True, column: Key | None = None) -> None:
        """Pick rows, and choose the cell to edit: `column`, or else the one that the reason names."""
        row = int(rows[0])
        self.picked = rows
        self.picked_by = None
        self.listing.reveal(self.view, row)
        if moves_axes:
            self.plot.follow(self.view, row)
        self.column = column if isinstance(column, int) else self._suspect()

    def _suspect(self) -> int | None:
        """The column that the reason names, if one row is picked."""
        explanation = self.view.outliers.explain(int(self.picked[0])) if len(self.picked) == 1 else None
        return self.view.index_of(explanation.suspect.column) if explanation and explanation.suspect else None

    # Deciding

    def decide(self, *, do: str, note: str = "", moves_on: bool = False) -> None:
        was_flag = len(self.picked) == 1 and self.picked[0] in self.view.outliers.flags
        self._add(Keep(self._target()) if do == "keep" else Drop.of(self._target(), self.view.edited), note)
        if moves_on and was_flag:
            self.walk(way=1, open_only=True)

    def edit(self, *, column: int | None, typed: str, note: str = "") -> None:
        """Set the picked cells, scale them as in "/10", swap them with a column that is named, or else blank them."""
        self.column = self.column if column is None else column
        name = self._name(self.column)
        other = self._other_column(typed)
        if scaling := _SCALING.fullmatch(typed):
            self._add(Scale(self._target(), name, self._factor(*scaling.groups())), note)
        elif other not in (None, name):
            self._add(Swap(self._target(), (name, str(other))), note)
        else:
            self._add(Set(self._target(), name, self._typed_value(typed) if typed.strip() else math.nan), note)

    def declare(self, *, column: int | None, typed: str, note: str = "") -> None:
        """Take a typed value as missing in a whole column."""
        self.column = column
        self._add(Missing((self._name(column),), self._typed_value(typed)), note)

    def answer(self, *, item: str, agrees: bool = True, note: str = "") -> None:
        """Take up an item's offer, or say that its value is no code. An item that is gone was answered already."""
        found = checklist(self.view, self.suggestions).get(item)
        if found and isinstance(found.offer, Repair):
            self._add(found.offer.as_step(self.view.edited), note)
        elif found and isinstance(found.offer, Missing):
            self._add(found.offer if agrees else Real(found.offer.columns, found.offer.value), note)

    def undo(self) -> None:
        if not self.view.cleaning.effects:
            return
        effect = self.view.cleaning.undo()
        self.say(f"Undone: {effect.step}.")
        if len(effect.indices):
            self.pick_rows(effect.indices, column=effect.cells[0].column if effect.cells else None)

    def _target(self) -> Target:
        """The picked rows, by their condition as long as that still names just them."""
        edited = self.view.edited
        if self.picked_by and np.array_equal(self.picked_by.locate(edited).indices, np.sort(self.picked)):
            return self.picked_by
        return Rows.at(self.picked, edited)

    def _name(self, column: int | None) -> str:
        if column is None:
            raise InputError("No one cell is to blame here, so click the cell that you mean first.")
        return self.view.table.names[column]

    def _other_column(self, typed: str) -> str | None:
        """The column that an entry names. A name that is also a number needs its quotes."""
        edited, name = self.view.edited, unquoted(typed.strip())
        if not edited.has_column(name):
            return None
        if is_number(typed):
            raise two_readings(typed, f'"{name}" to swap with that column', f"+{name} for the value")
        return edited.table.names[edited.find(name)]

    def _typed_value(self, typed: str) -> float:
        value = self.view.edited.column(self.column or 0).spelling.read(typed)
        if not math.isfinite(value):
            raise InputError(
                f"'{shortened(typed)}' is not a plain number. Write one such as 57 or 1.5, or /10 to divide."
            )
        return value

    def _factor(self, sign: str, typed: str) -> float:
        value = self._typed_value(typed)
        if not value or not math.isfinite(1 / value):
            raise InputError("Cells cannot be multiplied or divided by 0: set them instead.")
        return float(value) if sign in "*×" else 1 / value

    def _add(self, step: Step, note: str) -> None:
        is_added = self.view.cleaning.add(replace(step, note=encodable(note).strip()))
        self.say(f"Done: {step}." if is_added else "That would change nothing.")

    # Looking

    def set_axes(self, *, axes: list[Key | None]) -> None:
        chosen = [key for key in axes if key is not None and key in self.view.choices]
        if len(chosen) in (2, 3):
            self.plot.follows &= chosen == self.plot.axes
            self.plot.show(self.view, chosen)

    def set_scale(self, *, key: Key, is_log: bool) -> None:
        self.plot.logs[key] = is_log
        self.plot.show(self.view, self.plot.axes)

    def set_colour(self, *, key: Key | None) -> None:
        self.plot.colour = key
        self.plot.has_chosen_colour = True

    def set_following(self, *, follows: bool) -> None:
        self.plot.follows = follows
        self.plot.follow(self.view, int(self.picked[0]))

    def look(self, *, axes: list[Key], centre: list[float], half: list[float], yaw: float, pitch: float) -> None:
        """Move the camera. `axes` are those that the browser showed, which may have changed since."""
        if axes == self.plot.axes and None not in (*centre, *half) and min(half) > 0:
            self.plot.is_moved = True
            self.plot.camera = replace(self.plot.camera, centre=tuple(centre), half=tuple(half), yaw=yaw, pitch=pitch)

    def resize(self, *, width: int, height: int) -> None:
        width, height = (int(np.clip(size, 20, _MOST_PIXELS)) for size in (width, height))
        self.plot.camera = replace(self.plot.camera, width=width, height=height)

    def sort(self, *, key: Key) -> None:
        if key in self.view.choices:
            self.listing.is_falling = key == self.listing.sort and not self.listing.is_falling
            self.listing.sort = key
            self.listing.start = 0

    def narrow(self, *, key: Key, typed: str) -> None:
        self.listing.narrow(self.view, key, encodable(typed).strip())

    def turn(self, *, start: int) -> None:
        self.listing.start = max(start, 0)


_COMMANDS: dict[str, Callable[..., None]] = {
    "pick": Review.pick,
    "lasso": Review.lasso,
    "pickListed": Review.pick_listed,
    "pickItem": Review.pick_item,
    "walk": Review.walk,
    "decide": Review.decide,
    "edit": Review.edit,
    "declare": Review.declare,
    "answer": Review.answer,
    "undo": Review.undo,
    "axes": Review.set_axes,
    "scale": Review.set_scale,
    "colour": Review.set_colour,
    "follow": Review.set_following,
    "look": Review.look,
    "resize": Review.resize,
    "sort": Review.sort,
    "filter": Review.narrow,
    "turn": Review.turn,
}
