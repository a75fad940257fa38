"""The table of all rows: sorted, filtered, and sent a page at a time."""

import math
from dataclasses import dataclass

import numpy as np

from depthviz.app.outliers.judged_table import Derived, JudgedTable, Key
from depthviz.app.outliers.sent import SentColumn, SentListing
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

    def rows(self, judged: JudgedTable) -> Ints:
        """The listed rows in their order. Empty cells come last either way."""
        by = judged.quantity(self.sort)
        sign = -1 if self.is_falling else 1
        order = judged.remembered("order", (by, sign), lambda: np.argsort(sign * by.values, kind="stable"))
        if not self.filter:
            return order
        inputs = (by, sign, judged.quantity(self.filtered), self.filter, judged.edited.edit_count)
        return judged.remembered("filtered", inputs, lambda: order[_passing(judged, self.filtered, self.filter)[order]])

    def condition(self, judged: JudgedTable) -> Where | None:
        """The filter as a step can hold it. One on the row number or the score would not serve another file."""
        if not self.filter or not isinstance(self.filtered, int):
            return None
        return Where({judged.table.names[self.filtered]: self.filter})

    def reveal(self, judged: JudgedTable, row: int) -> None:
        for position in np.flatnonzero(self.rows(judged) == row).tolist():
            self.start = position - position % PAGE

    def narrow(self, judged: JudgedTable, key: Key, typed: str) -> None:
        """Set the filter. One that cannot be read changes nothing."""
        if key not in judged.choices:
            raise InputError("Choose a column to filter by.")
        if typed:
            _passing(judged, key, typed)
        self.filtered = key
        self.filter = typed
        self.start = 0


def _passing(judged: JudgedTable, key: Key, typed: str) -> Mask:
    if isinstance(key, int):
        return matching(judged.edited, key, typed)
    return meets(judged.quantity(key), typed, judged.edited)


def shown_columns(judged: JudgedTable, *wanted: Key | None) -> list[int]:
    first = range(min(MOST_COLUMNS, len(judged.table.names)))
    return sorted({*first, *(key for key in wanted if isinstance(key, int))})


def cell_texts(judged: JudgedTable, column: int, rows: Ints) -> tuple[list[str], dict[int, str]]:
    """The cells as they now are, and the old text of the edited ones by their position."""
    texts = [shortened(text, most=60) for text in trimmed(judged.table.cells[column].take(rows)).to_pylist()]
    old = {}
    if column in judged.edited.origins:
        positions = np.flatnonzero(judged.edited.origins[column][rows])
        new = edited_texts(judged.table, column, judged.quantity(column).exact[rows[positions]])
        for position, text in zip(positions.tolist(), new, strict=True):
            old[position] = texts[position]
            texts[position] = text
    return texts, old


def page_of(judged: JudgedTable, listing: Listing, picked: Ints, suspect: int | None) -> SentListing:
    listed = listing.rows(judged)
    start = min(listing.start, max(len(listed) - 1, 0) // PAGE * PAGE)
    rows = listed[start : start + PAGE]
    scores = ["" if math.isnan(score) else f"{score:.3g}" for score in judged.findings.scores[rows].tolist()]
    columns = [
        SentColumn(key=Derived.ROW, name="row", cells=[str(row + 1) for row in rows], old={}),
        SentColumn(key=Derived.SCORE, name="outlyingness", cells=scores, old={}),
    ]
    for column in shown_columns(judged, suspect, listing.sort, listing.filtered):
        texts, old = cell_texts(judged, column, rows)
        columns.append(SentColumn(key=column, name=judged.table.names[column], cells=texts, old=old))
    return SentListing(
        sort=listing.sort,
        isFalling=listing.is_falling,
        filtered=listing.filtered,
        filter=listing.filter,
        start=start,
        size=PAGE,
        count=len(listed),
        rows=rows.tolist(),
        statuses=judged.statuses[rows].tolist(),
        isPicked=np.isin(rows, picked).tolist(),
        columns=columns,
        suspect=suspect,
    )
