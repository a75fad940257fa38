"""The Depth page: a cloud described by its depth, one view at a time."""

import streamlit as st

from depthviz.app.depth import bagplot, centres, contours, ellipses, groups
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import controls, drawing, sidebar
from depthviz.app.visitors import state
from depthviz.io.tables.grouping import group_columns
from depthviz.support.checks import InputError

_VIEWS = {
    "contours": contours.show,
    "bagplot": bagplot.show,
    "centres": centres.show,
    "ellipses": ellipses.show,
    "groups": groups.show,
}


def show() -> None:
    cloud = sidebar.data(whole_table=True).cloud
    columns = state.visitor().memo.remembered("group columns", cloud, lambda: group_columns(cloud))
    # Groups cannot do without a column, so it takes the first that is no measurement.
    needed = [name for name in columns if name not in cloud.columns and state.settings().view == "groups"]
    with st.sidebar:
        about = "The column whose values name the groups."
        group = controls.group_column(columns, otherwise=next(iter(needed), ""), help=about)
    with toolbar():
        st.empty()
    drawing.stop_if_open()
    bar = st.container(key="views", horizontal=True, vertical_alignment="bottom")
    with bar:
        controls.control("view", st.segmented_control, required=True, label_visibility="collapsed")
    try:
        with st.container(key="view"):
            _VIEWS[state.settings().view](Subject(cloud, group, bar))
    except InputError as error:
        text.inform(error)
