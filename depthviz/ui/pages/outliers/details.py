"""The closer looks under the Outliers page's table. Only the open one is computed."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from depthviz.io.cloud import Cloud
from depthviz.outliers.bagplot import bagplot
from depthviz.outliers.result import Outliers
from depthviz.outliers.summary import Depths, centres, deep_hull, mahalanobis, table_depths
from depthviz.plots import outliers as plots
from depthviz.plots.on_screen import View
from depthviz.report import flags
from depthviz.support.arrays import Floats, Ints
from depthviz.support.checks import InputError
from depthviz.support.parallel import Work
from depthviz.support.wording import coordinates
from depthviz.ui import text, waiting, widgets
from depthviz.ui.pages.outliers import groups


class Findings(NamedTuple):
    cloud: Cloud
    view: View
    found: Outliers
    flagged: Ints  # most outlying first
    depths: Depths | None
    drawn: Ints


def show(findings: Findings, picked: int) -> None:
    cloud = findings.cloud
    views = {
        "Why this row": lambda: _reason(findings, picked),
        "Depth regions": lambda: _bagplot(findings) if len(cloud.columns) == 2 else _hulls(findings),
        "Centres": lambda: _centres(findings),
        "Masking": lambda: _masking(findings),
        "Groups": lambda: groups.show(cloud, findings.view, findings.drawn),
    }
    for tab, view in zip(st.tabs(list(views), key="outlier view", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view()
                except InputError as error:
                    text.inform(str(error))
                except waiting.NotReady:
                    pass


def _depths(findings: Findings) -> Floats:
    if findings.depths is None:
        raise InputError("This view needs the depths, which are not ready yet.")
    return findings.depths.values


def _reason(findings: Findings, picked: int) -> None:
    cloud, found = findings.cloud, findings.found
    reasons = dict(zip(found.flagged.tolist(), found.reasons, strict=True))
    text.say(f"Row {cloud.rows[picked]} is flagged. {reasons[picked]}" if picked in reasons else "It is not flagged.")


def _bagplot(findings: Findings) -> None:
    cloud = findings.cloud
    plot = waiting.need(("bagplot", cloud.digest), lambda job: bagplot(cloud.points), "The bagplot")
    left, right = st.columns(2)
    with left:
        widgets.figure(plots.bag(cloud, plot, findings.drawn), "Bagplot", cloud.identity, height=360)
        text.say(flags.bag(cloud, plot))
    with right:
        widgets.figure(plots.contours(cloud, plot, findings.drawn), "Depth contours", cloud.identity, height=360)
        text.say(f"Each contour of halfspace (Tukey) depth holds at least the stated share of the rows. {plot.note}")


def _hulls(findings: Findings) -> None:
    if len(findings.view.axes) != 3:
        raise InputError("Depth regions need at least two columns.")
    found = {share: deep_hull(findings.view.points, _depths(findings), share) for share in (0.5, 0.9)}
    solid = {share: faces for share, faces in found.items() if faces is not None}
    flat = " A hull that is missing is flat, since its rows lie in one plane." * (len(solid) < 2)
    text.say(f"The convex hulls of the deepest 50% and 90% of the rows, by simplicial depth.{flat}")
    widgets.figure(
        plots.hulls(findings.view, solid, findings.drawn),
        "Hulls of the deepest rows",
        findings.cloud.identity,
        height=440,
    )


def _centres(findings: Findings) -> None:
    cloud, depths = findings.cloud, _depths(findings)
    kept = np.delete(np.arange(len(depths)), findings.flagged)
    table = {"With all rows": centres(cloud.points, depths)}
    shown = [centres(findings.view.points, depths), {}]
    if len(cloud.columns) < len(kept) < len(depths):
        key = ("kept depths", cloud.digest, len(kept))
        rest = waiting.need(
            key,
            lambda job: table_depths(cloud.points[kept], Work(progress=job.progress)),
            "Depths without the flagged rows",
        )
        table["Without the flagged"] = centres(cloud.points[kept], rest.values)
        shown[1] = centres(findings.view.points[kept], rest.values)
    left, right = st.columns(2)
    with left:
        cells = {name: [coordinates(centre) for centre in found.values()] for name, found in table.items()}
        text.table({"Centre": list(table["With all rows"]), **cells}, "Centres")
        text.say(flags.centre_moves(cloud.points[kept], *table.values()))
    with right:
        widgets.figure(
            plots.centre_moves(findings.view, shown[0], shown[1], findings.drawn),
            "Four centres",
            cloud.identity,
            height=340,
        )


def _masking(findings: Findings) -> None:
    cloud, found = findings.cloud, findings.found
    classical, cutoff = mahalanobis(cloud.points)
    text.say(flags.masking(classical > cutoff, findings.flagged))
    plot = plots.masking(cloud, classical, found.outlyingness, (cutoff, found.cutoff), findings.drawn)
    widgets.figure(plot, "Robust against classical distance", cloud.identity, height=340)
