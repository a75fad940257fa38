"""The Depth page: a cloud described by its depth, one view at a time."""

import streamlit as st

from depthviz.app.depth import bagplot, centres, contours, ellipses, groups
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.app.display.toolbar import toolbar
from depthviz.app.inputs import controls, drawing, sidebar
from depthviz.app.visitors import state
from depthviz.io.tables.grouping import group_columns
from depthviz.io.tables.whole_table import without_column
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
    with st.sidebar:
        group = controls.group_column(group_columns(cloud), help="The column whose values name the groups.")
    with toolbar():
        st.empty()
    drawing.stop_if_open()
    bar = st.container(key="views", horizontal=True, vertical_alignment="bottom")
    with bar:
        controls.control("view", st.segmented_control, required=True, label_visibility="collapsed")
    try:
        _VIEWS[state.settings().view](Subject(without_column(cloud, group), bar))
    except InputError as error:
        text.inform(error)
