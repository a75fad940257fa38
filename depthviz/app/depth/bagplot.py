"""The bagplot, with its fence."""

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import MENU_WIDTH, Subject
from depthviz.app.display import text
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.plots import regions
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.public import bag
from depthviz.support.checks import InputError

_OF_THE_VIEW = "With more than three columns, this is the bagplot of their first three principal components."


def show(subject: Subject) -> None:
    if subject.d < 2:
        raise InputError("A bagplot needs at least two columns.")
    with subject.bar:
        controls.control("factor", st.slider, min_value=1.0, max_value=6.0, step=0.1, format="%.1f", width=MENU_WIDTH)
        controls.control("fence")
    settings = state.settings()
    cloud, view = subject.cloud, subject.view
    key = ("bagplot", cloud.digest, settings.factor)
    plot = waiting.need(key, lambda job: bag(view.points, settings.factor, progress=job.progress), "The bagplot")
    figure = regions.bag(cloud, view, plot, rows_to_draw(len(cloud.rows)), fence=settings.fence)
    with subject.beside_figure(figure, "Bagplot"):
        text.say(text.together([descriptions.bag(cloud, plot), *plot.notes]))
        judged = "The fence judges the rows outside the sample too." if plot.rows_used < len(cloud.rows) else ""
        subject.notes(plot.rows_used, [judged, _OF_THE_VIEW if subject.d > 3 else view.note])
