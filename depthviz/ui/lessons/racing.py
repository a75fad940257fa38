"""The lesson that races three strategies on one cloud."""

import numpy as np
import streamlit as st

from depthviz.datasets.generators import generate
from depthviz.plots import compare, lessons
from depthviz.ui.display import widgets
from depthviz.ui.lessons.bandits import default_race
from depthviz.ui.lessons.words import Words

_N = 2000


def three_strategies() -> Words:
    points = generate("gaussian", _N).points
    result = default_race()
    lanes = result.lanes
    uniform, paper, champion = (lane.costs[-1] for lane in lanes)
    budgets = sorted({*np.geomspace(lanes[0].costs[0], uniform, 14)[:-1].tolist(), champion, paper, uniform})
    budget = st.select_slider("Budget in tests, the same for all three", budgets, champion, "{:,.0f}".format)
    for column, lane in zip(st.columns(3), lanes, strict=True):
        with column, st.container(border=True):
            alive = lane.alive_at(budget, _N)
            st.markdown(f"**{lane.name}: {len(alive):,} left**")
            plot = lessons.contenders(points, alive).update_layout(showlegend=False)
            widgets.figure(plot, lane.name, "racing", height=250, saves=False)
    plot = compare.race(result).add_vline(budget, line_width=1, line_color="#8c939d")
    widgets.figure(plot, "Points left against cost", "racing", height=230, saves=False)
    choices = {"About the same": 1, "About a third": 3, "A hundredth": 100}
    return Words(
        "Two points that lie close together are hit by nearly the same triangles. Separate intervals waste that.\n\n"
        "The **champion** is the best point so far, with its depth computed exactly. Every other point duels with "
        "it: only a triangle that holds one of the two counts, and a clear loser drops out.",
        "What does the champion cost, against elimination?",
        list(choices),
        min(choices, key=lambda choice: abs(np.log(paper / champion / choices[choice]))),
        f"It is {paper / champion:.1f} times cheaper here, and {uniform / champion:.1f} times cheaper than uniform "
        "sampling. The gain grows with the cloud.",
        {"n": _N, "strategy": "champion"},
    )
