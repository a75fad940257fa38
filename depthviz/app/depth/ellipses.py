"""The classical and the MCD tolerance ellipse, and each row's distance under both."""

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries import mcd, public


def show(subject: Subject) -> None:
    cloud = subject.cloud
    classical = mcd.classical(cloud.points)
    robust = waiting.need(("MCD", cloud.digest), lambda job: public.mcd(cloud, progress=job.progress), "The MCD")
    distances = classical.distances(cloud.points)
    drawn = rows_to_draw(len(distances), np.argsort(-robust.distances)[: len(robust.flagged)])
    columns = st.columns(2 if subject.d == 2 else 1)
    if subject.d == 2:
        with columns[0]:
            subject.figure(summaries.ellipses(cloud, subject.view, classical, robust, drawn), "Tolerance ellipses")
    with columns[-1]:
        subject.figure(summaries.distances(cloud, distances, robust, drawn), "MCD against classical distance")
    text.say(descriptions.masking(cloud, distances, robust))
    notes = [
        "The MCD (minimum covariance determinant) starts from the tightest half, and its cutoff allows for few rows.",
        f"It is fitted to a seeded sample of {mcd.MOST_ROWS:,}." if len(distances) > mcd.MOST_ROWS else "",
        "" if subject.d == 2 else "The ellipses themselves are drawn for two columns.",
    ]
    subject.notes(len(cloud.rows), notes)
