"""All that the browser shows of a desk. web/outliers/ draws it."""

import math
from typing import Any

import numpy as np

from depthviz.app.outliers.checklist import concerns
from depthviz.app.outliers.judged_table import DROPPED, FATES, KEPT, Sheet
from depthviz.app.outliers.listing import cell_texts, page_of, shown_columns
from depthviz.app.outliers.review import Desk
from depthviz.io.text.numbers import is_numeric_type
from depthviz.support.wording import counted, joined, shortened, told_apart

_OVERRULED = {KEPT: " You keep it.", DROPPED: " You drop it."}


def screen_of(desk: Desk) -> dict[str, Any]:
    sheet = desk.sheet
    gathering = desk.overview.gathering if desk.overview else None
    return {
        "table": desk.key,
        "choices": [[key, shortened(name, most=50)] for key, name in sheet.choices.items()],
        "scatter": desk.scatter.marks(sheet, desk.picked),
        "listing": page_of(sheet, desk.listing, desk.picked, desk.column),
        "concerns": [{"name": name, **concern.shown} for name, concern in concerns(sheet, desk.overview).items()],
        "gathering": gathering and {"text": gathering.fact, "column": gathering.column},
        "isSorting": desk.overview is None,
        "picked": _picked(desk),
        "message": desk.message,
        "isProblem": desk.is_problem,
        "undoes": str(sheet.steps[-1]) if sheet.steps else "",
    }


def _picked(desk: Desk) -> dict[str, Any]:
    sheet = desk.sheet
    row = int(desk.picked[0])
    flags = sheet.findings.flags
    is_one = len(desk.picked) == 1
    here = np.flatnonzero(flags == row)
    return {
        "row": row,
        "count": len(desk.picked),
        "reason": _reason(sheet, row) if is_one else _of_many(desk),
        "position": f"{here[0] + 1:,} of {len(flags):,}" if is_one and len(here) else "",
        "hasFlags": bool(len(flags)),
        "column": desk.column,
        "cells": [_cell(sheet, row, column, is_one=is_one) for column in shown_columns(sheet, desk.column)],
    }


def _of_many(desk: Desk) -> str:
    counts = np.bincount(desk.sheet.fates[desk.picked], minlength=len(FATES))
    names = ("not judged", "ordinary", "flagged", "kept by you", "dropped by you")
    parts = [f"{count:,} {name}" for name, count in zip(names, counts.tolist(), strict=True) if count]
    return f"{counted(len(desk.picked), 'row')} are picked: {joined(parts)}."


def _reason(sheet: Sheet, row: int) -> str:
    findings = sheet.findings
    point = findings.point_of(row)
    if point is None:
        said = f"Row {row + 1} is not judged: it is a footer, or lacks the values."
    elif explanation := findings.explain(row):
        said = f"R{findings.cloud.describe(point)[1:]} is flagged. {explanation.reason}"
    else:
        score, cutoff = told_apart(findings.scores[row], findings.found.cutoff, digits=3)
        said = (
            f"R{findings.cloud.describe(point)[1:]} is not flagged: its outlyingness, {score}, "
            f"is within the cutoff of {cutoff}."
        )
    notes = [effect.step.note for effect in sheet.outcome.effects if effect.step.note and row in effect.indices]
    return said + _OVERRULED.get(int(sheet.fates[row]), "") + "".join(f" Your note: {note}" for note in notes[-1:])


def _cell(sheet: Sheet, row: int, column: int, *, is_one: bool) -> dict[str, Any]:
    name = sheet.table.names[column]
    cell = {"key": str(column), "name": shortened(name, most=30), "isEditable": sheet.table.holds_numbers(column)}
    if not is_one:
        return cell
    texts, old = cell_texts(sheet, column, np.array([row]))
    explanation = sheet.findings.explain(row)
    suspect = (
        explanation.suspect if explanation and explanation.suspect and explanation.suspect.column == name else None
    )
    remark = f"was {old[0] or 'empty'}" if old else ""
    if suspect and not math.isnan(suspect.expected):
        remark = f"expected about {told_apart(suspect.value, suspect.expected)[1]}"
    value = sheet.quantity(str(column)).values[row] if name in sheet.as_read.columns else math.nan
    is_as_written = math.isnan(value) or is_numeric_type(sheet.table.cells[column])
    text = texts[0] if is_as_written else repr(float(value)).removesuffix(".0")  # so that a misreading shows
    return cell | {"text": text, "remark": remark, "isSuspect": suspect is not None}
