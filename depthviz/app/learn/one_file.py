"""The course as one HTML file that needs no server and no network."""

import html
import re
from collections.abc import Sequence
from typing import Any

from depthviz.app.learn import demos
from depthviz.app.learn.contents import NAMES, contents, query_of
from depthviz.app.learn.exercises import exercises
from depthviz.app.player import export
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress
from depthviz.support.wording import listed


def course_html(progress: Progress | None = None, *, lessons: Sequence[str] = (), answers: bool = True) -> str:
    if unknown := [name for name in lessons if name not in NAMES]:
        raise InputError(f"There is no lesson {listed(unknown)}. The lessons are {', '.join(NAMES)}.")
    course = contents(progress, lessons=lessons, answers=answers)
    offered = {part["demo"] for part in [*course["lessons"], *course["exercises"]]}
    runs = {}
    for demo in [demos.GAUSSIAN, *(task.demo for task in exercises() if task.demo)]:
        if query_of(demo) in offered:
            cloud, run, depths = demos.solved(demo)
            runs[query_of(demo)] = export.for_player(run, cloud, depths=depths, name=query_of(demo))
    data = {"course": course, "runs": runs}
    return export.standalone("Data depth and bandits", "course/file.js", data, without_script=_words(course))


def _words(course: dict[str, Any]) -> str:
    """The course's words, for a viewer that runs no script. Those that need a figure's numbers are left out."""
    parts = [_paragraph("**The pictures need JavaScript.** Open this file in a browser, or ask for a link to it.")]
    for lesson in course["lessons"]:
        question = lesson["question"]
        choices = "; ".join(label for label, _ in question["choices"])
        texts = [*lesson["introduction"], f"**Predict.** {question['text']} ({choices}.)", *lesson["explanation"]]
        parts += [f"<h2>{html.escape(lesson['title'])}</h2>", *(_paragraph(text) for text in texts if "@" not in text)]
    for number, task in enumerate(course["exercises"], 1):
        parts += [f"<h2>Exercise {number}. {html.escape(task['title'])}</h2>", _paragraph(task["text"])]
    return "".join(parts)


def _paragraph(text: str) -> str:
    return "<p>" + re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", html.escape(text)) + "</p>"
