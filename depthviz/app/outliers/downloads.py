"""What the Outliers page gives to take away. No download waits for depths."""

from pathlib import Path

import numpy as np
import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.outliers.decisions import unreviewed_key
from depthviz.app.outliers.judged_table import FLAGGED, Sheet
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded
from depthviz.cleaning.record import decision_columns
from depthviz.cleaning.steps import kept_rows
from depthviz.io.tables.table import Table
from depthviz.io.tables.whole_table import table_of
from depthviz.io.writing import writer
from depthviz.io.writing.typed_files import EXCEL_ROWS
from depthviz.report.results import flag_columns
from depthviz.report.snippet import python_for
from depthviz.support.arrays import Mask
from depthviz.support.wording import counted


def show(sheet: Sheet, loaded: Loaded, *, is_current: bool) -> None:
    findings = sheet.findings
    stem = widgets.file_name(Path(findings.cloud.name).stem)
    with st.popover("Download", icon=":material/download:"):
        if not is_current:
            text.note("The downloads follow when the rows have been judged.")
            return
        if unreviewed := _ask_about_unreviewed(sheet, loaded):
            kept = kept_rows(findings.cloud, sheet.outcome, findings.flagged_points, unreviewed=unreviewed)
            _kept_rows(sheet, kept, f"{stem}-kept")
            _whole_table(sheet, kept, f"{stem}-outliers")
        with st.expander("Python for the rule's flags, before your edits"):
            st.code(_snippet(sheet, loaded, f"{stem}-outliers.csv"), wrap_lines=True)


def _ask_about_unreviewed(sheet: Sheet, loaded: Loaded) -> str | None:
    count = int(np.count_nonzero(sheet.fates == FLAGGED))
    if not count:
        return "keep"
    question = f"What should become of the {counted(count, 'flagged row')} that you have not reviewed?"
    answers = {"keep": "Keep them", "drop": "Drop them"}
    key = unreviewed_key(loaded)
    return st.radio(question, answers, None, answers.__getitem__, key, horizontal=True, persist_state="session")


def _kept_rows(sheet: Sheet, kept: Mask, stem: str) -> None:
    cloud, edits = sheet.as_read, sheet.outcome.edits
    suffix = writer.usual_kept_suffix(cloud)
    label = f"The {counted(int(np.count_nonzero(kept)), 'kept row')} ({suffix[1:].upper()})"
    st.download_button(
        label,
        lambda: writer.kept_file(cloud, kept, suffix, edits=edits),
        stem + suffix,
        on_click="ignore",
        type="primary",
    )
    text.note(text.together(sheet.remembered("kept notes", None, lambda: writer.kept_notes(cloud, suffix))))


def _whole_table(sheet: Sheet, kept: Mask, stem: str) -> None:
    cloud, found, outcome = sheet.as_read, sheet.findings.found, sheet.outcome

    def table() -> Table:
        flags = flag_columns(found.outlyingness, found.flagged, found.reasons, found.suspects)
        return writer.with_results(cloud, flags | decision_columns(table_of(cloud), outcome, kept), edits=outcome.edits)

    too_long = len(table_of(cloud)) > EXCEL_ROWS
    remarks = sheet.remembered("excel notes", None, lambda: writer.table_notes(table_of(cloud), ".xlsx"))
    warning = "It is too long for Excel." if too_long else text.together(remarks)
    text.note(f"Or every row, with its flag, reason, verdict, old and new value, and note. {warning}")
    with st.container(horizontal=True):
        st.download_button(
            "CSV", lambda: writer.table_file(table(), ".csv"), f"{stem}.csv", "text/csv", on_click="ignore"
        )
        st.download_button(
            "Excel", lambda: writer.table_file(table(), ".xlsx"), f"{stem}.xlsx", on_click="ignore", disabled=too_long
        )


def _snippet(sheet: Sheet, loaded: Loaded, download: str) -> str:
    settings = state.settings()
    return python_for(
        sheet.findings.cloud,
        options={"strictness": settings.strictness, "method": settings.rule},
        group=sheet.findings.group,
        download=download,
        uploaded=settings.source == "upload",
        missing=loaded.missing,
    )
