"""The whole course as the browser gets it. web/course/types.js declares the fields."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

from depthviz.app.learn import centrality, estimating, inference, robustness, strategies
from depthviz.app.learn.exercises import exercises
from depthviz.app.learn.lesson import Lesson
from depthviz.report.formulas import mathml
from depthviz.settings import links
from depthviz.settings.table import LESSONS, Settings
from depthviz.support.parallel import Progress

TRACKS: dict[str, list[Callable[[], Lesson]]] = {
    "Robust statistics": [
        centrality.depth,
        centrality.halfspace,
        robustness.breakdown,
        robustness.masking,
        inference.influence,
        inference.efficiency,
        inference.groups,
    ],
    "Bandits": [
        estimating.arms,
        estimating.sampling,
        estimating.delta,
        strategies.elimination,
        strategies.gaps,
        strategies.champion,
    ],
}
NAMES = [make.__name__ for makes in TRACKS.values() for make in makes]


def contents(progress: Progress | None = None, *, lessons: Sequence[str] = (), answers: bool = True) -> dict[str, Any]:
    """The named lessons, or all, with their exercises. A lesson is named after the function that makes it."""
    makers = [
        (track, make) for track, makes in TRACKS.items() for make in makes if not lessons or make.__name__ in lessons
    ]
    made = []
    for done, (track, make) in enumerate(makers):
        if progress:
            progress("Computing the lessons", done / len(makers))
        made.append({"name": make.__name__, "label": LESSONS[make.__name__], "track": track, **_sent(make())})
    tasks = [
        {**task._asdict(), "demo": task.demo and query_of(task.demo), "answer": task.answer if answers else ""}
        for task in exercises()
        if not lessons or task.lesson in lessons
    ]
    return {"lessons": made, "exercises": tasks}


def query_of(demo: Settings) -> str:
    return urlencode({"v": links.VERSION} | links.to_query(demo))


def _sent(lesson: Lesson) -> dict[str, Any]:
    text, choices, measured = lesson.question
    return lesson._asdict() | {
        "question": {"text": text, "choices": list(choices.items()), "measured": measured},
        "maths": [
            {"term": term, "about": about, "lines": list(map(mathml, lines))} for term, about, lines in lesson.maths
        ],
        "demo": query_of(lesson.demo),
    }
