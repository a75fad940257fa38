"""The table of all rows: sorted, filtered, and sent a page at a time."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from depthviz.app.outliers.judged_table import FATES, ROW, SCORE, Sheet
from depthviz.cleaning.conditions import matching
from depthviz.io.text.numbers import trimmed
from depthviz.io.writing.edits import number_text
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

PAGE = 50  # rows
MOST_COLUMNS = 60  # of the file; the suspect, the sorted and the filtered one are shown besides


@dataclass
class Listing:
    sort: str = SCORE
    is_falling: bool = True
    filtered: str = ROW
    filter: str = ""
    start: int = 0

    def rows(self, sheet: Sheet) -> Ints:
        """Empty cells come last either way."""
        by = sheet.quantity(self.sort)
        sign = -1 if self.is_falling else 1
        order = sheet.remembered("order", (by, sign), lambda: np.argsort(sign * by.values, kind="stable"))
        if not self.filter:
            return order
        tested = sheet.quantity(self.filtered)
        return sheet.remembered(
            "filtered", (by, sign, tested, self.filter), lambda: order[matching(tested, self.filter)[order]]
        )

    def reveal(self, sheet: Sheet, row: int) -> None:
        for position in np.flatnonzero(self.rows(sheet) == row).tolist():
            self.start = position - position % PAGE

    def narrow(self, sheet: Sheet, key: str, typed: str) -> None:
        """A filter that cannot be read changes nothing."""
        if key not in sheet.choices:
            raise InputError("Choose a column to filter by.")
        if typed:
            matching(sheet.quantity(key), typed)
        self.filtered = key
        self.filter = typed
        self.start = 0


def shown_columns(sheet: Sheet, *wanted: str) -> list[int]:
    first = range(min(MOST_COLUMNS, len(sheet.table.names)))
    return sorted({*first, *(int(key) for key in wanted if key.isdigit())})


def cell_texts(sheet: Sheet, column: int, rows: Ints) -> tuple[list[str], dict[int, str]]:
    """The cells as they now are, and the old text of the edited ones by their position."""
    texts = [shortened(text, most=60) for text in trimmed(sheet.table.cells[column].take(rows)).to_pylist()]
    old = {}
    if edit := sheet.outcome.edits.get(column):
        values = sheet.quantity(str(column)).values[rows]
        for position in np.flatnonzero(np.isin(rows, edit.indices)).tolist():
            old[position] = texts[position]
            texts[position] = "" if math.isnan(values[position]) else number_text(values[position], sheet.table.decimal)
    return texts, old


def page_of(sheet: Sheet, listing: Listing, picked: Ints, suspect: str) -> dict[str, Any]:
    listed = listing.rows(sheet)
    start = min(listing.start, max(len(listed) - 1, 0) // PAGE * PAGE)
    rows = listed[start : start + PAGE]
    scores = ["" if math.isnan(score) else f"{score:.3g}" for score in sheet.findings.scores[rows].tolist()]
    columns: list[dict[str, Any]] = [
        {"key": ROW, "name": "row", "cells": (rows + 1).tolist()},
        {"key": SCORE, "name": "outlyingness", "cells": scores},
    ]
    for column in shown_columns(sheet, suspect, listing.sort, listing.filtered):
        texts, old = cell_texts(sheet, column, rows)
        columns.append({"key": str(column), "name": sheet.table.names[column], "cells": texts, "old": old})
    return vars(listing) | {
        "start": start,
        "size": PAGE,
        "count": len(listed),
        "rows": rows.tolist(),
        "fates": [FATES[fate] for fate in sheet.fates[rows]],
        "isPicked": np.isin(rows, picked).tolist(),
        "columns": columns,
        "suspect": suspect,
    }
