"""The warning before a very long run."""

import dataclasses
from typing import Any, NamedTuple

from depthviz.depths import DEPTHS
from depthviz.planning.forecast import run_seconds
from depthviz.report.countdown import spoken
from depthviz.support.executors import CORES

VERY_LONG = 120  # seconds


class Slow(NamedTuple):
    """A warning of a very long run, with what would make it quicker."""

    text: str
    epsilon: float | None
    champion: bool


def slow_warning(kind: str, n: int, d: int, task: Any, *, method: str, strategy: str) -> Slow | None:
    def seconds(task: Any, strategy: str) -> float:
        return run_seconds(kind, n, d, task, method=method, strategy=strategy) / CORES

    as_asked = seconds(task, strategy)
    if as_asked < VERY_LONG or (not task.epsilon and DEPTHS[kind].refusal(n, d, method)):
        return None
    text = f"This run may take about {spoken(as_asked)}."
    champion = task.winners is not None and seconds(task, "champion") < as_asked
    if champion:
        text += f" With the champion strategy it would take about {spoken(seconds(task, 'champion'))}."
    for epsilon in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1):
        quicker = seconds(dataclasses.replace(task, epsilon=epsilon), strategy)
        if quicker < VERY_LONG / 4:
            return Slow(f"{text} With ε = {epsilon} it would take about {spoken(quicker)}.", epsilon, champion)
    return Slow(text, None, champion)
