"""What the Outliers page gives to take away."""

from pathlib import Path

import numpy as np
import streamlit as st

from depthviz.io.tables.table import Table
from depthviz.io.writing import writer
from depthviz.io.writing.typed_files import EXCEL_ROWS
from depthviz.report.results import flag_columns
from depthviz.report.snippet import python_for
from depthviz.ui.display import text, widgets
from depthviz.ui.pages.outliers.findings import Findings
from depthviz.ui.visitors import state


def show(findings: Findings) -> None:
    stem = widgets.file_name(Path(findings.cloud.name).stem)
    with st.popover("Download", icon=":material/download:"):
        _kept_rows(findings, f"{stem}-kept")
        _whole_table(findings, f"{stem}-outliers")
        st.markdown("**Python for the rule's flags**")
        settings = state.settings()
        uploaded = settings.source == "upload"
        snippet = python_for(
            findings.cloud,
            options={"strictness": settings.strictness, "method": settings.rule},
            group=findings.group,
            download=f"{stem}-outliers.csv",
            uploaded=uploaded,
            missing=state.visitor().missing_codes if settings.source in ("upload", "paste") else "",
        )
        st.code(snippet, wrap_lines=True)


def _kept_rows(findings: Findings, stem: str) -> None:
    cloud = findings.cloud
    suffix = writer.usual_kept_suffix(cloud)
    label = f"The {len(findings.kept):,} kept rows ({suffix[1:].upper()})"
    st.download_button(
        label,
        lambda: writer.kept_file(cloud, findings.dropped, suffix),
        stem + suffix,
        on_click="ignore",
        type="primary",
    )
    text.note(text.together(writer.kept_notes(cloud.table, suffix)))


def _whole_table(findings: Findings, stem: str) -> None:
    cloud = findings.cloud
    found = findings.found

    def table() -> Table:
        verdicts = np.full(len(cloud.rows), "keep")
        verdicts[findings.dropped] = "drop"
        by_visitor = {"verdict": verdicts, "verdict_by": np.where(findings.verdicts == "", "rule", "user")}
        flags = flag_columns(found.outlyingness, found.flagged, found.reasons, found.suspects)
        return writer.with_results(cloud, flags | by_visitor)

    too_long = len(cloud.table) > EXCEL_ROWS
    warning = " It is too long for Excel." if too_long else ""
    text.note(f"Or every row, with flag, reason, suspect cell and verdict added.{warning}")
    with st.container(horizontal=True):
        st.download_button(
            "CSV", lambda: writer.table_file(table(), ".csv"), f"{stem}.csv", "text/csv", on_click="ignore"
        )
        st.download_button(
            "Excel", lambda: writer.table_file(table(), ".xlsx"), f"{stem}.xlsx", on_click="ignore", disabled=too_long
        )
