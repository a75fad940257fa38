"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

import streamlit as st

from depthviz.io.cloud import Cloud
from depthviz.io.tables.grouping import group_columns
from depthviz.outliers.result import worst_first
from depthviz.report import flags
from depthviz.support.wording import shortened
from depthviz.ui.display import text
from depthviz.ui.display.toolbar import toolbar
from depthviz.ui.inputs import controls, drawing, sidebar
from depthviz.ui.pages.outliers import details, downloads, workbench
from depthviz.ui.pages.outliers.findings import Findings, find
from depthviz.ui.visitors import state

_SHORT = 300  # characters of notes that may stand beside the headline


def show() -> None:
    cloud = sidebar.data(whole_table=True).cloud
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = _group(cloud)
    with toolbar():
        taking = st.container(width="content")
    drawing.stop_if_open()
    findings = find(cloud, group)
    _headline(findings)
    workbench.show(findings)
    details.show(findings)
    with st.sidebar:
        _watch(findings)
    with taking:
        downloads.show(findings)


def _group(cloud: Cloud) -> str:
    """A column that this data lacks stays in the settings, for when its data is back."""
    columns = group_columns(cloud)
    wanted = state.settings()["group"]
    if wanted and wanted not in columns:
        text.note(f"This data has no group column '{shortened(wanted)}', so all rows are judged together.")
    if columns or wanted:
        options = list(dict.fromkeys(["", *columns, wanted]))
        controls.control("group", st.selectbox, options=options, format_func=lambda name: name or "(none)")
    return str(wanted) if wanted in columns else ""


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


def _watch(findings: Findings) -> None:
    k = len(findings.found.flagged) or min(5, len(findings.cloud.points))
    about = "Shallow is not the same as flagged: every corner of the hull is equally shallow, however near or far."
    wanted = f"{k:,} shallowest" if k > 1 else "shallowest row"
    if st.button(f"Watch the bandit find the {wanted}", help=about, width="stretch"):
        state.visitor().asks_anew = True
        state.open_in_explore(question="shallowest", k=k, kind="simplicial")
