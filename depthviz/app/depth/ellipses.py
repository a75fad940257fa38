"""The classical and the MCD tolerance ellipse, and each row's distance under both."""

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.covariance import mcd
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries import public


def show(subject: Subject) -> None:
    cloud = subject.cloud
    robust = waiting.need(("MCD", cloud.digest), lambda job: public.mcd(cloud, progress=job.progress), "The MCD")
    classical = mcd.classical(cloud.points)
    distances = classical.distances(cloud.points)
    drawn = rows_to_draw(len(distances), robust.furthest_first)
    is_drawn = subject.d in (2, 3)
    columns = st.columns([4, 3] if is_drawn else 1)
    if is_drawn:
        with columns[0]:
            subject.figure(summaries.ellipses(cloud, subject.view, classical, robust, drawn), "Tolerance ellipses")
    with columns[-1]:
        subject.figure(summaries.distances(cloud, distances, robust, drawn), "MCD against classical distance")
    text.say(descriptions.masking(cloud, distances, robust))
    notes = [
        "The MCD (minimum covariance determinant) starts from the tightest half, and its cutoff comes from simulation.",
        f"It is fitted to a seeded sample of {mcd.MOST_ROWS:,}." if len(distances) > mcd.MOST_ROWS else "",
        "" if is_drawn else "The ellipses themselves are drawn for two or three columns.",
    ]
    subject.notes(len(cloud.rows), notes)
