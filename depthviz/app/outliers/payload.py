"""All that the browser shows of a review. web/outliers/ draws it."""

import math

import numpy as np

from depthviz.app.outliers.checklist import checklist
from depthviz.app.outliers.listing import cell_texts, page_of, shown_columns
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.sent import Payload, SentCell, SentPick
from depthviz.app.outliers.table_view import Status, TableView
from depthviz.io.text.numbers import is_numeric_type
from depthviz.support.wording import counted, exact, joined, shortened, told_apart

_MOST_REMEMBERED = 1000  # picked rows that the tab stores; it writes them after every command
_OVERRULED = {Status.KEPT: " You keep it.", Status.DROPPED: " You drop it."}
_STATUS_NAMES = ("not judged", "ordinary", "flagged", "kept by you", "dropped by you")


def payload_of(review: Review) -> Payload:
    view = review.view
    effects = view.cleaning.effects
    return Payload(
        choices=[(key, shortened(name, most=50)) for key, name in view.choices.items()],
        plot=review.plot.sent(view, review.picked),
        listing=page_of(view, review.listing, review.picked, review.column),
        checklist=[item.sent for item in checklist(view, review.suggestions).values()],
        isSorting=review.suggestions is None,
        picked=_picked(review),
        message=review.message,
        isProblem=review.is_problem,
        undoes=str(effects[-1].step) if effects else "",
    )


def _picked(review: Review) -> SentPick:
    view = review.view
    row = int(review.picked[0])
    flags = view.outliers.flags
    is_one = len(review.picked) == 1
    here = np.flatnonzero(flags == row)
    return SentPick(
        row=row,
        rows=review.picked.tolist() if len(review.picked) <= _MOST_REMEMBERED else None,
        count=len(review.picked),
        reason=_reason(view, row) if is_one else _of_many(review),
        position=f"{here[0] + 1:,} of {len(flags):,}" if is_one and len(here) else "",
        hasFlags=bool(len(flags)),
        column=review.column,
        cells=[_cell(view, row if is_one else None, column) for column in shown_columns(view, review.column)],
    )


def _of_many(review: Review) -> str:
    counts = np.bincount(review.view.statuses[review.picked], minlength=len(Status))
    parts = [f"{count:,} {name}" for name, count in zip(_STATUS_NAMES, counts.tolist(), strict=True) if count]
    return f"{counted(len(review.picked), 'row')} are picked: {joined(parts)}."


def _reason(view: TableView, row: int) -> str:
    outliers = view.outliers
    point = outliers.point_of(row)
    if point is None:
        why = "its cells do not line up" if row in view.table.ragged else "it is a footer, or lacks the values"
        said = f"Row {row + 1} is not judged: {why}."
    elif explanation := outliers.explain(row):
        said = f"R{outliers.cloud.describe(point)[1:]} is flagged. {explanation.reason}"
    else:
        score, cutoff = told_apart(outliers.scores[row], outliers.found.cutoff, digits=3)
        said = (
            f"R{outliers.cloud.describe(point)[1:]} is not flagged: its outlyingness, {score}, "
            f"is within the cutoff of {cutoff}."
        )
    note = view.edited.notes[row]
    return said + _OVERRULED.get(Status(view.statuses[row]), "") + (f" Your note: {note}" if note else "")


def _cell(view: TableView, row: int | None, column: int) -> SentCell:
    """One cell of the picked row; or, where several rows are picked, only its column."""
    table = view.table
    name = table.names[column]
    is_editable = table.holds_numbers(column) and table.kinds[column] != "empty"
    cell = SentCell(
        key=column, name=shortened(name, most=30), isEditable=is_editable, text=None, remark="", isSuspect=False
    )
    if row is None:
        return cell
    texts, old = cell_texts(view, column, np.array([row]))
    explanation = view.outliers.explain(row)
    cell["remark"] = f"was {old[0] or 'empty'}" if old else ""
    if explanation and explanation.suspect and explanation.suspect.column == name:
        cell["isSuspect"] = True
        if explanation.is_predicted:
            cell["remark"] = f"expected about {explanation.prediction}"
    value = view.quantity(column).values[row] if name in view.cleaning.as_read.columns else math.nan
    is_as_written = math.isnan(value) or is_numeric_type(table.cells[column])
    as_read = exact(value).replace(".", view.quantity(column).spelling.decimal)  # so that a misreading shows
    cell["text"] = texts[0] if is_as_written else as_read
    return cell
