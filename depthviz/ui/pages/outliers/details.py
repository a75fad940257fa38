"""The closer looks under the Outliers page's cloud. Only the open one is computed."""

import hashlib

import streamlit as st

from depthviz.outliers.summary import centres, mahalanobis
from depthviz.planning.table_depths import table_depths
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import view_of
from depthviz.report import flags
from depthviz.support.checks import InputError
from depthviz.support.parallel import Workers
from depthviz.support.wording import coordinates
from depthviz.ui.background import waiting
from depthviz.ui.display import text, widgets
from depthviz.ui.pages.outliers import groups
from depthviz.ui.pages.outliers.findings import Findings, needed_depths


def show(findings: Findings) -> None:
    views = {"Centres": _centres, "Masking": _masking, "Groups": groups.show}
    for tab, view in zip(st.tabs(list(views), key="outlier view", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view(findings)
                except InputError as error:
                    text.inform(error)
                except waiting.NotReady:
                    pass


def _centres(findings: Findings) -> None:
    depths = needed_depths(findings).values
    cloud = findings.cloud.part(findings.cloud.complete)
    kept = findings.among_complete(findings.kept)
    view = view_of(cloud)
    table = {"With all rows": centres(cloud.points, depths)}
    shown = [centres(view.points, depths), {}]
    if len(cloud.columns) < len(kept) < len(depths):
        rest = waiting.need(
            ("kept depths", cloud.digest, hashlib.sha256(kept.tobytes()).hexdigest()),
            lambda job: table_depths(cloud.points[kept], Workers(progress=job.progress)),
            "Depths of the kept rows",
        )
        table["With the kept rows"] = centres(cloud.points[kept], rest.values)
        shown[1] = centres(view.points[kept], rest.values)
    left, right = st.columns(2)
    with left:
        cells = {name: [coordinates(centre) for centre in found.values()] for name, found in table.items()}
        text.table({"Centre": list(table["With all rows"]), **cells}, "Centres")
        text.say(flags.centre_moves(cloud.points[kept], *table.values()))
    with right:
        widgets.figure(
            plots.centre_moves(view, shown[0], shown[1], findings.among_complete(findings.drawn)),
            "Centres",
            cloud.identity,
            height=340,
        )


def _masking(findings: Findings) -> None:
    if len(findings.cloud.complete) <= len(findings.cloud.columns):
        raise InputError("Too few rows are without gaps to give a covariance.")
    found = findings.found
    complete = findings.cloud.complete
    cloud = findings.cloud.part(complete)
    classical, cutoff = mahalanobis(cloud.points)
    text.say(flags.masking(classical > cutoff, findings.among_complete(found.flagged)))
    cutoffs = (cutoff, found.cutoff)
    plot = plots.masking(
        cloud, classical, found.outlyingness[complete], cutoffs, findings.among_complete(findings.drawn)
    )
    widgets.figure(plot, "Robust against classical distance", cloud.identity, height=340)
