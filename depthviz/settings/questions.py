"""The tasks as a person asks them: in shares and presets, from the page or the command line."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from depthviz.bandit.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
from depthviz.support.arrays import Floats
from depthviz.support.checks import InputError


class Values(Protocol):
    """What the questions read from the settings, or from a command's flags."""

    @property
    def epsilon(self) -> float: ...
    @property
    def relative(self) -> bool: ...
    @property
    def k(self) -> int: ...
    @property
    def top(self) -> float: ...
    @property
    def bottom(self) -> float: ...
    @property
    def sort(self) -> bool: ...
    @property
    def level(self) -> float: ...
    @property
    def preset(self) -> str: ...


class Preset(NamedTuple):
    """The mean depth of the points between two shares of the ranking, deepest first."""

    title: str
    start: float
    stop: float

    def weights(self, n: int) -> Floats:
        first = min(round(self.start * n), n - 1)
        count = max(1, round(self.stop * n) - first)
        return np.r_[np.zeros(first), np.full(count, 1 / count), np.zeros(n - first - count)]


PRESETS = {
    "top10": Preset("Mean depth of the deepest 10%", 0, 0.1),
    "greatest": Preset("Greatest depth", 0, 0),
    "middle": Preset("Mean depth of the middle half", 0.25, 0.75),
    "bottom10": Preset("Mean depth of the shallowest 10%", 0.9, 1),
    "mean": Preset("Mean depth of all points", 0, 1),
}


def _ranking(n: int, values: Values) -> Ranking:
    if values.sort:
        return Ranking([1] * n, values.epsilon)
    if values.top + values.bottom > 100:
        raise InputError(f"The deepest {values.top:g}% and the shallowest {values.bottom:g}% are more than all points.")
    top, bottom = (max(1, round(n * share / 100)) if share else 0 for share in (values.top, values.bottom))
    bottom = min(bottom, n - top)
    return Ranking([size for size in (top, n - top - bottom, bottom) if size], values.epsilon)


class Question(NamedTuple):
    title: str
    options: tuple[str, ...]  # the settings that it reads
    build: Callable[[int, Values], Any]  # the task for n points
    example: str  # flags for the command line's help
    has_champion: bool = False


QUESTIONS = {
    "median": Question(
        "The deepest point (median)",
        ("epsilon", "relative"),
        lambda n, values: Median(values.epsilon, values.relative),
        "--columns eruptions,waiting",
        has_champion=True,
    ),
    "deepest": Question(
        "The k deepest",
        ("k", "epsilon"),
        lambda n, values: Deepest(values.k, values.epsilon),
        "-k 20",
        has_champion=True,
    ),
    "shallowest": Question(
        "The k shallowest",
        ("k", "epsilon"),
        lambda n, values: Shallowest(values.k, values.epsilon),
        "-k 5",
        has_champion=True,
    ),
    "ranking": Question("A ranking into groups", ("top", "bottom", "epsilon", "sort"), _ranking, "--top 10 --bottom 5"),
    "threshold": Question(
        "All points above a level",
        ("level", "epsilon", "relative"),
        lambda n, values: Threshold(values.level, values.relative, values.epsilon),
        "--level 0.8 --relative",
    ),
    "lstatistic": Question(
        "A mean of sorted depths",
        ("preset", "epsilon"),
        lambda n, values: LStatistic(PRESETS[values.preset].weights(n), values.epsilon),
        "--preset top10 --epsilon 0.01",
    ),
}
