"""What the Outliers page gives to take away. No download waits for depths."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from depthviz.app.display import downloads, text, widgets
from depthviz.app.outliers.decisions import file_name, present_decisions
from depthviz.app.outliers.session import session
from depthviz.app.outliers.table_view import Status, TableView
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.cleaning import hints
from depthviz.cleaning.steps import Missing
from depthviz.io.writing import writer
from depthviz.io.writing.typed_files import EXCEL_ROWS
from depthviz.report.snippet import python_for
from depthviz.support.wording import counted


def show(view: TableView, loaded: Loaded, *, is_current: bool) -> None:
    with st.popover("Download", icon=":material/download:"):
        if not is_current:
            text.note("The downloads follow when the rows have been judged.")
            return
        unreviewed = _ask_about_unreviewed(view, loaded)
        view.cleaning.unreviewed = unreviewed or "keep"
        if unreviewed:
            _kept_rows(view, loaded)
            _record(view, loaded)
            with st.expander("The same in Python"):
                _snippet(view, loaded)


def _button(label: str, file: str, content: Callable[[], bytes], **options: Any) -> None:
    lock = session().lock

    def made() -> bytes:
        with lock:
            return content()

    downloads.button(label, file, made, **options)


def _ask_about_unreviewed(view: TableView, loaded: Loaded) -> str | None:
    count = int(np.count_nonzero(view.statuses == Status.FLAGGED))
    if not count:
        return "keep"
    question = f"What should become of the {counted(count, 'flagged row')} that you have not reviewed?"
    answers = {"keep": "Keep them", "drop": "Drop them"}
    answer = state.visitor().unreviewed.get(loaded.key)
    key = f"unreviewed {loaded.key} {answer}"
    index = list(answers).index(answer) if answer else None
    binding = widgets.keyed(key, lambda chosen: state.visitor().unreviewed.update({loaded.key: chosen}))
    st.radio(question, answers, index, answers.__getitem__, horizontal=True, **binding)
    return answer


def _kept_rows(view: TableView, loaded: Loaded) -> None:
    cleaning, cloud = view.cleaning, loaded.cloud
    suffix = writer.usual_kept_suffix(cloud)
    label = f"The {counted(int(np.count_nonzero(cleaning.is_kept)), 'kept row')} ({suffix[1:].upper()})"
    _button(label, file_name(loaded, f"-kept{suffix}"), partial(cleaning.kept_file, suffix), is_main=True)
    text.notes(view.remembered("kept notes", bool(cleaning.is_kept.all()), lambda: cleaning.kept_notes(suffix)))
    if missing := loaded.reading and loaded.reading.missing:
        coded = view.remembered("coded", view.edited.edit_count, lambda: hints.named_code_cells(view.edited, missing))
        if coded:
            text.note(hints.staying_codes_note(coded))
            steps = [Missing(tuple(by_column), code) for code, by_column in coded.items()]
            st.button("Blank those cells", on_click=_blank, args=(loaded.key, steps))


def _blank(table: str, steps: list[Missing]) -> None:
    session().to_open[table] = list(steps)


def _record(view: TableView, loaded: Loaded) -> None:
    cleaning = view.cleaning
    too_long = len(view.table) > EXCEL_ROWS
    remarks = view.remembered("excel notes", None, lambda: writer.table_notes(view.table, ".xlsx"))
    warning = "It is too long for Excel." if too_long else text.together(remarks)
    text.note(f"For the record: a list of the changes, or every row with its flag, reason and verdict. {warning}")
    with st.container(horizontal=True):
        _button("The changes", file_name(loaded, "-changes.csv"), partial(cleaning.changes_file, ".csv"))
        _button("Every row (CSV)", file_name(loaded, "-outliers.csv"), partial(cleaning.whole_file, ".csv"))
        _button("Excel", file_name(loaded, "-outliers.xlsx"), partial(cleaning.whole_file, ".xlsx"), disabled=too_long)


def _snippet(view: TableView, loaded: Loaded) -> None:
    """Python that starts from the visitor's own file, or else from the table as it was before any step."""
    source = loaded.cloud.name
    if state.settings().source != "upload" or loaded.cloud.source is None:
        source = file_name(loaded, ".txt" if loaded.reading and view.table.lines else ".csv")
        lines = view.table.lines if loaded.reading else None
        _button(source, source, lambda: lines.source.data if lines else writer.table_file(view.table, ".csv"))
    suffix = writer.usual_kept_suffix(loaded.cloud)
    files = {"decisions_file": file_name(loaded, "-decisions.json"), "kept_file": file_name(loaded, f"-kept{suffix}")}
    st.code(python_for(present_decisions(loaded), source=source, **files), wrap_lines=True)
