"""The cloud with its flagged rows."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from depthviz.cloud import Cloud
from depthviz.plots.on_screen import View
from depthviz.plots.palette import COLOURS
from depthviz.plots.parts import dots, mark_size
from depthviz.plots.row_marks import SingledOut, group_look, identified, rows_on_view
from depthviz.support.arrays import Ints


def flagged_cloud(cloud: Cloud, view: View, flagged: Ints, groups: Mapping[str, Ints], drawn: Ints) -> go.Figure:
    """The cloud with its flagged rows marked.

    `flagged` is in order of outlyingness, and `groups` names the other rows.
    """
    positions = view.points
    marked = flagged[np.isin(flagged, drawn)]
    traces = []
    for k, (name, members) in enumerate(groups.items()):
        shown = np.setdiff1d(np.intersect1d(members, view.within(drawn)), marked)
        colour, symbol = group_look(k) if len(groups) > 1 else (COLOURS["active"], "circle")
        symbol = symbol if len(view.axes) == 2 else "circle"  # 3D has few symbols
        traces.append(
            dots(positions[shown], name, colour, mark_size(view, len(drawn)), symbol, **identified(cloud, shown))
        )
    return rows_on_view(cloud, view, traces, SingledOut(marked, "flagged"))
