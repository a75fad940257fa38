"""Uniform sampling with an exact finish, elimination and the champion on one question, by cost and points left."""

from typing import NamedTuple

import numpy as np

from depthviz.api import solve
from depthviz.bandit.engine.records import Run, Setup
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.support.arrays import Ints
from depthviz.support.parallel import Progress

UNIFORM = "Uniform, then exact (in hindsight)"


class Lane(NamedTuple):
    name: str
    costs: list[float]  # after each round
    alive: list[Ints]  # the points still in play or accepted

    @property
    def left(self) -> list[int]:
        return [len(points) for points in self.alive]

    def alive_at(self, budget: float, n: int) -> Ints:
        """The points in play after the last round that the budget pays for in full."""
        paid = int(np.searchsorted(self.costs, budget, side="right"))
        return self.alive[paid - 1] if paid else np.arange(n)


class Race(NamedTuple):
    uniform: Lane
    elimination: Lane
    champion: Lane
    every_depth_cost: float  # by the exact method that all lanes use
    schedule: str  # whose steps they take

    @property
    def lanes(self) -> list[Lane]:
        return [self.uniform, self.elimination, self.champion]


def race(setup: Setup, progress: Progress | None = None) -> Race:
    """Set three strategies against each other on one run's question, whichever of them `setup` names."""
    # Past 3D all lanes take the sweep, which is the default there, whichever exact method the run had.
    method = "sweep" if setup.points.shape[1] > 3 else setup.exact_method

    schedule = setup.schedule if setup.schedule in SCHEDULES else "tight"  # a saved run holds no user's schedule

    def run(strategy: str) -> Run:
        given = (setup.points, setup.task, setup.kind, setup.delta, setup.seed, schedule)
        return solve(*given, exact_method=method, switch=setup.switch, strategy=strategy, progress=progress)

    elimination = run("elimination")
    champion = run("champion")
    return Race(
        uniform=_uniform(elimination),
        elimination=Lane("Elimination", elimination.cost_by_round, _alive(elimination)),
        champion=Lane("The champion", champion.cost_by_round, _alive(champion)),
        every_depth_cost=elimination.every_depth_cost,
        schedule=schedule,
    )


def _uniform(run: Run) -> Lane:
    """The lane of uniform sampling. It sees the run's samples and decides alike, but goes on testing every point.

    It stops, and computes those still in play, after whichever round makes that cheapest.
    """
    sampling = [step for step in run.rounds if not step.exact]
    spent = [0.0, *(float(run.n * step.pulls) for step in sampling)]
    in_play = np.array([run.n, *(step.left for step in sampling)])
    computed = np.where(in_play > 0, run.n, 0) if run.setup.exact_is_shared else in_play
    totals = spent + computed * run.exact_cost
    stop = int(totals.argmin())
    alive = _alive(run)
    if not in_play[stop]:
        return Lane(UNIFORM, spent[1 : stop + 1], alive[:stop])
    return Lane(UNIFORM, [*spent[1 : stop + 1], float(totals[stop])], [*alive[:stop], alive[-1]])


def _alive(run: Run) -> list[Ints]:
    is_alive = np.ones(run.n, bool)
    after = []
    for step in run.rounds:
        is_alive[step.rejected] = False
        after.append(np.flatnonzero(is_alive))
    return after
