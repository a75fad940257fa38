"""How long work takes, in words."""

import dataclasses
import time
from typing import Any

from depthviz.depths import DEPTHS
from depthviz.support.executors import CORES
from depthviz.theory.forecast import run_seconds

VERY_LONG = 120  # seconds


def spoken(seconds: float) -> str:
    for size, unit in ((86_400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 1.5 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(2, round(seconds))} seconds"


class Countdown:
    """Says how a stage of work is going, with the time left at its pace so far."""

    def __init__(self) -> None:
        self._stage, self._began = "", 0.0

    def describe(self, stage: str, done: float) -> str:
        if stage != self._stage:
            self._stage, self._began = stage, time.monotonic()
        spent = time.monotonic() - self._began
        left = f", about {spoken(spent * (1 - done) / done)} left" if 0 < done < 1 and spent > 0.5 else ""
        return f"{stage}: {done:.0%}{left}"


def slow_warning(kind: str, n: int, d: int, task: Any, *, method: str) -> tuple[str, float | None] | None:
    """For a run that would take very long: a sentence, and an ε that would make it quick, if there is one."""
    seconds = run_seconds(kind, n, d, task, method=method) / CORES
    if seconds < VERY_LONG or (not task.epsilon and DEPTHS[kind].refusal(n, d, method)):
        return None
    text = f"This run may take about {spoken(seconds)}."
    for epsilon in (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1):
        quicker = run_seconds(kind, n, d, dataclasses.replace(task, epsilon=epsilon), method=method) / CORES
        if quicker < VERY_LONG / 4:
            return f"{text} With ε = {epsilon} it would take about {spoken(quicker)}.", epsilon
    return text, None
