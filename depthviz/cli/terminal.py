"""Results, notes and progress, for the commands."""

import json
import sys
import time
from collections.abc import Iterable
from typing import Any

from depthviz.report.countdown import Countdown
from depthviz.report.notes import for_shell

_PATIENCE = 2  # seconds
_REFRESH = 0.25


def printable(text: str) -> str:
    """A label must not be able to steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def note(text: str) -> None:
    print(f"{_clear()}{printable(for_shell(text))}", file=sys.stderr)


def _clear() -> str:
    return "\r\033[K" if sys.stderr.isatty() else ""


def show(result: Any) -> None:
    print(_clear(), end="", file=sys.stderr, flush=True)
    sys.stdout.write(result if isinstance(result, str) else json.dumps(result) + "\n")


class ProgressLine:
    """One line that updates, on a terminal only, and only once the work has proved slow."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE
        self._countdown = Countdown()

    def __call__(self, stage: str, done: float) -> None:
        text = self._countdown.describe(stage, done)
        if time.monotonic() >= self._due and sys.stderr.isatty():
            self._due = time.monotonic() + _REFRESH
            print(f"{_clear()}{text}", end="", file=sys.stderr, flush=True)


def show_lines(lines: Iterable[str]) -> None:
    show("".join(f"{printable(line)}\n" for line in lines))
