"""Background work that all visitors share: computed once, stopped when unwanted, kept while there is room."""

import math
import sys
import threading
import time
import traceback
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, TypeVar

import numpy as np

from depthviz.app.memory import IDLE
from depthviz.report.countdown import Countdown
from depthviz.support.checks import InputError

T = TypeVar("T")
MOST_JOBS = 400
_IDLE_BYTES = 50e6  # of idle results that are kept; well within the 300 MB of benchmarks/closed_tabs.py
GRACE = 0.7  # seconds that unwanted work goes on, in case its page is only being reloaded


class _Unwanted(Exception):
    pass


class Job(Generic[T]):
    def __init__(self, key: Hashable, cache: "JobCache") -> None:
        self.key = key
        self._cache = cache
        self.result: T | None = None
        self.partial: T | None = None  # what can be shown before the end
        self._showings = 0  # how often that has changed
        self.error: Exception | None = None
        self.ended = threading.Event()
        self.waiting: set[str] = set()  # the visitors who asked for it, and have not been told of a failure
        self.status = "Starting"
        self.done = 0.0
        self.size = 0
        self.began = self.wanted_at = self.seen_at = time.monotonic()
        self._countdown = Countdown()

    @property
    def stamp(self) -> str:
        """Changes whenever there is something new to show."""
        return f"{self.began} {self._showings} {self.ended.is_set()}"

    def show(self, partial: T) -> None:
        self.partial = partial
        self._showings += 1

    def progress(self, stage: str, done: float) -> None:
        self.status = self._countdown.describe(stage, done)
        self.done = done
        if self._cache.abandons(self):
            raise _Unwanted


class JobCache:
    """The jobs of all visitors, by key. `present(visitor)` tells whether a visitor's tab is still open."""

    def __init__(self, present: Callable[[str], bool], *, most_bytes: float) -> None:
        self._present = present
        self._most_bytes = most_bytes
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._wants: dict[str, set[Hashable]] = {}
        self._size = 0  # of all the jobs that it holds
        self._lock = threading.RLock()

    def want(self, visitor: str, key: Hashable, work: Callable[[Job[T]], T]) -> Job[T]:
        with self._lock:
            self._wants.setdefault(visitor, set()).add(key)
            if (old := self._jobs.get(key)) and old.error and visitor not in old.waiting:
                self._forget(old)  # a failure may be one of the moment, such as a lack of memory
            if key not in self._jobs:
                self._jobs[key] = Job(key, self)
                threading.Thread(target=self._run, args=(self._jobs[key], work), daemon=True).start()
            self._jobs.move_to_end(key)
            self._jobs[key].waiting.add(visitor)
            return self._jobs[key]

    def want_only(self, visitor: str, keys: Iterable[Hashable]) -> None:
        with self._lock:
            self._wants = {other: wants for other, wants in self._wants.items() if self._present(other)}
            before = self._wants.get(visitor, set())
            self._wants[visitor] = set(keys)
            for key in (before - self._wants[visitor]) & self._jobs.keys():
                self._jobs[key].wanted_at = -math.inf  # this visitor is not reloading, so no grace is due
            self._make_room()

    @property
    def visitors(self) -> int:
        """How many visitors have their tab open."""
        return sum(map(self._present, list(self._wants)))

    def find(self, key: Hashable) -> Job[Any] | None:
        return self._jobs.get(key)

    def let_go(self) -> int:
        """Drop idle results, the oldest first, and tell their bytes."""
        with self._lock:
            idle = []
            for job in self._jobs.values():
                if self._is_wanted(job.key):
                    job.seen_at = time.monotonic()
                elif job.ended.is_set() and time.monotonic() - job.seen_at > IDLE:
                    idle.append(job)
            before = self._size
            excess = sum(job.size for job in idle) - _IDLE_BYTES
            for job in idle:
                if before - self._size < excess:
                    self._forget(job)
            return before - self._size

    def holds(self, key: Hashable) -> bool:
        """Whether the result is there to be had at no cost."""
        job = self._jobs.get(key)
        return job is not None and job.result is not None

    def abandons(self, job: Job[Any]) -> bool:
        if time.monotonic() - job.wanted_at < GRACE / 4:  # asking every visitor after each small step would add up
            return False
        with self._lock:
            if self._is_wanted(job.key):
                job.wanted_at = time.monotonic()
            elif time.monotonic() - job.wanted_at > GRACE:
                self._forget(job)
            return self._jobs.get(job.key) is not job

    def _is_wanted(self, key: Hashable) -> bool:
        return any(key in wants and self._present(visitor) for visitor, wants in self._wants.items())

    def _forget(self, job: Job[Any]) -> None:
        with self._lock:
            if self._jobs.get(job.key) is job:
                del self._jobs[job.key]
                self._size -= job.size

    def _run(self, job: Job[T], work: Callable[[Job[T]], T]) -> None:
        size = 0
        try:
            job.result = work(job)
            size = weigh(job.result, set())
        except _Unwanted:
            pass
        except MemoryError:
            job.error = InputError("This needs more memory than there is: use fewer points.")
        except Exception as error:  # handed to whoever waits for the job
            job.error = error
            traceback.clear_frames(error.__traceback__)  # or it would keep the work's arrays alive
        job.partial = None
        with self._lock:
            if self._jobs.get(job.key) is job:
                job.size = size
                self._size += size
            job.ended.set()
            self._make_room()

    def _make_room(self) -> None:
        """Drop the results that were used longest ago, but none that is on someone's screen."""
        for job in list(self._jobs.values()):
            if self._size <= self._most_bytes and len(self._jobs) <= MOST_JOBS:
                return
            if job.ended.is_set() and not self._is_wanted(job.key):
                self._forget(job)


def weigh(value: Any, seen: set[int]) -> int:
    """Roughly the bytes that a result keeps alive. A long list is judged by its first items."""
    if id(value) in seen or isinstance(value, type):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray) or hasattr(value, "get_total_buffer_size"):
        return int(value.nbytes)
    parts = getattr(value, "__dict__", value)
    parts = list(parts.values()) if isinstance(parts, dict) else parts
    if not isinstance(parts, list | tuple) or not parts:
        return sys.getsizeof(value)
    return sum(weigh(part, seen) for part in parts[:100]) * len(parts) // len(parts[:100])
