"""Exact and adaptive data depth. The names below are the public interface; see docs/library.md."""

import importlib
from typing import TYPE_CHECKING, Any

from depthviz.support import run_hooks as _run_hooks

if TYPE_CHECKING:
    from depthviz.api import depth, rounds, simplicial_counts, solve
    from depthviz.bandit.engine.protocols import Decision, Depth, Schedule, State, Task
    from depthviz.bandit.engine.records import Round, Run
    from depthviz.bandit.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
    from depthviz.bandit.theory.bounds import median_cost_bound
    from depthviz.cleaning.public import clean
    from depthviz.cloud import Cloud
    from depthviz.datasets.bundled import example
    from depthviz.experiments.variants import compare
    from depthviz.io.reader import read_points
    from depthviz.outliers.finding import find_outliers
    from depthviz.outliers.result import Outliers
    from depthviz.summaries.public import bag, centres, depth_region, mcd, tukey_median, two_sample_test
    from depthviz.support.checks import InputError

__version__ = "0.6.0"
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
    "bag",
    "centres",
    "clean",
    "compare",
    "depth",
    "depth_region",
    "example",
    "find_outliers",
    "mcd",
    "median_cost_bound",
    "read_points",
    "rounds",
    "simplicial_counts",
    "solve",
    "tukey_median",
    "two_sample_test",
]
# Each is imported when it is first used, so that a command or a page pays only for what it needs.
_NAMES_BY_MODULE = {
    "api": ("depth", "rounds", "simplicial_counts", "solve"),
    "datasets.bundled": ("example",),
    "summaries.public": ("bag", "centres", "depth_region", "mcd", "tukey_median", "two_sample_test"),
    "bandit.engine.protocols": ("Decision", "Depth", "Schedule", "State", "Task"),
    "bandit.engine.records": ("Round", "Run"),
    "bandit.engine.tasks": ("Deepest", "LStatistic", "Median", "Ranking", "Shallowest", "Threshold"),
    "cleaning.public": ("clean",),
    "cloud": ("Cloud",),
    "experiments.variants": ("compare",),
    "io.reader": ("read_points",),
    "outliers.finding": ("find_outliers",),
    "outliers.result": ("Outliers",),
    "support.checks": ("InputError",),
    "bandit.theory.bounds": ("median_cost_bound",),
}


def _html_of_run(run: "Run") -> str:
    from depthviz.app.player.export import notebook_html

    return notebook_html(run)


def _save_run(run: "Run", path: Any) -> None:
    from depthviz.io.saved_runs import write_run

    write_run(run, path)


_run_hooks.html_of_run = _html_of_run
_run_hooks.save_run = _save_run


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f"depthviz.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'depthviz' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
