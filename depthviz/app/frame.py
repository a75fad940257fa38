"""The app's frame: navigation, styles, and what happens before and after every page."""

import importlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st

from depthviz.app import launch_facts
from depthviz.app.background import housekeeping, waiting
from depthviz.app.display import text, widgets
from depthviz.app.streamlit_internals import reusing_only
from depthviz.app.visitors import history, state, tab_memory
from depthviz.settings import links
from depthviz.support.checks import InputError
from depthviz.support.notes import remedy_of
from depthviz.web import bundle

HERE = Path(__file__).parent
PAGES = ("explore", "compare", "depth", "outliers", "learn", "paper")


def _page(name: str) -> Callable[[], None]:
    """A page's code is imported when it is first shown, so that the first screen waits for no other's libraries."""
    return lambda: importlib.import_module(f"depthviz.app.{name}.page").show()


@cache
def _styles(*, presenting: bool) -> str:
    sheets = ["app.css", "present.css"] if presenting else ["app.css"]
    return f"<style>{bundle.styles()}{''.join((HERE / name).read_text('utf-8') for name in sheets)}</style>"


@cache
def _icon() -> str:
    return (HERE / "icon.svg").read_text("utf-8")


def main() -> None:
    st.set_page_config("depthviz", _icon(), "wide", 300)
    pages = {name: st.Page(_page(name), title=name.title(), url_path=name, default=name == "explore") for name in PAGES}
    page = st.navigation(list(pages.values()), position="top")
    state.begin(pages)
    waiting.begin()
    housekeeping.watch_visitor()
    with reusing_only(state.visitor().last_page):
        _show(page)
    tab_memory.keep()
    waiting.end()
    launch_facts.first_page_served.set()


def _show(page: st.Page) -> None:
    st.html(_styles(presenting=state.settings().present))
    with st.container(key="address"):
        widgets.send_code()
        address = st.empty()
    with st.container(key="notes"):
        for note in state.visitor().link_notes:
            # Whether data is missing is known only once the tab has said what it had before.
            if state.visitor().tab or "source" not in remedy_of(note):
                text.warn(note)
    try:
        page.run()
    except InputError as error:
        text.fail(error)
    except waiting.NotReady:
        pass
    with address:
        _address(page.url_path)


def _address(page: str) -> None:
    visitor = state.visitor()
    reports = {
        "tab": lambda: tab_memory.restore(widgets.reported("address-bar", "tab")),
        "returned": lambda: history.come_back(widgets.reported("address-bar", "returned")),
    }
    query = links.to_query(visitor.settings)
    tab = {"knowsTab": visitor.tab is not None, "choices": tab_memory.written_choices()}
    widgets.show("address", "address-bar", reports, query=query, page=page, entry=visitor.entry, **tab)
