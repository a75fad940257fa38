"""Exact and adaptive data depth. The names below are the public interface; see docs/library.md."""

import importlib
from typing import TYPE_CHECKING, Any

from depthviz.api import depth, rounds, simplicial_counts, solve
from depthviz.engine.protocols import Decision, Depth, Schedule, State, Task
from depthviz.engine.records import Round, Run
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
from depthviz.outliers.finding import find_outliers
from depthviz.outliers.result import Outliers
from depthviz.support.checks import InputError
from depthviz.theory.bounds import median_cost_bound

if TYPE_CHECKING:
    from depthviz.io.cloud import Cloud
    from depthviz.io.reader import read_points

__version__ = "0.2.0"
__all__ = [
    "Cloud",
    "Decision",
    "Deepest",
    "Depth",
    "InputError",
    "LStatistic",
    "Median",
    "Outliers",
    "Ranking",
    "Round",
    "Run",
    "Schedule",
    "Shallowest",
    "State",
    "Task",
    "Threshold",
    "depth",
    "find_outliers",
    "median_cost_bound",
    "read_points",
    "rounds",
    "simplicial_counts",
    "solve",
]
_LOADED_ON_USE = {"Cloud": "depthviz.io.cloud", "read_points": "depthviz.io.reader"}  # they need pyarrow


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'depthviz' has no attribute {name!r}")
    return getattr(importlib.import_module(_LOADED_ON_USE[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _notebook_html(run: Run) -> str:
    from depthviz.player.export import notebook_html

    return notebook_html(run)


# Joined here, because the engine knows nothing of the player.
Run._repr_html_ = _notebook_html  # type: ignore[attr-defined]
