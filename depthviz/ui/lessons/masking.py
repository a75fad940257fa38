"""The lesson on outliers that mask one another, and on where each depth misleads."""

from bisect import bisect
from functools import partial

import numpy as np
import streamlit as st

from depthviz import api
from depthviz.datasets.bundled import load_example
from depthviz.datasets.generators import generate
from depthviz.depths import DEPTHS
from depthviz.io.cloud import plain_cloud
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.summary import mahalanobis
from depthviz.plots import lessons as plots
from depthviz.plots.on_screen import view_of
from depthviz.plots.outliers import flagged_cloud, masking
from depthviz.support.arrays import Floats
from depthviz.ui.background import waiting
from depthviz.ui.display import text, widgets
from depthviz.ui.lessons import scenes
from depthviz.ui.lessons.words import Words, drawn_scene

_N = 300


def hiding() -> Words:
    parts = {"Masking": _masking, "Where one bulk fails": _one_bulk, "Where depths mislead": _side_by_side}
    part = st.segmented_control("Part", list(parts), default="Masking", required=True, label_visibility="collapsed")
    return parts[part]()


def _masking() -> Words:
    cloud = load_example("hbk")
    found = waiting.cached("hbk outliers", lambda: find_outliers(cloud.points, method="projection"))
    n = len(cloud.points)
    planted = found.flagged
    count = st.slider("Outliers left in the data", 1, len(planted), len(planted))
    kept = np.setdiff1d(np.arange(n), planted[count:])
    part = cloud.part(kept)
    classical, cutoff = mahalanobis(part.points)
    robust = waiting.cached(("hbk outliers", count), lambda: find_outliers(part.points, method="projection"))
    text.say(
        f"Of {count}, classical distance finds {(classical[:count] > cutoff).sum()}, "
        f"and robust outlyingness finds {(robust.flagged < count).sum()}."
    )
    plot = masking(part, classical, robust.outlyingness, (cutoff, robust.cutoff), np.arange(len(kept)))
    widgets.figure(plot, "Robust against classical distance", str(count), height=390, saves=False)
    seen = int((mahalanobis(cloud.points)[0][planted] > cutoff).sum())
    choices = ["All of them", "About half", "Hardly any"]
    return Words(
        f"These {n} points (Hawkins, Bradu and Kass) hold {len(planted)} outliers. "
        "**Classical distance** measures from the mean, in units of the covariance. "
        "**Robust outlyingness** uses medians, in a point's worst direction.\n\n"
        "Take outliers out with the slider. Then see where the depths mislead.",
        f"With all {len(planted)} in, how many does classical distance find?",
        choices,
        choices[bisect([0.25, 0.75], 1 - seen / len(planted))],
        f"It finds {seen}. Together they drag the mean and stretch the covariance, and so hide one another. "
        "That is **masking**.",
        {"source": "example", "example": "hbk", "question": "shallowest", "k": len(planted)},
    )


def _one_bulk() -> Words:
    ring = generate("ring", _N).points
    strays = np.median(ring, axis=0) + 0.12 * np.ptp(ring, axis=0) * np.array([[0, 0], [1, 0.4], [-0.6, 0.9]])
    cloud = plain_cloud(np.r_[ring, strays])
    caught = {}
    for column, (rule, title) in zip(
        st.columns(2), {"projection": "One bulk", "auto": "Automatic"}.items(), strict=True
    ):
        found = waiting.cached(("ring flags", rule), partial(find_outliers, cloud.points, method=rule))
        caught[rule] = int((found.flagged >= _N).sum())
        rows = np.arange(len(cloud.rows))
        with column, st.container(border=True):
            st.markdown(f"**{title}** finds {caught[rule]} of the {len(strays)} strays")
            plot = flagged_cloud(cloud, view_of(cloud), found.flagged, {"ordinary": rows}, rows)
            widgets.figure(plot, f"{title} rule", rule, height=400, saves=False)
    choices = ["All of them", "None"]
    return Words(
        "Robust outlyingness assumes **one bulk**, and asks how far a row is from its middle. Real data may be "
        "curved, skewed or in groups.\n\nThe automatic rule also asks whether a row is far from its neighbours.",
        "Three strays lie inside a ring. How many does the rule of one bulk flag?",
        choices,
        "All of them" if caught["projection"] else "None",
        f"It flags {caught['projection']}: to it, the middle is the most ordinary place of all. "
        f"The automatic rule flags {caught['auto']}.",
        drawn_scene(cloud.points.round(3)),
    )


def _side_by_side() -> Words:
    points = generate("clusters", _N).points

    def work() -> dict[str, tuple[Floats, float]]:
        return {kind: (api.depth(points, kind), scenes.rank_of_middle(points, kind)) for kind in DEPTHS}

    found = waiting.need("depths side by side", lambda job: work(), "Preparing the lesson")
    columns = [column for _ in range(0, len(found), 3) for column in st.columns(3)]
    for column, (kind, (depths, share)) in zip(columns, found.items(), strict=False):
        with column, st.container(border=True):
            st.markdown(f"**{DEPTHS[kind].title}**: middle beats {share:.0%}")
            widgets.figure(plots.depth_map(points, depths), f"{kind} depth", kind, height=112, saves=False)
    local = min(found, key=lambda kind: found[kind][1])
    return Words(
        "Two clusters, coloured from shallow (sand) to deep (violet), with a star on the deepest point.\n\nMost depths "
        "assume one centre, so they call the nearly empty middle (+) deep. One follows the density instead, "
        "but then has no single centre, and depends on its bandwidth.",
        "Which depth sees that the middle is empty?",
        [DEPTHS[kind].title for kind in ("simplicial", "oja", "likelihood")],
        DEPTHS[local].title,
        f"Under {DEPTHS[local].title.lower()} depth the middle beats only {found[local][1]:.0%} of the points. Under "
        f"simplicial depth it beats {found['simplicial'][1]:.0%}, so an outlier there would pass unseen.",
        {"shape": "clusters", "n": _N, "kind": local},
    )
