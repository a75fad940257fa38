"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import controls, drawing, sidebar
from depthviz.app.outliers import decisions, downloads, judging
from depthviz.app.outliers.backup import Backup, restored_steps
from depthviz.app.outliers.checklist import checklist
from depthviz.app.outliers.judged_table import JudgedTable
from depthviz.app.outliers.payload import payload_of
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.session import session, work_on
from depthviz.app.visitors import state
from depthviz.app.visitors.state import Loaded
from depthviz.cleaning import record
from depthviz.cleaning.hints import Grouping
from depthviz.io.tables.grouping import group_columns
from depthviz.outliers.result import poor_fit_warning
from depthviz.report import flags
from depthviz.support.wording import counted


def show() -> None:
    loaded = sidebar.data(whole_table=True, for_depths=False)
    with session().lock:
        _show_review(session().review_of(loaded), loaded)


def _show_review(review: Review, loaded: Loaded) -> None:
    judged = review.judged
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = controls.group_column(judged.remembered("group columns", None, lambda: group_columns(loaded.cloud)))
    with toolbar():
        taking = st.container(horizontal=True, width="content")
    drawing.stop_if_open()
    is_current = False
    try:
        is_current = judging.judge(review, group)
    finally:  # the steps can be saved even if the rows cannot be judged
        with taking:
            decisions.show(judged.cleaning, loaded, is_current=is_current)
    _headline(judged)
    backup, work = session().backups[review.key], work_on(review.key)
    if backup.stage == "waiting" and state.visitor().tab:
        backup.stage = "asking"
    # A command that waited may be for a flag or for an item of the list, so both must be there.
    if backup.stage == "judging" and review.overview is not None:
        backup.stage = "ready"
    reports = {"commands": lambda: take_report(widgets.reported("inspector", "commands"))}
    widgets.show("inspector", "inspector", reports, **payload_of(review, backup.sent(work.steps, work.unreviewed)))
    with taking:
        downloads.show(judged, loaded, is_current=is_current)


def take_report(report: dict[str, Any]) -> None:
    """Carry out the browser's commands. It repeats them until it hears so, since a quick hand outruns the server."""
    own = session()
    with own.lock:
        review, backup = own.review, own.backups.get(report["table"])
        if not review or not backup or review.key != report["table"] or backup.token != report["token"]:
            return
        if backup.stage == "asking" and "stored" in report:
            _restore(review, backup, report)
        if backup.stage != "ready":
            return
        backup.confirm(report["revision"])
        for command in report["commands"]:
            given = dict(command)
            if (number := given.pop("number")) > backup.done:
                backup.done = number
                _run(review, **given)
                own.note_steps()


def _run(review: Review, name: str, **given: Any) -> None:
    item = checklist(review.judged, review.overview).get(given["item"]) if name == "answer" else None
    if item and isinstance(item.offer, Grouping):
        state.change(replace(state.settings(), group=item.offer.column))
    else:
        review.run(name, **given)


def _restore(review: Review, backup: Backup, report: dict[str, Any]) -> None:
    """Go on from what the tab has stored of this table."""
    stored, work = report["stored"], work_on(review.key)
    is_deciding = any(command["name"] not in ("look", "resize") for command in report["commands"])
    backup.stage = "judging" if stored and is_deciding else "ready"
    if not stored:
        return
    steps, lost = restored_steps(stored, work.steps)
    if steps or work.steps:
        work.steps = steps
    work.unreviewed = work.unreviewed or {"keep": "keep", "drop": "drop"}.get(stored["unreviewed"])
    if stored["picked"] and max(stored["picked"]) < len(review.judged.table):
        review.picked, review.column = np.array(stored["picked"]), stored["column"]
        review.plot.follow(review.judged, stored["picked"][0])
    if count := report["lost"]:
        lost += f" The connection broke before the last {counted(count, 'decision')}, so check them."
    session().remarks = [lost] if lost else []


def _headline(judged: JudgedTable) -> None:
    findings, cleaning = judged.findings, judged.cleaning
    headline = f"**{text.literal(flags.headline(flags.tally(judged.edited, findings)))}**"
    if warning := poor_fit_warning(findings.found):
        headline += f" :orange-badge[:material/warning:] {text.literal(warning)}"
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        st.markdown(headline, width="stretch")
        if notes := judging.notes(judged):
            with st.popover("What the rule saw and did", type="tertiary"):
                for note in notes:
                    text.say(note)
    with st.container(key="warnings"):
        formulas = judged.remembered("formulas", judged.edited.edit_count, lambda: record.formula_note(judged.edited))
        for warning in filter(None, [*session().remarks, formulas]):
            text.warn(warning)
        decisions.show_problems(cleaning)
