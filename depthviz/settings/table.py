"""The one table of settings. It drives the page's controls, the URL and the command line's flags.

A link leaves out whatever has its default, so a default changes only with a new version of links.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.bandit.engine.strategies import STRATEGIES
from depthviz.datasets.bundled import EXAMPLES
from depthviz.datasets.generators import GENERATORS
from depthviz.depths import DEPTHS
from depthviz.outliers.finding import RULES
from depthviz.outliers.rule import STRICTNESS
from depthviz.settings.questions import PRESETS, QUESTIONS
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

T = TypeVar("T")
SOURCES = {
    "generate": "Generate",
    "example": "Example",
    "upload": "Upload",
    "paste": "Paste",
    "draw": "Draw",
}
METHODS = {"auto": "Automatic", "sweep": "Sweep", "enumeration": "Enumeration"}
VIEWS = {
    "contours": "Contours",
    "bagplot": "Bagplot",
    "centres": "Centres",
    "ellipses": "Ellipses",
    "groups": "Groups",
}
LESSONS = {
    "depth": "Depth",
    "halfspace": "Tukey depth",
    "breakdown": "Breakdown",
    "masking": "Masking",
    "influence": "Influence",
    "efficiency": "Efficiency",
    "groups": "Groups",
    "arms": "Arms",
    "sampling": "Sampling",
    "delta": "δ",
    "elimination": "Elimination",
    "gaps": "Gaps",
    "champion": "The champion",
    "exercises": "Exercises",
}
# Released links name a lesson by its number.
_NUMBERED_LESSONS = dict(
    enumerate(["depth", "breakdown", "sampling", "elimination", "gaps", "delta", "masking", "champion"], 1)
)


@dataclass(frozen=True)
class Setting:
    default: Any  # its type is the setting's type
    label: str
    help: str = ""
    choices: Mapping[Any, str] | None = None
    aliases: Mapping[Any, Any] = field(default_factory=dict)  # other names for some of the choices
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    step: float | None = None

    def check(self, value: Any) -> Any:
        if self.choices is not None:
            value = {str(alias): choice for alias, choice in self.aliases.items()}.get(str(value), value)
            return checks.choice({str(key): key for key in self.choices}, str(value), self.label.lower())
        if isinstance(self.default, bool | str):
            return value
        if self is SETTINGS["delta"]:
            return checks.probability(value)
        if isinstance(self.default, int):
            return checks.whole(value, self.label, int(self.low), self.high)
        if checks.number(value, self.label, self.low, self.high) == self.low and self.above_low:
            raise InputError(f"{self.label} must be above {self.low:g}.")
        return float(value)

    def parse(self, text: str) -> Any:
        if isinstance(self.default, bool):
            return checks.choice({"1": True, "0": False}, text, self.label.lower())
        if self.choices is not None or isinstance(self.default, str):
            return self.check(text)
        try:
            value = float(text)
        except ValueError:
            raise InputError(f"{self.label} must be a number, not '{shortened(text)}'.") from None
        return self.check(int(value) if value.is_integer() and abs(value) < 1e15 else value)

    def write(self, value: Any) -> str:
        return str(int(value) if isinstance(value, bool) else value)


def _titles(table: Mapping[str, Any]) -> dict[str, str]:
    return {name: entry.title for name, entry in table.items()}


def _setting(default: T, label: str, about: str = "", **limits: Any) -> T:
    return field(default=default, metadata={"setting": Setting(default, label, about, **limits)})


@dataclass(frozen=True, kw_only=True)
class Settings:
    """All that a link can hold. Change them with `dataclasses.replace`, whose names and types mypy checks."""

    source: str = _setting("generate", "Data", choices=SOURCES)
    shape: str = _setting("gaussian", "Shape", choices=_titles(GENERATORS))
    n: int = _setting(2000, "Points", low=3, high=1_000_000, step=500)
    d: int = _setting(2, "Dimensions", choices={2: "2D", 3: "3D"})
    cloud_seed: int = _setting(0, "Cloud seed", "The same seed gives the same cloud.", low=0, high=2**32 - 1)
    planted: float = _setting(
        0.0, "Outliers, %", "The share of points planted far to one side.", low=0, high=50, step=1
    )
    example: str = _setting("faithful", "Data set", choices=_titles(EXAMPLES))
    columns: str = _setting("", "Columns")  # of an example, separated by commas
    log: str = _setting("", "Take logs of")  # columns, separated by commas
    points: str = _setting("", "Drawn points")
    axes: str = _setting("", "Names of the drawn axes")
    question: str = _setting("median", "Question", choices=_titles(QUESTIONS))
    k: int = _setting(10, "k", "How many points to find.", low=1)
    epsilon: float = _setting(
        0.0, "ε (tolerance)", "An error in depth that you accept. 0 asks for the exact answer.", low=0, step=0.01
    )
    relative: bool = _setting(False, "As a share of the greatest depth", "Measure in shares of the median's depth.")
    top: float = _setting(10.0, "Deepest, %", "The share of points in the deepest group.", low=0, high=100, step=5)
    bottom: float = _setting(
        5.0, "Shallowest, %", "The share of points in the shallowest group.", low=0, high=100, step=5
    )
    sort: bool = _setting(False, "Full sort", "Put every point in a group of its own.")
    level: float = _setting(0.1, "Level", "The depth that a point must have.", low=0, step=0.05)
    preset: str = _setting("top10", "Statistic", "Which weighted sum of the sorted depths.", choices=_titles(PRESETS))
    kind: str = _setting("simplicial", "Depth", "The notion of depth.", choices=_titles(DEPTHS))
    delta: float = _setting(0.01, "δ (risk)", "The chance of a wrong answer that you accept.", step=0.01)
    seed: int = _setting(0, "Seed", "The same seed gives the same run.", low=0, high=2**32 - 1)
    schedule: str = _setting(
        "tight", "Schedule", "How many samples each round takes.", choices={name: name for name in SCHEDULES}
    )
    strategy: str = _setting(
        "elimination", "Strategy", "How the samples are turned into an answer.", choices=_titles(STRATEGIES)
    )
    method: str = _setting("auto", "Exact method", "How the last points' depths are computed exactly.", choices=METHODS)
    switch: float = _setting(
        1.0,
        "Switch factor c",
        "Turn to the exact method once a point's samples cost c times as much as that.",
        low=0,
        high=1,
        above_low=True,
        step=0.1,
    )
    strictness: float = _setting(
        STRICTNESS,
        "Strictness",
        "How unusual a row must be to be flagged. Higher flags fewer.",
        low=0.5,
        high=6,
    )
    rule: str = _setting("auto", "Rule", "How outliers are found.", choices=_titles(RULES))
    group: str = _setting("", "Group column", "Judge each row within its value of this column.")
    first: str = _setting("", "DD-plot of")
    second: str = _setting("", "against")
    view: str = _setting("contours", "View", choices=VIEWS)
    beside: str = _setting("", "Beside it", choices={"": "(no other depth)", **_titles(DEPTHS)})
    inside: int = _setting(50, "Level: % of rows inside", low=1, high=100)
    factor: float = _setting(3.0, "Factor", "The fence is the bag made so many times as large.", low=1, high=6)
    fence: bool = _setting(True, "Draw the fence")
    lesson: str = _setting("depth", "Lesson", choices=LESSONS, aliases=_NUMBERED_LESSONS)
    present: bool = _setting(False, "Presentation mode", "Large type and marks, and no sidebar.")


SETTINGS: dict[str, Setting] = {entry.name: entry.metadata["setting"] for entry in fields(Settings)}
_USUAL_SIZE = {2: 2000, 3: 500}  # by dimension: all exact depths then take under a second
_FEW_SAMPLES = 1000  # a sweep this cheap leaves hardly a round to watch


def with_value(settings: Settings, name: str, value: Any) -> Settings:
    """A change with what follows from it: a cloud whose size nobody has set takes its dimension's usual size."""
    if name == "d" and settings.n == _USUAL_SIZE[settings.d]:
        return replace(settings, d=value, n=_USUAL_SIZE[value])
    return replace(settings, **{name: value})


def exact_method(settings: Settings, n: int, d: int) -> str | None:
    """The exact method that the settings ask for. None leaves the choice to the library."""
    if settings.method != "auto":
        return settings.method
    depth = DEPTHS[settings.kind]
    return "enumeration" if d > 1 and depth.cost_of(n, d, "sweep") < _FEW_SAMPLES else None


def run_arguments(settings: Settings, n: int, d: int) -> dict[str, Any]:
    """The keyword arguments of `solve`, less the task."""
    # Where a question has no champion the menu is not shown, and keeps its value for the other questions.
    strategy = settings.strategy if QUESTIONS[settings.question].has_champion else "elimination"
    return {
        "kind": settings.kind,
        "delta": settings.delta,
        "seed": settings.seed,
        "schedule": settings.schedule,
        "strategy": strategy,
        "switch": settings.switch,
        "exact_method": exact_method(settings, n, d),
    }
