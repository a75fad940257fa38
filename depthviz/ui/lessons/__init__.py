"""The lessons, in order. Each draws its figure, and returns its words with every number computed."""

from collections.abc import Callable
from typing import NamedTuple

from depthviz.ui.lessons import bandits, centres, masking, racing
from depthviz.ui.lessons.words import Words


class Lesson(NamedTuple):
    name: str
    title: str
    show: Callable[[], Words]


LESSONS = [
    Lesson("Depth", "What is depth?", centres.what_is_depth),
    Lesson("The mean", "Why not the mean?", centres.why_not_the_mean),
    Lesson("Sampling", "Estimating by sampling", bandits.sampling),
    Lesson("Elimination", "Bandit elimination", bandits.elimination),
    Lesson("Hard clouds", "Easy and hard clouds", bandits.easy_and_hard),
    Lesson("What δ promises", "What δ promises", bandits.promise),
    Lesson("Outliers", "Outliers that hide", masking.hiding),
    Lesson("The champion", "A race of three", racing.three_strategies),
]
