"""One question asked again under many seeds, for each schedule."""

from collections.abc import Sequence
from typing import NamedTuple

from depthviz.api import solve
from depthviz.bandit.engine.records import Setup
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.bandit.theory.verdict import judge
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Progress


class Repeat(NamedTuple):
    schedule: str
    seed: int
    wrong: bool
    missed: bool  # some interval missed its depth
    cost: float


def repeat(
    setup: Setup, depths: Floats, seeds: int, progress: Progress, *, schedules: tuple[str, ...] = tuple(SCHEDULES)
) -> list[Repeat]:
    repeats: list[Repeat] = []

    def report(stage: str, done: float) -> None:
        progress("Repeating over seeds", len(repeats) / seeds / len(schedules))

    for seed in range(seeds):
        for schedule in schedules:
            given = (setup.points, setup.task, setup.kind, setup.delta, seed, schedule)
            run = solve(
                *given, exact_method=setup.exact_method, switch=setup.switch, strategy=setup.strategy, progress=report
            )
            verdict = judge(run, depths)
            repeats.append(Repeat(schedule, seed, not verdict.right, verdict.misses > 0, run.cost))
    return repeats


def error_counts(repeats: Sequence[Repeat]) -> dict[str, tuple[int, int]]:
    """Each schedule's numbers of wrong answers and of runs."""
    names = dict.fromkeys(one.schedule for one in repeats)
    runs = {name: [one.wrong for one in repeats if one.schedule == name] for name in names}
    return {name: (sum(wrong), len(wrong)) for name, wrong in runs.items()}
