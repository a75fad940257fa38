"""Pages are made in the order in which they were asked for.

Python runs one thread at a time. If sixty pages shared it evenly, every visitor would wait as long as the last one.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

AT_ONCE = 2  # pages, so that one can use Python while the other waits for compiled code
LONGEST = 0.1  # seconds, which is time for an ordinary page. After that a slow page goes on beside the next ones.


class _Turn(NamedTuple):
    began: threading.Event
    ended: threading.Event


class Turns:
    def __init__(self, *, longest: float = LONGEST) -> None:
        self._longest = longest
        self._lock = threading.Lock()
        self._latest: deque[_Turn] = deque()

    @contextmanager
    def take(self) -> Iterator[None]:
        turn = _Turn(threading.Event(), threading.Event())
        with self._lock:
            self._latest.append(turn)
            ahead = self._latest.popleft() if len(self._latest) > AT_ONCE else None
        if ahead:
            ahead.began.wait()
            ahead.ended.wait(self._longest)
        turn.began.set()
        try:
            yield
        finally:
            turn.ended.set()
