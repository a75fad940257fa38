"""Have the rows judged in the background, again after each edit."""

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import text
from depthviz.app.outliers.checklist import overview
from depthviz.app.outliers.judged_table import JudgedTable
from depthviz.app.outliers.review import Review
from depthviz.app.visitors import state
from depthviz.cleaning import hints
from depthviz.cleaning.cleaning import Judging
from depthviz.cleaning.findings import Findings
from depthviz.io.tables.grouping import ungrouped_note
from depthviz.outliers.result import poor_fit_warning, with_strictness
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError


def judge(review: Review, group: str) -> bool:
    """Whether the review's findings are current. If not, the earlier ones stay, so that the work can go on."""
    judged, cleaning = review.judged, review.judged.cleaning
    rule, strictness = state.settings().rule, state.settings().strictness
    cleaning.judging = judging = judged.remembered(
        "judging", (rule, strictness, group), lambda: Judging(rule=rule, strictness=strictness, group=group)
    )
    cloud = cleaning.cloud
    key = ("outliers", review.key, cloud.identity, rule, group)
    has_earlier = judged.latest is not None
    with st.container(key="progress"):
        try:
            what = "Judging the rows again" if has_earlier else "Looking for outliers"
            fitted = waiting.poll(key, lambda job: judging.judge(cloud, job.progress), what)
        except InputError as error:
            if not has_earlier:
                raise
            text.fail(f"{error} The flags below are the earlier ones.")
            fitted = None
    if fitted is None and not has_earlier:
        raise waiting.NotReady
    if fitted is None:
        return False
    findings = judged.remembered(
        "findings",
        (key, strictness),
        lambda: Findings(cloud, with_strictness(fitted.found, strictness), group, fitted.labels),
    )
    cleaning.accept(findings)
    review.take(findings)

    def repeated() -> Ints:
        return judged.remembered("repeated", None, lambda: hints.repeated_rows(cleaning.as_read))

    with st.container(key="sorting"):
        review.overview = waiting.poll(
            ("overview", key, strictness),
            lambda job: overview(findings, repeated(), job.progress),
            "Sorting the flags",
            quiet=True,
        )
    return True


def notes(judged: JudgedTable) -> list[str]:
    """What the rule saw and did, less the warning that stands beside the headline."""
    findings = judged.findings

    def work() -> list[str]:
        ungrouped = "" if findings.labels is None else ungrouped_note(findings.labels, findings.group)
        return [
            note for note in [*findings.found.notes, ungrouped] if note not in ("", poor_fit_warning(findings.found))
        ]

    return judged.remembered("notes", findings, work)
