"""The centres of the cloud, side by side."""

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.app.visitors import state
from depthviz.cloud import Cloud
from depthviz.depths import depth_name
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.centres import all_centres
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.arrays import Floats
from depthviz.support.wording import number

_MOST_COLUMNS = 50  # in the table


def show(subject: Subject) -> None:
    kind = state.settings().kind
    with subject.depth_menus("kind"):
        found = subject.depths(kind)
    cloud, view = subject.cloud, subject.view
    centres = waiting.need(
        ("centres", cloud.digest, kind), lambda job: all_centres(cloud.points, found, job.progress), "The centres"
    )
    places = centres.places
    left, right = st.columns([4, 3] if subject.d <= 2 else 2)
    with left:
        drawn = places if subject.d == 2 else _in_view(places, cloud.points, view.points)
        subject.figure(summaries.centres(cloud, view, drawn, rows_to_draw(len(cloud.rows))), "Centres", is_tall=True)
    with right:
        text.say(_by_depth(found))
        _table(places, cloud)
        text.say(descriptions.tukey_median(centres, len(cloud.rows)) if centres.tukey_rows else "")
        subject.deep_outliers(found, what="the centres that go by depth")
    notes = [
        "The other centres use all rows." if len(found.rows) < len(cloud.rows) else "",
        *descriptions.about_row_depths(found, subject.d, asked=kind),
        "The figure closes in on the centres, and leaves out the rows that are further off.",
        "Centres are found in logs, and given in the original units." if cloud.logs else "",
        view.note if subject.d > 3 else "",
    ]
    with right:
        subject.notes(len(found.rows), notes)


def _by_depth(found: RowDepths) -> str:
    name = depth_name(found.kind)
    if not found.has_deeper_half:
        return f"Most rows tie by {name}, so it gives no deeper half to average."
    tied = int((found.values == found.values.max()).sum())
    deepest = "deepest row" if tied == 1 else f"deepest row (the mean of {tied:,} that tie)"
    return f"The {deepest}, and the trimmed mean of the deeper half, go by {name}."


def _in_view(places: dict[str, Floats], points: Floats, drawn: Floats) -> dict[str, Floats]:
    """The places on a view's axes, which are an affine map of the columns that the rows give away."""
    if points.shape[1] == 3:
        return places
    if points.shape[1] == 1:
        return {name: np.r_[place, np.median(drawn[:, 1])] for name, place in places.items()}
    origin = np.median(points, axis=0)
    linear = np.linalg.lstsq(np.c_[points - origin, np.ones(len(points))], drawn, rcond=None)[0]
    return {name: np.r_[place - origin, 1] @ linear for name, place in places.items()}


def _table(places: dict[str, Floats], cloud: Cloud) -> None:
    """Show the centres' coordinates. The longer of the two lists runs down the page."""
    columns = cloud.columns[:_MOST_COLUMNS]
    cells = {name: list(map(number, cloud.in_own_units(place)[:_MOST_COLUMNS])) for name, place in places.items()}
    if len(columns) > 3:
        text.table({"Column": columns, **cells}, "Centres")
        return
    by_column = {column: [row[k] for row in cells.values()] for k, column in enumerate(columns)}
    text.table({"": list(places), **by_column}, "Centres")
