"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

import streamlit as st

from depthviz.io.tables.grouping import group_columns
from depthviz.outliers.result import worst_first
from depthviz.report import flags
from depthviz.ui.display import text
from depthviz.ui.display.toolbar import toolbar
from depthviz.ui.inputs import controls, drawing, sidebar
from depthviz.ui.pages.outliers import downloads, workbench
from depthviz.ui.pages.outliers.findings import Findings, find

_SHORT = 300  # characters of notes that may stand beside the headline


def show() -> None:
    cloud = sidebar.data(whole_table=True).cloud
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = controls.group_column(group_columns(cloud))
    with toolbar():
        taking = st.container(width="content")
    drawing.stop_if_open()
    findings = find(cloud.without(group), group)
    _headline(findings)
    workbench.show(findings)
    with taking:
        downloads.show(findings)


def _headline(findings: Findings) -> None:
    headline = flags.headline(findings.cloud, worst_first(findings.found, findings.found.flagged))
    if (findings.verdicts != "").any():
        headline += f" With your verdicts, {len(findings.dropped):,} dropped and {len(findings.kept):,} kept."
    notes = text.together(findings.notes)
    if len(notes) <= _SHORT:
        st.markdown(f"**{text.literal(headline)}** {text.literal(notes)}")
        return
    st.markdown(f"**{text.literal(headline)}**")
    with st.expander("What the rule saw and did"):
        for note in findings.notes:
            text.note(note)
