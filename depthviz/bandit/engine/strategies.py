"""The ways to spend samples on a built-in depth."""

from typing import NamedTuple

from depthviz.bandit.engine.champion import Champion
from depthviz.bandit.engine.estimators import SampleMeans


class Strategy(NamedTuple):
    title: str
    about: str
    estimator: type[SampleMeans]
    needs_winners: bool  # it serves only tasks that want the best so many points


STRATEGIES = {
    "elimination": Strategy(
        "Elimination", "The paper's idea: a point leaves once its interval lies below another's.", SampleMeans, False
    ),
    "champion": Strategy(
        "Champion",
        "Ours: the leader is computed exactly. A point leaves if it falls below that line, or loses its duel with it. "
        "Of several tied points it promises one, not all.",
        Champion,
        True,
    ),
}
