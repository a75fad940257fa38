"""The closer looks under the Outliers page's cloud. Only the open one is computed."""

import hashlib

import streamlit as st

from depthviz.outliers.summary import centres, mahalanobis
from depthviz.outliers.table_depths import table_depths
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import view_of
from depthviz.report import flags
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import coordinates
from depthviz.ui import text, waiting, widgets
from depthviz.ui.pages.outliers import groups
from depthviz.ui.pages.outliers.findings import Findings


def show(findings: Findings) -> None:
    views = {"Centres": _centres, "Masking": _masking, "Groups": groups.show}
    for tab, view in zip(st.tabs(list(views), key="outlier view", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view(findings)
                except InputError as error:
                    text.inform(str(error))
                except waiting.NotReady:
                    pass


def _centres(findings: Findings) -> None:
    if findings.depths is None:
        raise InputError("The centres need the depths, which are not ready yet.")
    cloud, depths, kept, view = findings.cloud, findings.depths.values, findings.kept, view_of(findings.cloud)
    table = {"With all rows": centres(cloud.points, depths)}
    shown = [centres(view.points, depths), {}]
    if len(cloud.columns) < len(kept) < len(depths):
        rest = waiting.need(
            ("kept depths", cloud.digest, hashlib.sha256(kept.tobytes()).hexdigest()),
            lambda job: table_depths(cloud.points[kept], Work(progress=job.progress)),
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
            plots.centre_moves(view, shown[0], shown[1], findings.drawn), "Centres", cloud.identity, height=340
        )


def _masking(findings: Findings) -> None:
    cloud, found = findings.cloud, findings.found
    classical, cutoff = mahalanobis(cloud.points)
    text.say(flags.masking(classical > cutoff, found.flagged))
    plot = plots.masking(cloud, classical, found.outlyingness, (cutoff, found.cutoff), findings.drawn)
    widgets.figure(plot, "Robust against classical distance", cloud.identity, height=340)
