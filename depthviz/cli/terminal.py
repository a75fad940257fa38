"""Results, notes and progress, for the commands."""

import errno
import io
import json
import os
import shutil
import sys
import time
from collections.abc import Iterable
from typing import Any

from depthviz.report.countdown import Countdown
from depthviz.report.notes import for_shell
from depthviz.support.files import cannot_write

_PATIENCE = 2  # seconds
_REFRESH = 0.25


def printable(text: str) -> str:
    """The text without control characters, so that a label cannot steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def note(text: str) -> None:
    print(f"{_clear()}{printable(for_shell(text))}", file=sys.stderr)


def _clear() -> str:
    """Text that wipes the progress line.

    It does so with spaces, since the classic console of Windows prints an escape code as it stands.
    """
    return f"\r{' ' * _width()}\r" if sys.stderr.isatty() else ""


def _width() -> int:
    return shutil.get_terminal_size().columns - 1


def show(result: Any) -> None:
    print(_clear(), end="", file=sys.stderr, flush=True)
    try:
        _write_all(result if isinstance(result, str) else json.dumps(result) + "\n")
    except OSError as error:
        _abandon_output()
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise cannot_write("the output", error) from None


def _write_all(text: str) -> None:
    """Unbuffered, a stream may take a part of the bytes, and its text layer would drop the rest in silence."""
    raw = getattr(sys.stdout, "buffer", None)
    if isinstance(raw, io.RawIOBase):
        rest = memoryview(text.replace("\n", os.linesep).encode(errors="replace"))
        while rest:
            rest = rest[raw.write(rest) or 0 :]
    else:
        sys.stdout.write(text)
        sys.stdout.flush()


def _abandon_output() -> None:
    """Discard all further output. Otherwise Python would fail again when it flushes the stream at its exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class ProgressLine:
    """One line that updates, on a terminal only, and only once the work has proved slow."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE
        self._countdown = Countdown()

    def __call__(self, stage: str, done: float) -> None:
        text = self._countdown.describe(stage, done)
        if time.monotonic() >= self._due and sys.stderr.isatty():
            self._due = time.monotonic() + _REFRESH
            print(f"{_clear()}{text[: _width()]}", end="", file=sys.stderr, flush=True)


def show_lines(lines: Iterable[str]) -> None:
    show("".join(f"{printable(line)}\n" for line in lines))
