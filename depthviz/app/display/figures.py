"""Plotly figures on a page."""

from typing import TYPE_CHECKING, Any

import streamlit as st

from depthviz.app.display import downloads, text, widgets
from depthviz.app.display.downloads import Numbers

if TYPE_CHECKING:
    import plotly.graph_objects as go


def figure(plot: "go.Figure", name: str, view: str, *, height: int = 300, saves: bool = True, **more: Any) -> None:
    """Show a figure. `view` names what is shown: zoom and camera are kept until it changes."""
    data = {"figure": plot.to_json(), "name": name, "file": widgets.file_name(name), "view": view}
    widgets.show("figure", f"figure {name}", **data, height=height, saves=saves, **more)


def card(title: str, reading: str, plot: "go.Figure", numbers: Numbers, view: str, *, credit: str = "") -> None:
    """Show a figure with its one-sentence reading and its numbers. A saved picture of it carries the `credit`."""
    file = widgets.file_name(title)
    downloads.offer(f"{file}.csv", downloads.as_csv(numbers))
    with st.container(border=True, height="stretch", key=f"card-{file}"):
        st.markdown(f"**{title}**")
        figure(plot, title, view, height=310, hasNumbers=True, credit=credit)
        text.say(reading)
