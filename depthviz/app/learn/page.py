"""The Learn page: a frame round the course, which the browser draws and runs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from depthviz.app.background import waiting
from depthviz.app.display import downloads, widgets
from depthviz.app.display.toolbar import toolbar
from depthviz.app.learn.contents import NAMES, contents
from depthviz.app.visitors import state
from depthviz.settings.table import LESSONS


def show() -> None:
    with toolbar():
        if not state.settings().present:  # in large type they would cover the menu of pages
            _downloads()
    with st.container(key="progress"):
        course = waiting.need("course", lambda job: widgets.as_json(contents(job.progress)), "Preparing the course")
    widgets.show("course", "course", {"lesson": _turn}, course=course, lesson=state.settings().lesson)


def _downloads() -> None:
    with st.popover("For teachers"):
        lessons = st.multiselect("Lessons", NAMES, format_func=LESSONS.__getitem__, placeholder="All lessons")
        answers = st.checkbox("With the exercises' answers", value=True)
        downloads.button("Download this selection", "lessons.html", lambda: _file(lessons, answers=answers))
        st.caption("Printing the file gives a handout. The notebooks are homework, and have no answers.")
        for path in sorted((Path(__file__).parent / "notebooks").glob("*.ipynb")):
            downloads.button(f"The notebook on {path.stem}", path.name, path.read_bytes)
    about = "All lessons and exercises as one file, which needs no server and no network"
    downloads.button("Download the course", "course.html", _file, about=about)


def _turn(report: dict[str, Any]) -> None:
    if (name := report["name"]) in LESSONS:
        state.change(replace(state.settings(), lesson=name))


def _file(lessons: Sequence[str] = (), *, answers: bool = True) -> str:
    from depthviz.app.learn.one_file import course_html

    return course_html(lessons=lessons, answers=answers)
