"""The record of a cleaning, for someone else to read: a list of changes, and columns to add to the whole table."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from depthviz.cleaning.base_step import Effect
from depthviz.cleaning.edited_table import EditedTable, Verdict
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.cloud import Cloud
from depthviz.io.tables.table import Table
from depthviz.io.tables.values import Spelling
from depthviz.io.text.numbers import trimmed
from depthviz.io.writing.edits import edited_texts
from depthviz.outliers.reasons import Explanation
from depthviz.support.arrays import Array, Ints, Mask
from depthviz.support.wording import counted, listed, shortened

_MOST_PROBLEMS = 10  # that a summary tells in full
_NUMERIC_FIELDS = ("row", "old_value", "new_value")
_BY_RULE = "drop the flagged rows that were not reviewed"


class Change(NamedTuple):
    """A changed cell, or a dropped row, which has no column and no values."""

    row: int  # from 1
    label: str
    column: str
    old_value: float | str | None  # text if the cell held no number, and None if it held nothing
    new_value: float | None
    reason: str  # for which the row was first flagged; empty if it never was
    step: str
    note: str


def changes(
    cloud: Cloud,
    edited: EditedTable,
    effects: Sequence[Effect],
    dropped_by_rule: Ints,
    reasons_of: Callable[[Ints], Mapping[int, str]],
) -> list[Change]:
    """The changes by row. A cell that several steps changed has a record for each, in their order."""
    found = [change for effect in effects for change in _cell_changes(effect, edited)]
    found += _drops(effects, edited)
    found += [Change(row + 1, "", "", None, None, "", _BY_RULE, "") for row in dropped_by_rule.tolist()]
    reasons = reasons_of(np.unique(np.array([change.row - 1 for change in found], np.int64)))
    labels = dict(zip(cloud.rows.tolist(), cloud.labels or (), strict=False))
    found.sort(key=lambda change: change.row)
    return [
        change._replace(label=labels.get(change.row, ""), reason=reasons.get(change.row - 1, "")) for change in found
    ]


def _cell_changes(effect: Effect, edited: EditedTable) -> Iterator[Change]:
    step = effect.step
    for column, indices, old, new, old_origins in effect.cells:
        texts = trimmed(edited.table.cells[column].take(indices)).to_pylist()
        in_file = edited.in_file(column).exact[indices]
        for k, row in enumerate(indices.tolist()):
            before = _value(old[k]) if old_origins[k] else _value(in_file[k])
            was = before if before is not None or old_origins[k] else texts[k] or None
            yield Change(row + 1, "", edited.table.names[column], was, _value(new[k]), "", str(step), step.note)


def _value(number: float) -> float | None:
    return None if math.isnan(number) else number if isinstance(number, int) else float(number)


def _drops(effects: Sequence[Effect], edited: EditedTable) -> list[Change]:
    """The rows that are dropped in the end, each with the last step that dropped it."""
    last = {row: effect.step for effect in effects if effect.verdicts for row in effect.verdicts.indices.tolist()}
    dropped = ((row, step) for row, step in last.items() if edited.verdicts[row] == Verdict.DROP)
    return [Change(row + 1, "", "", None, None, "", str(step), step.note) for row, step in dropped]


def changes_table(found: Sequence[Change], source: Table) -> Table:
    """The changes as a table in the source's dialect."""
    columns = {name: [getattr(change, name) for change in found] for name in Change._fields}
    cells = {name: pa.array(values, pa.string()) for name, values in columns.items() if name not in _NUMERIC_FIELDS}
    cells["row"] = pa.array(columns["row"], pa.int64())
    originals = {}
    for name in ("old_value", "new_value"):
        values = columns[name]
        if any(isinstance(value, str | int) for value in values):  # text, or a whole number that no double holds
            spelt = [
                value if value is None or isinstance(value, str) else Spelling(source.decimal).number(value)
                for value in values
            ]
            cells[name] = pa.array(spelt, pa.string())
            originals[Change._fields.index(name)] = values
        else:
            cells[name] = pa.array(values, pa.float64())
    used = replace(source.used, decimal=source.decimal, sheet=None)
    return Table(list(columns), [cells[name] for name in columns], used=used, originals=originals)


def flag_columns(
    outliers: TableOutliers, explained: Sequence[Explanation], earlier: Mapping[int, str]
) -> dict[str, Array]:
    """The rule's results for each of the cloud's points. `earlier` has the reasons of rows that an edit has settled."""
    flagged = outliers.flagged_points
    suspects = [explanation.suspect for explanation in explained]

    def spread(values: Sequence[object], empty: object) -> Array:
        column = np.full(len(outliers.outlyingness), empty, object)
        column[flagged] = values
        return column

    reasons = spread([explanation.reason for explanation in explained], "")
    reasons[np.searchsorted(outliers.cloud.rows - 1, list(earlier))] = list(earlier.values())
    return {
        "outlyingness": outliers.outlyingness,
        "outlier": outliers.outlyingness > outliers.found.cutoff,
        "reason": reasons,
        "suspect_column": spread([suspect.column if suspect else "" for suspect in suspects], ""),
        "suspect_value": spread([suspect.value if suspect else np.nan for suspect in suspects], np.nan).astype(float),
        "suspect_expected": spread([suspect.expected if suspect else np.nan for suspect in suspects], np.nan).astype(
            float
        ),
    }


def decision_columns(
    edited: EditedTable, effects: Sequence[Effect], is_kept: Mask, is_unreviewed: Mask
) -> dict[str, pa.Array]:
    """What was decided about each row. Several edits are listed in the order of their columns, with " | " between."""
    table = edited.table
    names, old, new, notes = (np.full(len(table), None, object) for _ in range(4))
    for column, (indices, values) in edited.edits().items():
        _append(names, indices, [table.names[column]] * len(indices))
        _append(old, indices, trimmed(table.cells[column].take(indices)).to_pylist())
        _append(new, indices, edited_texts(table, column, values))
    for effect in effects:
        if effect.step.note:
            _append(notes, effect.indices, [effect.step.note] * len(effect.indices))
    is_the_users = (edited.verdicts != Verdict.NONE) | (edited.edited_rows() & ~is_unreviewed)
    columns = {
        "verdict": np.where(is_kept, "keep", "drop"),
        "verdict_by": np.select([is_the_users, is_unreviewed & is_kept], ["user", "unreviewed"], "rule"),
        "edited_column": names,
        "old_value": old,
        "new_value": new,
        "note": notes,
    }
    return {name: pa.array(values, pa.string()) for name, values in columns.items()}


def _append(column: Array, indices: Array, texts: list[str]) -> None:
    for index, text in zip(indices.tolist(), texts, strict=True):
        column[index] = text if column[index] is None else f"{column[index]} | {text}"


def problem_notes(effects: Sequence[Effect], problems: Mapping[int, str]) -> Iterator[str]:
    """A sentence or two for each step that does not fit."""
    return (f"Step {k + 1} ({effects[k].step}) does not fit. {problem}" for k, problem in problems.items())


def problem_summary(effects: Sequence[Effect], problems: Mapping[int, str], *, most: int = _MOST_PROBLEMS) -> str:
    """The first steps that do not fit, and the number of all. Empty if all fit."""
    told = list(itertools.islice(problem_notes(effects, problems), most))
    if len(problems) > most:
        told.append(f"In all, {len(problems):,} of the {len(effects):,} steps do not fit.")
    return " ".join(told)


def formula_note(edited: EditedTable) -> str:
    """Name the formulas that edits have made out of date. Empty if there are none."""
    cells = [
        f"'{shortened(edited.table.names[column])}' in row {listed((indices + 1).tolist(), 5)}"
        for column, indices in edited.stale_formulas().items()
    ]
    if not cells:
        return ""
    return (
        f"The formula of {listed(cells, 5)} is out of date, because a cell that it uses was edited. "
        "It is not judged, and the files hold its old value."
    )


def step_notes(effects: Sequence[Effect], edited: EditedTable) -> list[str]:
    moved = sum(effect.moved for effect in effects)
    followed = f"The steps were followed to {counted(moved, 'row')} that this table numbers differently."
    return list(filter(None, [followed if moved else "", formula_note(edited)]))
