"""What keeps a run outside the proof of a bound. report/theory_words.py puts each into words."""

from enum import Enum, auto

from depthviz.bandit.engine.records import Run
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.depths import DEPTHS

_SCHEDULE_BOUND_TASKS = ("median", "deepest", "shallowest", "ranking", "threshold")


class Obstacle(Enum):
    CUSTOM_DEPTH = auto()
    NOT_SAMPLED = auto()
    SHARED_SAMPLES = auto()
    CHAMPION = auto()
    SCHEDULE = auto()
    EARLY_SWITCH = auto()
    QUESTION = auto()


def schedule_bound_obstacle(run: Run) -> Obstacle | None:
    """Why the bound of schedule_bound.py does not cover the run; None if it does."""
    setup = run.setup
    if setup.kind not in DEPTHS:
        return Obstacle.CUSTOM_DEPTH
    if not DEPTHS[setup.kind].sampled:
        return Obstacle.NOT_SAMPLED
    if setup.strategy != "elimination":
        return Obstacle.CHAMPION
    if setup.schedule not in SCHEDULES or not setup.is_guaranteed:
        return Obstacle.SCHEDULE
    if run.task.name not in _SCHEDULE_BOUND_TASKS:
        return Obstacle.QUESTION
    return None


def theorem_obstacle(run: Run) -> Obstacle | None:
    """Why none of the paper's theorems covers the run's question and depth; None if one does."""
    depth = DEPTHS[run.setup.kind]
    if not depth.sampled:
        return Obstacle.NOT_SAMPLED
    if depth.shared:
        return Obstacle.SHARED_SAMPLES
    if run.setup.strategy != "elimination":
        return Obstacle.CHAMPION
    if run.setup.switch < 1:
        return Obstacle.EARLY_SWITCH
    if run.task.theorem is None:
        return Obstacle.QUESTION
    return None
