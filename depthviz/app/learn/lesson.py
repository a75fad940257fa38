"""What a lesson is made of. In its words **this** is bold, and @name is a number that its figure supplies."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from depthviz.settings.table import Settings


class Question(NamedTuple):
    """A prediction to make. Each choice stands for a number, and that nearest to the measured one in ratio is right."""

    text: str
    choices: Mapping[str, float]
    measured: float | str  # or the name of a number that the figure supplies


class Formula(NamedTuple):
    term: str
    about: str
    latex: list[str]  # a line each; one is shown only while the figure has all its numbers


class Lesson(NamedTuple):
    title: str
    introduction: list[str]
    question: Question
    task: str
    explanation: list[str]
    maths: list[Formula]
    references: list[str]
    figure: dict[str, Any]  # what its class in web/course/figures/ is built from
    demo: Settings  # the same thing in Explore


class Exercise(NamedTuple):
    lesson: str  # that it practises
    title: str
    text: str
    answer: str
    demo: Settings | None = None
