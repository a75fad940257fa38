"""The classical and the MCD tolerance ellipse, and each row's distance under both."""

import numpy as np
import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.depth.subject import Subject
from depthviz.app.display import text
from depthviz.plots import summaries
from depthviz.plots.on_screen import rows_to_draw
from depthviz.report import descriptions
from depthviz.summaries import ellipses


def show(subject: Subject) -> None:
    cloud = subject.cloud
    fits = (ellipses.classical, ellipses.minimum_covariance_determinant)
    both = waiting.need(("ellipses", cloud.digest), lambda job: [fit(cloud.points) for fit in fits], "The ellipses")
    classical, robust = (ellipse.distances(cloud.points) for ellipse in both)
    cutoff = ellipses.cutoff(subject.d)
    drawn = rows_to_draw(len(robust), np.argsort(-robust)[: int((robust > cutoff).sum())])
    columns = st.columns(2 if subject.d == 2 else 1)
    if subject.d == 2:
        with columns[0]:
            subject.figure(summaries.ellipses(cloud, subject.view, both[0], both[1], drawn), "Tolerance ellipses")
    with columns[-1]:
        subject.figure(summaries.distances(cloud, classical, robust, cutoff, drawn), "MCD against classical distance")
    text.say(descriptions.masking(cloud, classical > cutoff, robust > cutoff))
    notes = [
        "The classical fit gives Mahalanobis depth. The MCD (minimum covariance determinant) fits the tightest half.",
        f"The MCD is fitted to a seeded sample of {ellipses.MOST_ROWS:,}." if len(robust) > ellipses.MOST_ROWS else "",
        "" if subject.d == 2 else "The ellipses themselves are drawn for two columns.",
    ]
    subject.notes(len(cloud.rows), notes)
