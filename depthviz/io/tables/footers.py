"""The last rows of a table, if they are a legend, a remark or a total, and not data."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from depthviz.io.text.numbers import is_missing, is_number, read_both_ways, trimmed
from depthviz.io.text.units import usual_unit, without_unit
from depthviz.support.arrays import Mask
from depthviz.support.wording import shortened

_SUMMARY = re.compile(
    r"(?i)((grand )?(totals?|sum|mean|average)|summe|(ins)?gesamt(summe)?|mittelwert|durchschnitt|somme|moyenne"
    r"|total(e|es|t)|totaal|suma|summa|razem|celkem|итого|всего|合[计計]) ?:?"
)
_WHOLE_PERIOD = re.compile(r"(?i)(annual|year(ly)?|overall|all|(sub ?)?total|gesamt|summe|jahr|année)\b.{0,20}")
_MOST_SUMMED = 5000  # rows; a longer table is an export, and seldom has a total that is not called so
_LARGEST = 1e300  # so that a sum stays finite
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
        if not filled or not (_is_remark(texts, columns) or _is_summary(texts, [column[:index] for column in columns])):
            break
        footer[index] = True
        first_cell = shortened(filled[0])
    if count := int(footer.sum()):
        first = rows - count + 1
        which = f"row {first}," if count == 1 else f"rows {first} to {rows}, starting with"
        notes.append(f"Skipped {which} '{first_cell}', taken for a footer.")
    return footer


def _is_summary(texts: list[str], above: list[pa.Array]) -> bool:
    """Whether a row sums up those above it, going by its label or else by its numbers."""
    column, label = next((k, text) for k, text in enumerate(texts) if text)
    if _SUMMARY.fullmatch(label):
        return True
    if is_number(label) or len(above[0]) > _MOST_SUMMED or label in trimmed(above[column]).to_pylist():
        return False
    pairs = zip(texts[column + 1 :], above[column + 1 :], strict=True)
    statistics = [_statistic(text, cells) for text, cells in pairs if is_number(text)]
    if _WHOLE_PERIOD.fullmatch(label):
        return any(statistics)
    return len(statistics) > 1 and all(statistics) and "sum" in statistics


def _statistic(text: str, cells: pa.Array) -> str:
    """Whether a cell is the "sum" or the "mean" of some others, up to its rounding; "" if it is neither."""
    readings = read_both_ways(pa.concat_arrays([trimmed(cells), pa.array([text])]))
    values = min(readings.point, readings.comma, key=lambda reading: np.isnan(reading).sum())
    others, last = values[:-1][np.isfinite(values[:-1])], values[-1]
    if np.count_nonzero(others) < _FEWEST_DATA_ROWS or not np.abs(others).max() < _LARGEST:
        return ""
    step = 10.0 ** -len(re.sub(r"^[^.,]*[.,]?|\D.*$", "", text))
    if abs(last - others.sum()) <= step * np.sqrt(len(others)) / 2 and abs(last) > 2 * np.abs(others).mean():
        return "sum"
    return "mean" if abs(last - others.mean()) <= step else ""


def _is_remark(cells: list[str], columns: Sequence[pa.Array]) -> bool:
    """Whether a row is a sentence in the first column, with no number anywhere. One marked as missing is data."""
    if len(cells) < 2 or any(map(is_number, cells)) or any(cell and is_missing(cell) for cell in cells):
        return False
    units = (usual_unit(trimmed(column[:_MOST_ROWS]).to_pylist()) for column in columns)
    has_measures = any(map(is_number, map(without_unit, cells, units)))
    return not has_measures and (" " in cells[0] or cells[0].endswith(":"))
