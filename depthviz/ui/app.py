"""The app's frame: navigation, styles, and what happens before and after every page."""

from pathlib import Path

import pandas  # noqa: F401  (else Plotly could meet it half imported by another visitor's thread)
import streamlit as st

from depthviz.options import links
from depthviz.player import bundle
from depthviz.support.checks import InputError
from depthviz.ui import state, tab_memory, text, waiting, widgets
from depthviz.ui.pages import compare, explore, learn, outliers, paper

HERE = Path(__file__).parent
PAGES = {"explore": explore, "compare": compare, "outliers": outliers, "learn": learn, "paper": paper}


def main() -> None:
    st.set_page_config("depthviz", str(HERE / "icon.svg"), "wide", 300)
    pages = {
        name: st.Page(module.show, title=name.title(), url_path=name, default=name == "explore")
        for name, module in PAGES.items()
    }
    page = st.navigation(list(pages.values()), position="top")
    state.begin(pages)
    waiting.begin()
    sheets = ["app.css", "present.css"] if state.settings()["present"] else ["app.css"]
    st.html(f"<style>{bundle.styles()}{''.join((HERE / name).read_text('utf-8') for name in sheets)}</style>")
    with st.container(key="address"):
        address = st.empty()
    with st.container(key="notes"):
        for note in state.visitor().link_notes:
            text.warn(note)
    try:
        page.run()
    except InputError as error:
        text.fail(error)
    except waiting.NotReady:
        pass
    with address:
        reports = {"tab": lambda: tab_memory.restore(widgets.reported("address-bar", "tab"))}
        query = links.to_query(state.settings())
        knows = state.visitor().tab is not None
        widgets.show("address", "address-bar", reports, query=query, page=page.title, knowsTab=knows)
    tab_memory.keep()
    waiting.end()
