"""Have the rows judged in the background, again after each edit."""

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import text
from depthviz.app.outliers.checklist import suggest
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.table_view import TableView
from depthviz.app.visitors import state
from depthviz.cleaning import hints
from depthviz.cleaning.cleaning import Detector
from depthviz.cleaning.table_outliers import TableOutliers
from depthviz.io.tables.grouping import ungrouped_note
from depthviz.outliers.result import poor_fit_warning, with_strictness
from depthviz.support.arrays import Ints
from depthviz.support.checks import InputError


def detect(review: Review, group: str) -> bool:
    """Find the outliers, and tell whether they are current. Until then the earlier ones stay, so work can go on."""
    view, cleaning = review.view, review.view.cleaning
    rule, strictness = state.settings().rule, state.settings().strictness
    cleaning.detector = detector = view.remembered(
        "detector", (rule, strictness, group), lambda: Detector(rule=rule, strictness=strictness, group=group)
    )
    cloud = cleaning.cloud
    key = ("outliers", review.key, cloud.identity, rule, group)
    has_earlier = view.latest is not None
    with st.container(key="progress"):
        try:
            what = "Judging the rows again" if has_earlier else "Looking for outliers"
            fitted = waiting.poll(key, lambda job: detector.detect(cloud, job.progress), what)
        except InputError as error:
            if not has_earlier:
                raise
            text.fail(f"{error} The flags below are the earlier ones.")
            fitted = None
    if fitted is None and not has_earlier:
        raise waiting.NotReady
    if fitted is None:
        return False
    outliers = view.remembered(
        "outliers",
        (key, strictness),
        lambda: TableOutliers(cloud, with_strictness(fitted.found, strictness), group, fitted.labels),
    )
    cleaning.accept(outliers)
    review.take(outliers)

    def repeated() -> Ints:
        return view.remembered("repeated", None, lambda: hints.repeated_rows(cleaning.as_read))

    with st.container(key="sorting"):
        review.suggestions = waiting.poll(
            ("suggestions", key, strictness),
            lambda job: suggest(outliers, repeated(), job.progress),
            "Sorting the flags",
            quiet=True,
        )
    return True


def notes(view: TableView) -> list[str]:
    """What the rule saw and did, less the warning that stands beside the headline."""
    outliers = view.outliers

    def work() -> list[str]:
        ungrouped = "" if outliers.labels is None else ungrouped_note(outliers.labels, outliers.group)
        return [
            note for note in [*outliers.found.notes, ungrouped] if note not in ("", poor_fit_warning(outliers.found))
        ]

    return view.remembered("notes", outliers, work)
