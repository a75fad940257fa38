"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

from dataclasses import replace
from typing import Any

import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import controls, drawing, sidebar
from depthviz.app.outliers import decisions, downloads, judging
from depthviz.app.outliers.judged_table import Sheet
from depthviz.app.outliers.payload import screen_of
from depthviz.app.outliers.review import Desk
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded
from depthviz.io.tables.grouping import group_columns
from depthviz.io.tables.whole_table import table_of
from depthviz.report import flags


def show() -> None:
    loaded = sidebar.data(whole_table=True)
    with state.visitor().desk_lock:
        _show_desk(_desk_for(loaded), loaded)


def _show_desk(desk: Desk, loaded: Loaded) -> None:
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = controls.group_column(desk.sheet.remembered("group columns", None, lambda: group_columns(loaded.cloud)))
    with toolbar():
        taking = st.container(horizontal=True, width="content")
    drawing.stop_if_open()
    with taking:
        decisions.show(desk.sheet, loaded)
    is_current = judging.judge(desk, group)
    _headline(desk.sheet)
    reports = {"commands": lambda: _obey(desk, widgets.reported("inspector", "commands"))}
    widgets.show("inspector", "inspector", reports, **screen_of(desk), obeyed=state.visitor().obeyed)
    with taking:
        downloads.show(desk.sheet, loaded, is_current=is_current)


def _desk_for(loaded: Loaded) -> Desk:
    """The steps belong to the table. Other columns of the same table keep the view and the picked rows too."""
    visitor = state.visitor()
    key = loaded.key
    steps = visitor.steps.setdefault(key, [])
    desk = visitor.desk
    if (
        desk is None
        or desk.key != key
        or desk.sheet.table.names != table_of(loaded.cloud).names
        or len(desk.sheet.table) != len(table_of(loaded.cloud))
    ):
        desk = Desk(key, Sheet(loaded.cloud, steps))
    elif desk.sheet.steps is not steps or desk.sheet.as_read.identity != loaded.cloud.identity:
        scatter = replace(desk.scatter, axes=[]) if desk.scatter.follows else desk.scatter
        desk = replace(desk, sheet=Sheet(loaded.cloud, steps), scatter=scatter, overview=None)
    visitor.desk = desk
    return desk


def _obey(desk: Desk, report: dict[str, Any]) -> None:
    """The browser repeats its commands until it hears that they were obeyed, since a quick hand outruns the server."""
    visitor = state.visitor()
    with visitor.desk_lock:
        for command in report["commands"]:
            given = dict(command)
            number = given.pop("number")
            if number <= visitor.obeyed.get(report["sender"], 0):
                continue
            visitor.obeyed[report["sender"]] = number
            if given.pop("table") != desk.key or visitor.desk is not desk:
                continue
            if given["name"] == "group":
                state.change(replace(state.settings(), group=given["column"]))
            else:
                desk.obey(**given)


def _headline(sheet: Sheet) -> None:
    findings = sheet.findings
    headline = flags.headline(flags.tally(findings.cloud, sheet.outcome, findings.flagged_points))
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        st.markdown(f"**{text.literal(headline)}**", width="stretch")
        if notes := judging.notes(sheet):
            with st.popover("What the rule saw and did", type="tertiary"):
                for note in notes:
                    text.say(note)
    if misfits := sheet.outcome.misfits:
        others = f" Nor do {len(misfits) - 1:,} more: see Decisions." if len(misfits) > 1 else ""
        text.warn(misfits[0] + others)
