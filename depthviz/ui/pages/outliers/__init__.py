"""The Outliers page: which rows are odd, and the results to take away."""

from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from depthviz.io import writer
from depthviz.io.cloud import Cloud
from depthviz.io.table import Table
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import Outliers, with_strictness
from depthviz.outliers.summary import Depths, depth_ranks, result_columns, table_depths
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import view_of
from depthviz.plots.parts import some
from depthviz.report.snippet import python_for
from depthviz.support.parallel import Work
from depthviz.support.wording import listed
from depthviz.ui import controls, drawing, sidebar, state, text, waiting, widgets
from depthviz.ui.pages.outliers import details
from depthviz.ui.pages.outliers.details import Findings
from depthviz.ui.toolbar import toolbar


def show() -> None:
    cloud = sidebar.data().cloud
    with st.sidebar:
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
    with toolbar():
        taking = st.container(width="content")
    drawing.stop_if_open()
    findings = _find(cloud)
    _headline(findings)
    picked = _linked(findings)
    details.show(findings, picked)
    with st.sidebar:
        _watch(findings)
    with taking:
        _take_away(findings)


def _find(cloud: Cloud) -> Findings:
    """The flags come first, and the depths follow when they are ready."""
    with st.container(key="progress"):
        found: Outliers = waiting.need(
            ("outliers", cloud.digest),
            lambda job: find_outliers(cloud.points, progress=job.progress),
            "Looking for outliers",
        )
        depths: Depths | None = waiting.poll(
            ("table depths", cloud.digest),
            lambda job: table_depths(cloud.points, Work(progress=job.progress)),
            "Depths",
        )
    found = with_strictness(found, state.settings()["strictness"])
    flagged = found.flagged
    flagged = flagged[np.argsort(-found.outlyingness[flagged], kind="stable")]
    return Findings(cloud, view_of(cloud), found, flagged, depths, some(len(cloud.points), flagged))


def _headline(findings: Findings) -> None:
    cloud, flagged, n = findings.cloud, findings.flagged, len(findings.cloud.points)
    if len(flagged):
        names = listed([cloud.describe(i) for i in flagged[:5]]) + (
            f" and {len(flagged) - 5:,} more" if len(flagged) > 5 else ""
        )
        headline = f"{len(flagged):,} of {n:,} rows {'is' if len(flagged) == 1 else 'are'} flagged: {names}."
    else:
        headline = f"None of the {n:,} rows is flagged as an outlier."
    st.markdown(f"**{text.literal(headline)}**")
    notes = [
        "Outlyingness is how many robust standard deviations a row sticks out in its worst direction; "
        f"above {findings.found.cutoff:.3g} it is flagged.",
        *findings.found.notes,
        findings.depths.note if findings.depths else "",
        findings.view.note,
        f"Showing {len(findings.drawn):,} rows, flagged ones first; downloads hold all." * (len(findings.drawn) < n),
    ]
    text.note(" ".join(notes))


def _linked(findings: Findings) -> int:
    """The figure and the table. Returns the picked point, at first the most outlying."""
    cloud, found, drawn, depths = findings.cloud, findings.found, findings.drawn, findings.depths
    report = widgets.reported("linked", "picked") or {}
    picked = report["index"] if report.get("view") == cloud.identity else int(found.outlyingness.argmax())
    columns: list[dict[str, Any]] = [{"name": "row", "values": cloud.rows[drawn].tolist()}]
    if cloud.labels:
        columns.append({"name": "label", "values": [cloud.labels[i] for i in drawn]})
    columns.append({"name": "outlyingness", "values": found.outlyingness[drawn].tolist(), "digits": 3})
    sort_by = len(columns) - 1
    if depths:
        columns.append({"name": "depth", "values": depths.values[drawn].tolist(), "digits": 3})
        columns.append({"name": "depth rank", "values": depth_ranks(depths.values)[drawn].tolist()})
    for name, values in zip(cloud.columns[:20], cloud.points[drawn].T, strict=False):
        columns.append({"name": name, "values": values.tolist(), "digits": 5 if np.abs(values).max() < 1e4 else 12})
    plot = plots.flagged_cloud(cloud, findings.view, depths.values if depths else None, findings.flagged, drawn)
    widgets.show(
        "linked",
        "linked",
        {"picked": widgets.nothing},
        **widgets.figure_data(plot, "The cloud and its outliers", cloud.identity, height=345),
        columns=columns,
        indices=drawn.tolist(),
        places=findings.view.points[drawn].tolist(),
        flagged=np.isin(drawn, findings.flagged).tolist(),
        picked=picked,
        sortBy=sort_by,
    )
    return int(picked)


def _watch(findings: Findings) -> None:
    k = len(findings.flagged) or min(5, len(findings.cloud.points))
    if st.button(f"Watch the bandit find the {k:,} shallowest", width="stretch"):
        st.session_state.ask_anew = True
        state.open_in_explore(question="shallowest", k=k, kind="simplicial")
    text.note("Shallow is not the same as flagged: every corner of the hull is equally shallow, however near or far.")


def _take_away(findings: Findings) -> None:
    cloud, depths = findings.cloud, findings.depths

    def table() -> Table:
        return writer.with_results(cloud, result_columns(findings.found, depths.values if depths else np.zeros(0)))

    stem = widgets.file_name(f"{Path(cloud.name).stem} outliers")
    with st.popover("Download", icon=":material/download:"):
        text.note(
            "Your table with every row and column, and depth, rank, outlyingness and flag added."
            + " Waiting for the depths." * (not depths)
        )
        too_long = len(cloud.table) > writer.EXCEL_ROWS
        with st.container(horizontal=True):
            st.download_button(
                "CSV",
                lambda: writer.csv_file(table()),
                f"{stem}.csv",
                "text/csv",
                on_click="ignore",
                disabled=not depths,
            )
            st.download_button(
                "Excel",
                lambda: writer.to_excel(table()),
                f"{stem}.xlsx",
                on_click="ignore",
                disabled=not depths or too_long,
            )
        text.note("This table has more rows than Excel holds." * too_long)
        st.markdown("**Python for this**")
        snippet = python_for(
            cloud,
            strictness=findings.found.strictness,
            download=f"{stem}.csv",
            uploaded=state.settings()["source"] == "upload",
        )
        st.code(snippet, wrap_lines=True)
