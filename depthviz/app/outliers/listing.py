"""The table of all rows: sorted, filtered, and sent a page at a time."""

import math
from dataclasses import dataclass

import numpy as np

from depthviz.app.outliers.sent import SentColumn, SentListing
from depthviz.app.outliers.table_view import Derived, Key, TableView
from depthviz.cleaning.conditions import matching, meets
from depthviz.cleaning.targets import Where
from depthviz.io.text.numbers import trimmed
from depthviz.io.writing.edits import edited_texts
from depthviz.support.arrays import Ints, Mask
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

PAGE = 50  # rows
MOST_COLUMNS = 60  # of the file; the suspect, the sorted and the filtered one are shown besides


@dataclass
class Listing:
    sort: Key = Derived.SCORE
    is_falling: bool = True
    filtered: Key = Derived.ROW
    filter: str = ""
    start: int = 0

    def rows(self, view: TableView) -> Ints:
        """The listed rows in their order. Empty cells come last either way."""
        by = view.quantity(self.sort)
        sign = -1 if self.is_falling else 1
        order = view.remembered("order", (by, sign), lambda: np.argsort(sign * by.values, kind="stable"))
        if not self.filter:
            return order
        inputs = (by, sign, view.quantity(self.filtered), self.filter, view.edited.edit_count)
        return view.remembered("filtered", inputs, lambda: order[_passing(view, self.filtered, self.filter)[order]])

    def condition(self, view: TableView) -> Where | None:
        """The filter as a step can hold it. One on the row number or the score would not serve another file."""
        if not self.filter or not isinstance(self.filtered, int):
            return None
        return Where({view.table.names[self.filtered]: self.filter})

    def reveal(self, view: TableView, row: int) -> None:
        for position in np.flatnonzero(self.rows(view) == row).tolist():
            self.start = position - position % PAGE

    def narrow(self, view: TableView, key: Key, typed: str) -> None:
        """Set the filter. One that cannot be read changes nothing."""
        if key not in view.choices:
            raise InputError("Choose a column to filter by.")
        if typed:
            _passing(view, key, typed)
        self.filtered = key
        self.filter = typed
        self.start = 0


def _passing(view: TableView, key: Key, typed: str) -> Mask:
    if isinstance(key, int):
        return matching(view.edited, key, typed)
    return meets(view.quantity(key), typed, view.edited)


def shown_columns(view: TableView, *wanted: Key | None) -> list[int]:
    first = range(min(MOST_COLUMNS, len(view.table.names)))
    return sorted({*first, *(key for key in wanted if isinstance(key, int))})


def cell_texts(view: TableView, column: int, rows: Ints) -> tuple[list[str], dict[int, str]]:
    """The cells as they now are, and the old text of the edited ones by their position."""
    texts = [shortened(text, most=60) for text in trimmed(view.table.cells[column].take(rows)).to_pylist()]
    old = {}
    if column in view.edited.origins:
        positions = np.flatnonzero(view.edited.origins[column][rows])
        new = edited_texts(view.table, column, view.quantity(column).exact[rows[positions]])
        for position, text in zip(positions.tolist(), new, strict=True):
            old[position] = texts[position]
            texts[position] = text
    return texts, old


def page_of(view: TableView, listing: Listing, picked: Ints, suspect: int | None) -> SentListing:
    listed = listing.rows(view)
    start = min(listing.start, max(len(listed) - 1, 0) // PAGE * PAGE)
    rows = listed[start : start + PAGE]
    scores = ["" if math.isnan(score) else f"{score:.3g}" for score in view.outliers.scores[rows].tolist()]
    columns = [
        SentColumn(key=Derived.ROW, name="row", cells=[str(row + 1) for row in rows], old={}),
        SentColumn(key=Derived.SCORE, name="outlyingness", cells=scores, old={}),
    ]
    for column in shown_columns(view, suspect, listing.sort, listing.filtered):
        texts, old = cell_texts(view, column, rows)
        columns.append(SentColumn(key=column, name=view.table.names[column], cells=texts, old=old))
    return SentListing(
        sort=listing.sort,
        isFalling=listing.is_falling,
        filtered=listing.filtered,
        filter=listing.filter,
        start=start,
        size=PAGE,
        count=len(listed),
        rows=rows.tolist(),
        statuses=view.statuses[rows].tolist(),
        isPicked=np.isin(rows, picked).tolist(),
        columns=columns,
        suspect=suspect,
    )
