"""Pages are made and sent one at a time, in the order in which they were asked for.

Python runs one thread at a time. If sixty pages shared it evenly, every visitor would wait as long as the last one.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

LONGEST = 0.1  # seconds, which is time for an ordinary page. After that a slow page goes on beside the next ones.
_GLANCE = 0.002  # seconds between two looks at whether a page has been sent


class _Turn(NamedTuple):
    began: threading.Event
    ended: threading.Event
    is_sent: Callable[[], bool]


class Turns:
    def __init__(self, *, longest: float = LONGEST) -> None:
        self._longest = longest
        self._lock = threading.Lock()
        self._latest: _Turn | None = None

    @contextmanager
    def take(self, is_sent: Callable[[], bool]) -> Iterator[None]:
        """`is_sent` tells whether all that this page has made is on its way to the browser."""
        turn = _Turn(threading.Event(), threading.Event(), is_sent)
        with self._lock:
            ahead = self._latest
            self._latest = turn
        if ahead:
            self._wait_for(ahead)
        turn.began.set()
        try:
            yield
        finally:
            turn.ended.set()

    def _wait_for(self, ahead: _Turn) -> None:
        ahead.began.wait()
        deadline = time.monotonic() + self._longest
        ahead.ended.wait(self._longest)
        # Sending needs Python too. Without this pause, finished pages would lie unsent until the last was made.
        while time.monotonic() < deadline and not ahead.is_sent():
            time.sleep(_GLANCE)
