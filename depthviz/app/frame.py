"""The app's frame: navigation, styles, and what happens before and after every page."""

import importlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st

from depthviz.app import launch_facts
from depthviz.app.background import waiting
from depthviz.app.display import downloads, text
from depthviz.app.inputs import address
from depthviz.app.visitors import state
from depthviz.support.checks import InputError
from depthviz.web import bundle

HERE = Path(__file__).parent
PAGES = ("explore", "compare", "depth", "outliers", "learn", "paper")


def _page(name: str) -> Callable[[], None]:
    """What shows a page. It imports the page late, so that the first screen waits for no other's libraries."""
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
    pages = [st.Page(_page(name), title=name.title(), url_path=name, default=name == "explore") for name in PAGES]
    page = st.navigation(pages, position="top")
    state.begin()
    _show(page)
    waiting.end()
    downloads.end()
    launch_facts.first_page_served.set()


def _show(page: st.Page) -> None:
    st.html(_styles(presenting=state.settings().present))
    address_bar = st.container(key="address")
    with st.container(key="notes"):
        for note in address.notes(state.visitor()):
            text.warn(note)
    try:
        page.run()
    except InputError as error:
        text.fail(error)
    except waiting.NotReady:
        pass
    with address_bar:  # last, since a page may correct a setting
        address.show(page.url_path)
