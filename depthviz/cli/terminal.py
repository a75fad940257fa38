"""Notes, progress and files, for the commands."""

import json
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from depthviz.report.durations import Countdown
from depthviz.support.checks import InputError


def printable(text: str) -> str:
    """A label must not be able to steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def note(text: str) -> None:
    print(f"{_clear()}{printable(text)}", file=sys.stderr)


def _clear() -> str:
    return "\r\033[K" if sys.stderr.isatty() else ""


def show(result: Any) -> None:
    print(_clear(), end="", file=sys.stderr, flush=True)
    sys.stdout.write(result if isinstance(result, str) else json.dumps(result) + "\n")


class ProgressLine:
    """Silent for quick work. A terminal gets one line that updates; a log gets a line now and then."""

    def __init__(self) -> None:
        self._due, self._countdown = time.monotonic() + 2, Countdown()

    def __call__(self, stage: str, done: float) -> None:
        text = self._countdown.describe(stage, done)
        if time.monotonic() >= self._due:
            live = sys.stderr.isatty()
            self._due = time.monotonic() + (0.25 if live else 15)
            print(f"{_clear()}{text}", end="" if live else "\n", file=sys.stderr, flush=True)


def check_target(path: str | None, source: str) -> None:
    """Before the work, so that none is wasted and no input is lost."""
    if path is None:
        return
    if Path(path).resolve() == Path(source).resolve():
        raise InputError(f"Writing to '{path}' would overwrite the input: choose another name.")
    if Path(path).is_dir() or not Path(path).resolve().parent.is_dir():
        raise InputError(f"Cannot write '{path}': it is a folder, or its folder does not exist.")


def write(path: str | Path, data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {(error.strerror or 'it is not writable').lower()}.") from None
    note(f"Wrote {path}.")


def show_lines(lines: Iterable[str]) -> None:
    show("".join(f"{printable(line)}\n" for line in lines))
