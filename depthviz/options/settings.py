"""The one table of settings. It drives the page's controls, the URL and the command line's flags.

A link leaves out whatever has its default, so a default changes only with a new version of links.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from depthviz.datasets.bundled import EXAMPLES
from depthviz.datasets.generators import GENERATORS
from depthviz.depths import DEPTHS
from depthviz.engine.schedules import SCHEDULES
from depthviz.engine.strategies import STRATEGIES
from depthviz.options.questions import PRESETS, QUESTIONS
from depthviz.outliers.finding import RULES
from depthviz.outliers.rule import STRICTNESS
from depthviz.support import checks
from depthviz.support.checks import InputError
from depthviz.support.wording import shortened

Settings = dict[str, Any]
SOURCES = {
    "generate": "Generate",
    "example": "Example",
    "upload": "Upload",
    "paste": "Paste",
    "draw": "Draw",
}
METHODS = {"auto": "Automatic", "sweep": "Sweep", "enumeration": "Enumeration"}


@dataclass(frozen=True)
class Setting:
    default: Any  # its type is the setting's type
    label: str
    help: str = ""
    choices: Mapping[Any, str] | None = None
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    step: float | None = None

    def check(self, value: Any) -> Any:
        if self.choices is not None:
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


SETTINGS = {
    "source": Setting("generate", "Data", choices=SOURCES),
    "shape": Setting("gaussian", "Shape", choices=_titles(GENERATORS)),
    "n": Setting(2000, "Points", low=3, high=1_000_000, step=500),
    "d": Setting(2, "Dimensions", choices={2: "2D", 3: "3D"}),
    "cloud_seed": Setting(0, "Cloud seed", "The same seed gives the same cloud.", low=0, high=2**32 - 1),
    "planted": Setting(0.0, "Outliers, %", "The share of points planted far to one side.", low=0, high=50, step=1),
    "example": Setting("faithful", "Data set", choices=_titles(EXAMPLES)),
    "columns": Setting("", "Columns"),  # of an example, separated by commas
    "points": Setting("", "Drawn points"),
    "axes": Setting("", "Names of the drawn axes"),
    "question": Setting("median", "Question", choices=_titles(QUESTIONS)),
    "k": Setting(10, "k", "How many points to find.", low=1),
    "epsilon": Setting(
        0.0, "ε (tolerance)", "An error in depth that you accept. 0 asks for the exact answer.", low=0, step=0.01
    ),
    "relative": Setting(False, "As a share of the greatest depth", "Measure in shares of the median's depth."),
    "top": Setting(10.0, "Deepest, %", "The share of points in the deepest group.", low=0, high=100, step=5),
    "bottom": Setting(5.0, "Shallowest, %", "The share of points in the shallowest group.", low=0, high=100, step=5),
    "sort": Setting(False, "Full sort", "Put every point in a group of its own."),
    "level": Setting(0.1, "Level", "The depth that a point must have.", low=0, step=0.05),
    "preset": Setting("top10", "Statistic", "Which weighted sum of the sorted depths.", _titles(PRESETS)),
    "kind": Setting("simplicial", "Depth", "The notion of depth.", _titles(DEPTHS)),
    "delta": Setting(0.01, "δ (risk)", "The chance of a wrong answer that you accept.", step=0.01),
    "seed": Setting(0, "Seed", "The same seed gives the same run.", low=0, high=2**32 - 1),
    "schedule": Setting("tight", "Schedule", "How many samples each round takes.", {name: name for name in SCHEDULES}),
    "strategy": Setting("elimination", "Strategy", "How the samples are turned into an answer.", _titles(STRATEGIES)),
    "method": Setting("auto", "Exact method", "How the last points' depths are computed exactly.", METHODS),
    "switch": Setting(
        1.0,
        "Switch factor c",
        "Turn to the exact method once a point's samples cost c times as much as that.",
        low=0,
        high=1,
        above_low=True,
        step=0.1,
    ),
    "strictness": Setting(
        STRICTNESS,
        "Strictness",
        "How unusual a row must be to be flagged. Higher flags fewer.",
        low=0.5,
        high=6,
    ),
    "rule": Setting("auto", "Rule", "How outliers are found.", _titles(RULES)),
    "group": Setting("", "Group column", "Judge each row within its value of this column."),
    "lesson": Setting(1, "Lesson", low=1, high=8),
    "present": Setting(False, "Presentation mode", "Large type and marks, and no sidebar."),
}
RUN_SETTINGS = ("kind", "delta", "seed", "schedule", "strategy", "method", "switch")
_USUAL_SIZE = {2: 2000, 3: 500}  # by dimension: all exact depths then take under a second
_FEW_SAMPLES = 1000  # a sweep this cheap leaves hardly a round to watch


def defaults() -> Settings:
    return {name: setting.default for name, setting in SETTINGS.items()}


def following(settings: Settings, name: str, value: Any) -> Settings:
    """A change with what follows from it: a cloud whose size nobody has set takes its dimension's usual size."""
    if name == "d" and settings["n"] == _USUAL_SIZE[settings["d"]]:
        return {"d": value, "n": _USUAL_SIZE[value]}
    return {name: value}


def exact_method(settings: Settings, n: int, d: int) -> str | None:
    """None leaves the choice to the library."""
    if settings["method"] != "auto":
        return str(settings["method"])
    depth = DEPTHS[settings["kind"]]
    return "enumeration" if d > 1 and depth.cost_of(n, d, "sweep") < _FEW_SAMPLES else None


def run_arguments(settings: Settings, n: int, d: int) -> dict[str, Any]:
    """The keyword arguments of `solve`, less the task."""
    passed = {name: settings[name] for name in RUN_SETTINGS if name != "method"}
    if not QUESTIONS[settings["question"]].has_champion:
        passed["strategy"] = "elimination"  # the menu is not shown, and keeps its value for the other questions
    return {**passed, "exact_method": exact_method(settings, n, d)}
