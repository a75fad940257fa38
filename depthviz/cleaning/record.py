"""The columns that record, for each row of the whole table, what was decided."""

import math

import numpy as np
import pyarrow as pa

from depthviz.cleaning.steps import UNDECIDED, Outcome
from depthviz.io.tables.table import Table
from depthviz.io.text.numbers import trimmed
from depthviz.io.writing.edits import number_text
from depthviz.support.arrays import Array, Mask


def decision_columns(table: Table, outcome: Outcome, is_kept: Mask) -> dict[str, pa.Array]:
    """Several edits to a row are listed in the order of its columns, with " | " between them."""
    edited, old, new, notes = (np.full(len(table), None, object) for _ in range(4))
    for column, (indices, values) in sorted(outcome.edits.items()):
        _append(edited, indices, [table.names[column]] * len(indices))
        _append(old, indices, trimmed(table.cells[column].take(indices)).to_pylist())
        _append(new, indices, ["" if math.isnan(value) else number_text(value, table.decimal) for value in values])
    for step, indices, _, _ in outcome.effects:
        if step.note:
            _append(notes, indices, [step.note] * len(indices))
    columns = {
        "verdict": np.where(is_kept, "keep", "drop"),
        "verdict_by": np.where(outcome.verdicts == UNDECIDED, "rule", "user"),
        "edited_column": edited,
        "old_value": old,
        "new_value": new,
        "note": notes,
    }
    return {name: pa.array(values, pa.string()) for name, values in columns.items()}


def _append(column: Array, indices: Array, texts: list[str]) -> None:
    for index, text in zip(indices.tolist(), texts, strict=True):
        column[index] = text if column[index] is None else f"{column[index]} | {text}"
