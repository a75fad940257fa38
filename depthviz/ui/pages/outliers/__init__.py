"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

from typing import Any

import numpy as np
import streamlit as st

from depthviz.io.cloud import Cloud
from depthviz.io.grouping import group_columns
from depthviz.outliers.result import reason_of, worst_first
from depthviz.support.wording import coordinates, listed
from depthviz.ui import controls, drawing, sidebar, state, text, widgets
from depthviz.ui.pages.outliers import details, downloads, picture
from depthviz.ui.pages.outliers.findings import Findings, find, history
from depthviz.ui.toolbar import toolbar

_NAMED = 3
_SHORT = 300  # characters of notes that may stand beside the headline
_OVERRULED = {"keep": " You chose to keep it.", "drop": " You chose to drop it.", "": ""}


def show() -> None:
    cloud = sidebar.data().cloud
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = _group(cloud)
    with toolbar():
        taking = st.container(width="content")
    drawing.stop_if_open()
    findings = find(cloud, group)
    _headline(findings)
    _workbench(findings)
    details.show(findings)
    with st.sidebar:
        _watch(findings)
    with taking:
        downloads.show(findings)


def _group(cloud: Cloud) -> str:
    """A column that this data lacks stays in the settings, for when its data is back."""
    columns, wanted = group_columns(cloud), state.settings()["group"]
    if wanted and wanted not in columns:
        text.note(f"This data has no group column '{wanted[:40]}', so all rows are judged together.")
    if columns or wanted:
        options = list(dict.fromkeys(["", *columns, wanted]))
        controls.control("group", st.selectbox, options=options, format_func=lambda name: name or "(none)")
    return str(wanted) if wanted in columns else ""


def _headline(findings: Findings) -> None:
    cloud, flagged, n = findings.cloud, worst_first(findings.found, findings.found.flagged), len(findings.cloud.rows)
    headline = f"None of the {n:,} rows is flagged as an outlier."
    if len(flagged):
        more = f" and {len(flagged) - _NAMED:,} more" * (len(flagged) > _NAMED)
        names = listed([cloud.describe(i) for i in flagged[:_NAMED]])
        headline = f"{len(flagged):,} of {n:,} rows {'is' if len(flagged) == 1 else 'are'} flagged: {names}{more}."
    if (findings.verdicts != "").any():
        headline += f" With your verdicts, {len(findings.dropped):,} dropped and {len(findings.kept):,} kept."
    notes = " ".join(findings.notes)
    st.markdown(f"**{text.literal(headline)}** {text.literal(notes) * (len(notes) <= _SHORT)}")
    if len(notes) > _SHORT:
        with st.expander("What the rule saw and did"):
            for note in findings.notes:
                text.note(note)


def _workbench(findings: Findings) -> None:
    """The figure, the table and the picked row, which at first is the most outlying."""
    cloud, drawn = findings.cloud, findings.drawn
    report = widgets.reported("linked", "picked") or {}
    picked = int(report["index"] if report.get("cloud") == cloud.identity else findings.found.outlyingness.argmax())
    view, plot, reading = picture.choose(findings, picked)
    part = f"Drawing {len(drawn):,} rows, flagged ones first; downloads hold all." * (len(drawn) < len(cloud.rows))
    widgets.show(
        "linked",
        "linked",
        {"picked": widgets.nothing, "verdict": lambda: _take_verdict(cloud)},
        **widgets.figure_data(
            plot, "The cloud and its outliers", repr((cloud.identity, view.axes, view.logs)), height=0
        ),
        cloud=cloud.identity,
        reading=" ".join(filter(None, [reading, view.note, part])),
        columns=_columns(findings),
        indices=drawn.tolist(),
        places=view.within(view.points[drawn]).tolist(),
        dropped=np.isin(drawn, findings.dropped).tolist(),
        picked=picked,
        reason=_reason(findings, picked),
        undos=len(history(cloud)),
    )


def _take_verdict(cloud: Cloud) -> None:
    report, steps = widgets.reported("linked", "verdict") or {}, history(cloud)
    if report.get("cloud") != cloud.identity:
        return
    if report["verdict"] in ("keep", "drop"):
        steps.append(([int(i) for i in report["indices"] if 0 <= i < len(cloud.rows)], report["verdict"]))
    elif steps:
        steps.pop()


def _columns(findings: Findings) -> list[dict[str, Any]]:
    cloud, drawn, depths = findings.cloud, findings.drawn, findings.depths
    columns: list[dict[str, Any]] = [{"name": "row", "values": cloud.rows[drawn].tolist()}]
    if cloud.labels:
        columns.append({"name": "label", "values": [cloud.labels[i] for i in drawn]})
    columns.append(
        {"name": "outlyingness", "values": np.minimum(findings.found.outlyingness[drawn], 1e300).tolist(), "digits": 3}
    )
    if depths and depths.ranks is not None:
        columns.append({"name": "depth", "values": depths.values[drawn].tolist(), "digits": 2})
    by_rule = np.where(findings.found.outlyingness[drawn] > findings.found.cutoff, "flagged", "")
    words = np.select(
        [findings.verdicts[drawn] == "keep", findings.verdicts[drawn] == "drop"], ["you keep", "you drop"], by_rule
    )
    return [*columns, {"name": "verdict", "values": words.tolist()}]


def _reason(findings: Findings, row: int) -> str:
    cloud, found = findings.cloud, findings.found
    name, score = cloud.describe(row), found.outlyingness[row]
    name = f"R{name[1:]}"
    if score > found.cutoff:
        said = f"{name} is flagged. {reason_of(found, row)}"
    else:
        place = f", at {coordinates(cloud.points[row])}," if len(cloud.columns) <= 6 else ""
        said = (
            f"{name}{place} is not flagged: its outlyingness, {score:.2g}, is within the cutoff of {found.cutoff:.3g}."
        )
    return said + _OVERRULED[findings.verdicts[row]]


def _watch(findings: Findings) -> None:
    k = len(findings.found.flagged) or min(5, len(findings.cloud.points))
    about = "Shallow is not the same as flagged: every corner of the hull is equally shallow, however near or far."
    if st.button(f"Watch the bandit find the {k:,} shallowest", help=about, width="stretch"):
        st.session_state.ask_anew = True
        state.open_in_explore(question="shallowest", k=k, kind="simplicial")
