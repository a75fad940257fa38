"""Pages are made in the order in which they were asked for.

Python runs one thread at a time. If sixty pages shared it evenly, every visitor would wait as long as the last one.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

LONGEST = 0.15  # seconds: time for an ordinary page and its run. After that a slow page goes on beside the next one.


class Turns:
    def __init__(self, *, longest: float = LONGEST) -> None:
        self._longest = longest
        self._lock = threading.Lock()
        self._last_began = threading.Event()
        self._last_ended = threading.Event()
        self._last_began.set()
        self._last_ended.set()

    @contextmanager
    def take(self) -> Iterator[None]:
        began = threading.Event()
        ended = threading.Event()
        with self._lock:
            previous_began, self._last_began = self._last_began, began
            previous_ended, self._last_ended = self._last_ended, ended
        previous_began.wait()
        previous_ended.wait(self._longest)
        began.set()
        try:
            yield
        finally:
            ended.set()
