"""The last rows of a table, if they are a legend, a remark or a total, and not data."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from depthviz.io.text.numbers import is_missing, is_number, trimmed
from depthviz.support.arrays import Mask
from depthviz.support.wording import shortened

_SUMMARY = re.compile(r"(?i)(grand )?(totals?|sum|mean|average):?")
_MOST_ROWS = 40  # a legend has a line for each column, and a source or two
_MOST_COLUMNS = 50  # enough to tell a remark from data
_FEWEST_DATA_ROWS = 3


def footer_rows(cells: Sequence[pa.Array], notes: list[str]) -> Mask:
    rows = len(cells[0]) if cells else 0
    footer = np.zeros(rows, bool)
    columns = cells[:_MOST_COLUMNS]
    first_cell = ""
    for index in range(rows - 1, max(rows - _MOST_ROWS, _FEWEST_DATA_ROWS - 1), -1):
        texts = [trimmed(column[index : index + 1])[0].as_py() for column in columns]
        filled = [text for text in texts if text]
        if not filled or not (_is_remark(texts) or _SUMMARY.fullmatch(filled[0])):
            break
        footer[index] = True
        first_cell = shortened(filled[0])
    if count := int(footer.sum()):
        first = rows - count + 1
        which = f"row {first}," if count == 1 else f"rows {first} to {rows}, starting with"
        notes.append(f"Skipped {which} '{first_cell}', taken for a footer.")
    return footer


def _is_remark(cells: list[str]) -> bool:
    """A sentence in the first column, and no number anywhere. A row that is marked as missing is data."""
    if len(cells) < 2 or any(map(is_number, cells)) or any(cell and is_missing(cell) for cell in cells):
        return False
    return " " in cells[0] or cells[0].endswith(":")
