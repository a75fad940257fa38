"""The centres of the cloud, side by side."""

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import MENU_WIDTH, Subject
from depthviz.app.display import text
from depthviz.app.inputs import controls
from depthviz.app.visitors import state
from depthviz.depths import depth_name
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries.centres import deepest_row, plain_centres, trimmed_mean
from depthviz.summaries.regions import Regions
from depthviz.summaries.row_depths import RowDepths
from depthviz.support.arrays import Floats
from depthviz.support.wording import number

_MOST_COLUMNS = 50  # in the table


def show(subject: Subject) -> None:
    with subject.bar:
        controls.control("kind", width=MENU_WIDTH, help=None)
    found = subject.depths(state.settings().kind)
    cloud = subject.cloud.part(found.rows)
    places = _centres(cloud.points, found)
    medians = ""
    if subject.d == 2:
        places["Tukey median"], medians = _tukey_median(subject)
    name = depth_name(found.kind)
    left, right = st.columns(2)
    with left:
        view = subject.view._replace(points=subject.view.points[found.rows])
        drawn = places if subject.d == 2 else _in_view(places, cloud.points, view.points)
        subject.figure(summaries.centres(view, drawn, rows_to_draw(len(found.rows))), "Centres")
    with right:
        by_depth = f"The deepest row, and the trimmed mean of the deeper half, go by {name}."
        text.say(
            by_depth if found.has_deeper_half else f"Most rows tie by {name}, so it gives no deeper half to average."
        )
        _table(places, cloud.columns[:_MOST_COLUMNS])
        text.say(medians)
    closing_in = "The figure closes in on the centres."
    subject.notes(len(found.rows), [*descriptions.about_row_depths(found, subject.d), closing_in, subject.view.note])


def _centres(points: Floats, found: RowDepths) -> dict[str, Floats]:
    places = plain_centres(points)
    tied = int((found.values == found.values.max()).sum())
    if tied < len(points):
        places["Deepest row" if tied == 1 else f"Deepest rows (mean of {tied:,})"] = deepest_row(points, found.values)
    if found.has_deeper_half:
        places["Trimmed mean"] = trimmed_mean(points, found.values)
    return places


def _tukey_median(subject: Subject) -> tuple[Floats, str]:
    found = subject.depths("halfspace")
    cloud = subject.cloud.part(found.rows)

    def work(_job: object) -> tuple[Floats, int]:
        regions = Regions(cloud.points)
        return regions.median(), regions.greatest_count()

    median, greatest = waiting.need(("Tukey median", cloud.digest), work, "The Tukey median")
    n = len(found.rows)
    deepest = np.flatnonzero(found.values == found.values.max())
    return median, descriptions.two_medians(cloud, deepest, (round(n * found.values.max()), greatest), n)


def _in_view(places: dict[str, Floats], points: Floats, drawn: Floats) -> dict[str, Floats]:
    """A view is an affine map of the columns, which its rows give away. One column's row numbers are met halfway."""
    if points.shape[1] == 3:
        return places
    if points.shape[1] == 1:
        return {name: np.r_[place, np.median(drawn[:, 1])] for name, place in places.items()}
    origin = np.median(points, axis=0)
    linear = np.linalg.lstsq(np.c_[points - origin, np.ones(len(points))], drawn, rcond=None)[0]
    return {name: np.r_[place - origin, 1] @ linear for name, place in places.items()}


def _table(places: dict[str, Floats], columns: list[str]) -> None:
    """The longer of the two lists runs down the page."""
    cells = {name: [number(value) for value in place[: len(columns)]] for name, place in places.items()}
    if len(columns) > 3:
        text.table({"Column": columns, **cells}, "Centres")
        return
    by_column = {column: [own[k] for own in cells.values()] for k, column in enumerate(columns)}
    text.table({"": list(places), **by_column}, "Centres")
