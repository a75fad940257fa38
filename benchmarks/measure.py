"""Timing, peak memory, and one line of the table."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None  # None where there is no target

    def __str__(self) -> str:
        verdict = {None: "", True: "met", False: "**missed**"}[self.met]
        return f"| {self.work} | {self.target} | {self.measured} | {verdict} |"


def seconds(action: Callable[[], object], repeats: int = 5) -> float:
    return in_turns([action], repeats)[0]


def in_turns(actions: list[Callable[[], object]], repeats: int = 5) -> list[float]:
    """The best time of each action. They take turns, so that a slow spell of the machine hits all alike."""
    best = [float("inf")] * len(actions)
    for _ in range(repeats):
        for k, action in enumerate(actions):
            began = time.perf_counter()
            action()
            best[k] = min(best[k], time.perf_counter() - began)
    return best


def in_new_process(setup: str, work: str, *, folder: Path | None = None) -> tuple[float, ...]:
    """Any numbers that `work` prints, its seconds, and the peak resident megabytes of the process (Linux only)."""
    lines = [
        "import time, numpy as np, depthviz as dv",
        setup,
        "began = time.perf_counter()",
        work,
        "print(time.perf_counter() - began, open('/proc/self/status').read().split('VmHWM:')[1].split()[0])",
    ]
    command = [sys.executable, "-c", "\n".join(lines)]
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    *numbers, kilobytes = map(float, output.stdout.split())
    return *numbers, kilobytes * 1024 / 1e6
