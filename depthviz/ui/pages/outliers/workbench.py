"""The figure beside the picked row and the table, where the visitor walks through the flags and judges them."""

from typing import Any

import numpy as np

from depthviz.io.cloud import Cloud
from depthviz.outliers.result import worst_first
from depthviz.support.arrays import Floats
from depthviz.support.wording import told_apart
from depthviz.ui.display import widgets
from depthviz.ui.pages.outliers import picture
from depthviz.ui.pages.outliers.findings import Findings, Picked, history, pick
from depthviz.ui.visitors import state

_MOST_COLUMNS = 30  # of the data, in the table and among the picked row's cells
_OVERRULED = {"keep": " You chose to keep it.", "drop": " You chose to drop it.", "": ""}


def show(findings: Findings) -> None:
    """At first the most outlying row is picked."""
    cloud = findings.cloud
    drawn = findings.drawn
    report = widgets.reported("linked", "picked") or {}
    is_chosen = report.get("cloud") == cloud.identity
    picked = pick(findings, int(report["index"] if is_chosen else findings.found.outlyingness.argmax()))
    view, plot, reading = picture.choose(findings, picked)
    part = (
        f"Drawing {len(drawn):,} rows, flagged ones first; downloads hold all." if len(drawn) < len(cloud.rows) else ""
    )
    eye = plot.layout.scene.camera.eye.x
    widgets.show(
        "linked",
        "linked",
        {"picked": widgets.nothing, "verdicts": lambda: _take_verdicts(cloud)},
        **widgets.figure_data(
            plot, "The cloud and its outliers", repr((cloud.identity, view.axes, view.logs, eye)), height=0
        ),
        cloud=cloud.identity,
        reading=" ".join(filter(None, [reading, view.note, part])),
        columns=_columns(findings),
        indices=drawn.tolist(),
        places=_with_nulls(view.within(view.points[drawn])),
        dropped=np.isin(drawn, findings.dropped).tolist(),
        flags=worst_first(findings.found, np.intersect1d(findings.found.flagged, drawn)).tolist(),
        picked=picked.row,
        reason=_reason(findings, picked),
        cells=_cells(cloud, picked),
        undos=len(history(cloud)),
    )


def _take_verdicts(cloud: Cloud) -> None:
    """The browser sends its recent verdicts together, because a quick hand can outrun the server."""
    delivered = state.visitor().delivered_verdicts
    for report in widgets.reported("linked", "verdicts") or []:
        if report["name"] in delivered or report["cloud"] != cloud.identity:
            continue
        delivered.add(report["name"])
        if report["verdict"] in ("keep", "drop"):
            rows = [int(row) for row in report["indices"] if 0 <= row < len(cloud.rows)]
            history(cloud).append(state.Verdict(rows, report["verdict"]))
        elif history(cloud):
            history(cloud).pop()


def _with_nulls(values: Floats) -> list[Any]:
    """JSON has no NaN."""
    return np.where(np.isnan(values), np.array(None), values).tolist()


def _columns(findings: Findings) -> list[dict[str, Any]]:
    cloud = findings.cloud
    drawn = findings.drawn
    scores = findings.found.outlyingness[drawn]
    verdicts = findings.verdicts[drawn]
    words = np.select(
        [verdicts == "keep", verdicts == "drop", scores > findings.found.cutoff],
        ["you keep", "you drop", "flagged"],
        "",
    )
    columns: list[dict[str, Any]] = [{"name": "row", "values": cloud.rows[drawn].tolist()}]
    if cloud.labels:
        columns.append({"name": "label", "values": [cloud.labels[i] for i in drawn]})
    columns.append(
        {"name": "outlyingness", "values": np.minimum(scores, 1e300).tolist(), "digits": 3, "sortsFirst": True}
    )
    columns.append({"name": "verdict", "values": words.tolist()})
    for name, values in zip(cloud.columns[:_MOST_COLUMNS], cloud.points[drawn].T, strict=False):
        columns.append({"name": name, "values": _with_nulls(values), "digits": 7})
    return columns


def _cells(cloud: Cloud, picked: Picked) -> list[dict[str, str]]:
    """The picked row's own values. The suspect has its expected value too, and is never among those left off."""
    suspect = picked.explanation.column if picked.explanation else None
    cells = []
    for column, (name, value) in enumerate(zip(cloud.columns, cloud.points[picked.row], strict=True)):
        cell = {"name": name, "value": "empty" if np.isnan(value) else f"{value:,.7g}"}
        if column == suspect and picked.explanation and picked.explanation.suspect:
            cell["value"], cell["expected"] = told_apart(value, picked.explanation.suspect.expected)
        if column < _MOST_COLUMNS or column == suspect:
            cells.append(cell)
    return cells


def _reason(findings: Findings, picked: Picked) -> str:
    name = findings.cloud.describe(picked.row)
    name = name[0].upper() + name[1:]
    if picked.explanation:
        said = f"{name} is flagged. {picked.explanation.reason}"
    else:
        score, cutoff = told_apart(findings.found.outlyingness[picked.row], findings.found.cutoff, digits=3)
        said = f"{name} is not flagged: its outlyingness, {score}, is within the cutoff of {cutoff}."
    return said + _OVERRULED[findings.verdicts[picked.row]]
