"""The Learn page: a frame round the course, which the browser draws and runs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.learn.contents import NAMES, contents
from depthviz.app.visitors import history, state
from depthviz.settings import links
from depthviz.settings.table import LESSONS


def show() -> None:
    with toolbar():
        if not state.settings().present:  # in large type they would cover the menu of pages
            _downloads()
    if demo := st.session_state.pop("demo to open", None):
        history.open_in_explore(links.from_query(dict(parse_qsl(demo["query"])))[0], leaving=demo["from"])
    with st.container(key="progress"):
        course = waiting.need("course", lambda job: widgets.as_json(contents(job.progress)), "Preparing the course")
    widgets.show(
        "course", "course", {"lesson": _turn, "demo": _ask_for_demo}, course=course, lesson=state.settings().lesson
    )


def _downloads() -> None:
    _for_teachers()
    about = "All lessons and exercises as one file, which needs no server and no network"
    st.download_button("Download the course", _file, "course.html", "text/html", help=about, on_click="ignore")


def _for_teachers() -> None:
    with st.popover("For teachers"):
        lessons = st.multiselect("Lessons", NAMES, format_func=LESSONS.__getitem__, placeholder="All lessons")
        answers = st.checkbox("With the exercises' answers", value=True)
        st.download_button(
            "Download this selection",
            lambda: _file(lessons, answers=answers),
            "course.html",
            "text/html",
            on_click="ignore",
        )
        st.caption("Printing the file gives a handout. The notebooks are homework, and have no answers.")
        for path in sorted((Path(__file__).parent / "notebooks").glob("*.ipynb")):
            label = f"The notebook on {path.stem}"
            st.download_button(label, path.read_bytes, path.name, "application/x-ipynb+json", on_click="ignore")


def _turn() -> None:
    name = (widgets.reported("course", "lesson") or {}).get("name")
    if name in LESSONS:
        state.change(replace(state.settings(), lesson=name))


def _ask_for_demo() -> None:
    """A callback cannot change the page, so it leaves word for the page to do so."""
    st.session_state["demo to open"] = widgets.reported("course", "demo")


def _file(lessons: Sequence[str] = (), *, answers: bool = True) -> str:
    from depthviz.app.learn.one_file import course_html

    return course_html(lessons=lessons, answers=answers)
