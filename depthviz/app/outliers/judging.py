"""Have the rows judged in the background, again after each edit."""

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import text
from depthviz.app.outliers.findings import Findings, overview
from depthviz.app.outliers.judged_table import Sheet
from depthviz.app.outliers.review import Desk
from depthviz.app.visitors import state
from depthviz.io.tables.grouping import group_labels, ungrouped_note
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import with_strictness
from depthviz.support.arrays import Array
from depthviz.support.checks import InputError


def judge(desk: Desk, group: str) -> bool:
    """Whether the desk's findings are current. If not, the earlier ones stay, so that the work can go on."""
    sheet = desk.sheet
    cloud = sheet.to_judge(group)
    labels = _labels(sheet, group)
    rule, strictness = state.settings().rule, state.settings().strictness
    key = ("outliers", cloud.identity, rule, group and (desk.key, group))
    has_earlier = sheet.latest is not None
    with st.container(key="progress"):
        try:
            fitted = waiting.poll(
                key,
                lambda job: find_outliers(cloud, method=rule, groups=labels, progress=job.progress),
                "Judging the rows again" if has_earlier else "Looking for outliers",
            )
        except InputError as error:
            if not has_earlier:
                raise
            text.fail(f"{error} The flags below are the earlier ones.")
            fitted = None
    if fitted is None and not has_earlier:
        raise waiting.NotReady
    if fitted is None:
        return False
    findings = sheet.remembered(
        "findings", (key, strictness), lambda: Findings(cloud, with_strictness(fitted, strictness), group)
    )
    desk.take(findings)
    with st.container(key="sorting"):
        desk.overview = waiting.poll(
            ("kinds", desk.key, key, strictness),
            lambda job: overview(findings, job.progress),
            "Sorting the flags",
            quiet=True,
        )
    return True


def _labels(sheet: Sheet, group: str) -> Array | None:
    return sheet.remembered("labels", group, lambda: group_labels(sheet.as_read, group) if group else None)


def notes(sheet: Sheet) -> list[str]:
    findings = sheet.findings

    def work() -> list[str]:
        labels = _labels(sheet, findings.group)
        return [*findings.found.notes, "" if labels is None else ungrouped_note(labels, findings.group)]

    return [note for note in sheet.remembered("notes", findings, work) if note]
