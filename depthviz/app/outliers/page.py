"""The Outliers page: which rows are odd and why, and the visitor's last word on each."""

import secrets

import streamlit as st

from depthviz.app.display import text, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import controls, drawing, sidebar
from depthviz.app.outliers import decisions, detection, downloads
from depthviz.app.outliers.review import Review
from depthviz.app.outliers.session import session
from depthviz.app.outliers.table_view import TableView
from depthviz.app.visitors import state
from depthviz.app.visitors.visitor import Loaded
from depthviz.cleaning import record
from depthviz.io.tables.grouping import group_columns
from depthviz.outliers.result import poor_fit_warning
from depthviz.report import flags


def show() -> None:
    loaded = sidebar.data(whole_table=True, for_depths=False)
    with session().lock:
        _show_review(session().review_of(loaded), loaded)


def _show_review(review: Review, loaded: Loaded) -> None:
    view = review.view
    with st.sidebar:
        controls.control("rule")
        controls.control("strictness", st.slider, min_value=0.5, max_value=6.0, step=0.1, format="%.1f")
        group = controls.group_column(view.remembered("group columns", None, lambda: group_columns(loaded.cloud)))
    with toolbar():
        taking = st.container(horizontal=True, width="content")
    drawing.stop_if_open()
    is_current = False
    try:
        is_current = detection.detect(review, group)
    finally:  # the steps can be saved even if the rows cannot be judged
        with taking:
            decisions.show(view.cleaning, loaded, is_current=is_current)
    _headline(view, session().remarks[review.key])
    # The widget asks app/routes/commands.py what to show, whenever this stamp changes.
    inputs = (view.outliers, review.suggestions is None, state.visitor().unreviewed.get(review.key))
    stamp = view.remembered("stamp", inputs, secrets.token_hex)
    widgets.show("inspector", "inspector", table=review.key, stamp=stamp, heard=widgets.reported("inspector", "rerun"))
    with taking:
        downloads.show(view, loaded, is_current=is_current)


def _headline(view: TableView, remarks: list[str]) -> None:
    outliers, cleaning = view.outliers, view.cleaning
    headline = f"**{text.literal(flags.headline(flags.tally(view.edited, outliers)))}**"
    if warning := poor_fit_warning(outliers.found):
        headline += f" :orange-badge[:material/warning:] {text.literal(warning)}"
    with st.container(horizontal=True, vertical_alignment="center", key="headline"):
        st.markdown(headline, width="stretch")
        if notes := detection.notes(view):
            with st.popover("What the rule saw and did", type="tertiary"):
                for note in notes:
                    text.say(note)
    with st.container(key="warnings"):
        formulas = view.remembered("formulas", view.edited.edit_count, lambda: record.formula_note(view.edited))
        for warning in filter(None, [*remarks, formulas]):
            text.warn(warning)
        decisions.show_problems(cleaning)
