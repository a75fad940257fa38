"""Exact and adaptive data depth. The names below are the public interface; see docs/library.md."""

from depthviz.api import Run, depth, rounds, simplicial_counts, solve
from depthviz.data.reader import read_points
from depthviz.engine.protocols import Decision, Depth, Schedule, State, Task
from depthviz.engine.records import Round
from depthviz.engine.tasks import Deepest, LStatistic, Median, Ranking, Shallowest, Threshold
from depthviz.outliers.outlyingness import find_outliers
from depthviz.theory.bounds import median_cost_bound

__all__ = [
    "Decision",
    "Deepest",
    "Depth",
    "LStatistic",
    "Median",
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
