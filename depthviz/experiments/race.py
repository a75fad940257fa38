"""Uniform sampling, the paper's algorithm and the champion on one question, by cost and points left."""

from typing import NamedTuple

import numpy as np

from depthviz.api import solve
from depthviz.engine.records import Run, Setup
from depthviz.support.arrays import Ints
from depthviz.support.parallel import Progress


class Lane(NamedTuple):
    name: str
    costs: list[float]  # after each round
    alive: list[Ints]  # the points still in play or accepted

    @property
    def left(self) -> list[int]:
        return [len(points) for points in self.alive]

    def alive_at(self, budget: float, n: int) -> Ints:
        """After the last round that the budget pays for in full."""
        paid = int(np.searchsorted(self.costs, budget, side="right"))
        return self.alive[paid - 1] if paid else np.arange(n)


def race(setup: Setup, progress: Progress | None = None) -> list[Lane]:
    """Uniform sampling sees the paper's samples and decides alike, but goes on testing every point."""
    given = (setup.points, setup.task, setup.kind, setup.delta, setup.seed, setup.schedule)
    paper, champion = (
        solve(*given, exact_method=setup.exact_method, switch=setup.switch, strategy=strategy, progress=progress)
        for strategy in ("elimination", "champion")
    )
    spared = np.cumsum(
        np.diff([0, *(step.pulls for step in paper.rounds)]) * [paper.n - len(step.active) for step in paper.rounds],
        dtype=float,
    )
    return [
        Lane("Uniform sampling", (paper.cost_by_round + spared).tolist(), _alive(paper)),
        Lane("The paper's algorithm", list(paper.cost_by_round), _alive(paper)),
        Lane("The champion", list(champion.cost_by_round), _alive(champion)),
    ]


def _alive(run: Run) -> list[Ints]:
    alive, after = np.ones(run.n, bool), []
    for step in run.rounds:
        alive[step.rejected] = False
        after.append(np.flatnonzero(alive))
    return after
