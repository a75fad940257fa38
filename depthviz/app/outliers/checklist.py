"""The list "To look at": suspected codes, repairs, a column to judge within, and rows that can be picked together."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from depthviz.app.outliers.scatter_plot import end_text
from depthviz.app.outliers.sent import SentHistogram, SentItem
from depthviz.app.outliers.table_view import Status, TableView
from depthviz.cleaning import hints
from depthviz.cleaning.edited_table import Verdict
from depthviz.cleaning.hints import Grouping
from depthviz.cleaning.repairs import Repair, find_repairs
from depthviz.cleaning.steps import Missing
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.outliers.result import repeated_points
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Progress
from depthviz.support.wording import coordinates, counted, joined, shortened

_BARS = 36  # of a histogram; about three pixels each in the panel
_EXAMPLES = 2  # rows that show a repair's before and after; more take a second line
_OF_A_CELL = {
    "isolated": "{} sets the row apart",
    "far": "{} is far out",
    "extreme": "{} is extreme",
    "relation": "{} does not fit the other columns",
}
_OF_A_ROW = {
    "isolated": "Isolated, and no one cell is to blame",
    "far": "Far out in several columns",
    "extreme": "Extreme in several columns",
    "relation": "Off the usual relation",
}


class Kind(NamedTuple):
    """Flags with the same suspect column and cause."""

    column: str  # empty if no one cell is to blame
    cause: str
    rows: Ints


class Suggestions(NamedTuple):
    """The slow part of the list, which is worked out in the background."""

    kinds: list[Kind]
    repairs: list[Repair]
    grouping: Grouping | None
    repeated: Ints
    at_points: dict[str, Ints]  # the rows at each much repeated point, by its coordinates


class Item(NamedTuple):
    rows: Ints  # that are still open
    column: int | None  # whose cell is chosen when the rows are picked
    sent: SentItem
    offer: Missing | Repair | Grouping | None = None  # what its button does


def suggest(outliers: TableOutliers, repeated: Ints, progress: Progress | None = None) -> Suggestions:
    rows = outliers.cloud.rows[outliers.flagged_points] - 1
    explained = outliers.explanations(outliers.flagged_points, progress)
    members = defaultdict(list)
    for row, explanation, cause in zip(rows.tolist(), explained, outliers.causes, strict=True):
        members[explanation.suspect.column if explanation.suspect else "", cause].append(row)
    kinds = [Kind(column, cause, np.array(alike)) for (column, cause), alike in members.items()]
    kinds.sort(key=lambda kind: -outliers.scores[kind.rows].max())
    at_points = {
        coordinates(point): outliers.cloud.rows[(outliers.cloud.points == point).all(axis=1)] - 1
        for point in repeated_points(outliers.found)
    }
    return Suggestions(kinds, find_repairs(outliers, progress), hints.suggested_grouping(outliers), repeated, at_points)


def checklist(view: TableView, found: Suggestions | None) -> dict[str, Item]:
    """The items, by a name that outlasts a decision. Codes come first, since they can cause the other flags."""
    items = list(_codes(view))
    if found:
        items += [_repair(view, repair) for repair in found.repairs]
        items += [_grouping(found.grouping)] if found.grouping else []
        items += [_kind(view, kind) for kind in found.kinds]
        items += [_rows(at, f"Lies at {at}", _undecided(view, rows)) for at, rows in found.at_points.items()]
        items.append(_rows("repeats", "Repeats an earlier row", _undecided(view, found.repeated)))
    items += _text_cells(view)
    return {item.sent["name"]: item for item in items if len(item.rows) or item.sent["kind"] == "group"}


def _sent(name: str, kind: str, text: str, **more: Any) -> SentItem:
    plain = SentItem(name=name, kind=kind, text=text, count=0, action="", examples="", histogram=None)
    return plain | more  # type: ignore[return-value]


def _rows(name: str, text: str, rows: Ints, column: int | None = None) -> Item:
    return Item(rows, column, _sent(name, "rows", text, count=len(rows)))


def _undecided(view: TableView, rows: Ints) -> Ints:
    return rows[view.edited.verdicts[rows] == Verdict.NONE]


def _kind(view: TableView, kind: Kind) -> Item:
    rows = kind.rows[view.statuses[kind.rows] == Status.FLAGGED]
    text = _OF_A_CELL[kind.cause].format(shortened(kind.column, most=30)) if kind.column else _OF_A_ROW[kind.cause]
    return _rows(f"kind {kind.column} {kind.cause}", text, rows, view.index_of(kind.column) if kind.column else None)


def _text_cells(view: TableView) -> Iterator[Item]:
    for name in view.cleaning.as_read.columns if view.cleaning.as_read.has_missing else ():
        column = view.index_of(name)
        rows = view.remembered(("text", column), view.quantity(column), partial(hints.text_cells, view.edited, column))
        yield _rows(f"text {name}", f"{shortened(name, most=30)} holds text", _undecided(view, rows), column)


def _grouping(grouping: Grouping) -> Item:
    sent = _sent(
        f"group {grouping.column}", "group", grouping.fact, action=f"Judge within {shortened(grouping.column, most=30)}"
    )
    return Item(np.zeros(0, np.int64), None, sent, grouping)


def _repair(view: TableView, repair: Repair) -> Item:
    """A repair, of the rows that are still open and whose cells are as they were judged."""
    edited, cloud = view.edited, view.outliers.cloud
    rows = repair.rows[view.statuses[repair.rows] == Status.FLAGGED]
    for name in repair.columns:
        as_judged = cloud.points[np.searchsorted(cloud.rows, rows + 1), cloud.columns.index(name)]
        rows = rows[edited.column(view.index_of(name)).values[rows] == as_judged]
    repair = repair._replace(rows=rows).possible(edited)
    shown = repair.rows[:: max(len(repair.rows) // _EXAMPLES, 1)][:_EXAMPLES]
    new = repair.step.new_values(edited, shown)
    before, after = np.transpose([edited.column(k).values[shown] for k in new]), np.transpose(list(new.values()))
    examples = "; ".join(f"{_values(old)} → {_values(mended)}" for old, mended in zip(before, after, strict=True))
    action = repair.step.action
    sent = _sent(f"repair {action}", "repair", action[0].upper() + action[1:], action="Apply", examples=examples)
    return Item(repair.rows, view.index_of(repair.columns[0]), sent | {"count": len(repair.rows)}, repair)


def _values(values: Floats) -> str:
    return ", ".join(f"{value:.12g}" for value in values)


def _codes(view: TableView) -> Iterator[Item]:
    """One question for each code, in however many columns it stands. Zeros may be real, so each column has its own."""
    columns = defaultdict(list)
    for code in view.outliers.found.codes:
        column = view.index_of(code.column)
        if (column, code.value) not in view.edited.real_values:
            columns[f"code {code.value}" if code.value else f"zero {column}", code.value].append(column)
    for (name, value), coded in columns.items():
        yield _code(view, name, value, coded)


def _code(view: TableView, item: str, value: float, columns: list[int]) -> Item:
    inputs = tuple(map(view.quantity, columns))
    rows, histogram = view.remembered(item, inputs, lambda: _code_rows(view, value, columns))
    rows = rows[view.edited.verdicts[rows] != Verdict.DROP]
    names = [view.table.names[column] for column in columns]
    subject = joined([shortened(name, most=30) for name in names], most=5)
    text = f"{subject} {'is' if len(names) == 1 else 'are'} {value:.15g} in {counted(len(rows), 'row')}"
    return Item(
        rows,
        columns[0],
        _sent(item, "code" if value else "zero", text, histogram=histogram),
        Missing(tuple(names), value),
    )


def _code_rows(view: TableView, value: float, columns: list[int]) -> tuple[Ints, SentHistogram]:
    """The rows that hold a code, and the histogram of the first of its columns."""
    quantity = view.quantity(columns[0])
    ends = view.ends(quantity)
    low, high = min(ends[0], value), max(ends[1], value)
    bars = np.histogram(quantity.values[~np.isnan(quantity.values)] / 2, _BARS, (low / 2, high / 2))[0]
    bar = min(int(_BARS * (value / 2 - low / 2) / (high / 2 - low / 2 or 1)), _BARS - 1)
    rows = np.flatnonzero(np.any([view.quantity(column).values == value for column in columns], axis=0))
    return rows, SentHistogram(bars=bars.tolist(), bar=bar, ends=[end_text(low), end_text(high)])
