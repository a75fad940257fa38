"""Run many small jobs on threads or on a caller's executor, in order, with progress.

Jobs are cut the same way wherever they run and are combined in order, so results never depend on the
executor. A progress callback that raises cancels the work; so does Ctrl-C.
"""

import os
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any, TypeVar

from depthviz.support.checks import InputError

S = TypeVar("S")
J = TypeVar("J")
R = TypeVar("R")
Progress = Callable[[str, float], None]  # what is being done, and the share of it that is finished

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_REMOTE_WINDOW = 512  # jobs in flight on an executor whose size is unknown
_BEAT = 0.2  # seconds between progress calls while a job runs


@cache
def _shared_pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(CORES, thread_name_prefix="depthviz")


class Work:
    """Where one call's jobs run, and who hears of them."""

    def __init__(self, executor: Executor | None = None, progress: Progress | None = None) -> None:
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError("executor must be a concurrent.futures.Executor.")
        self.report = progress or (lambda stage, done: None)
        self._runner = _runner(executor)

    def map(self, job: Callable[[S, J], R], shared: S, items: Sequence[J], stage: str) -> Iterator[R]:
        """Yield job(shared, item) for each item. `shared` is the large part, sent to each worker once."""
        self.report(stage, 0.0)
        if len(items) == 1 and type(self._runner) is _Threads:
            # Too small to queue behind another visitor's work.
            yield job(shared, items[0])
            return
        flying: deque[Future[R]] = deque()
        try:
            for done, item in enumerate(items):
                for ahead in items[done + len(flying) : done + self._runner.window]:
                    flying.append(self._runner.submit(job, shared, ahead))
                while not wait([flying[0]], _BEAT).done:
                    self._runner.check()
                    self.report(stage, done / len(items))
                yield self._runner.result(flying.popleft(), job, shared, item)
                self.report(stage, (done + 1) / len(items))
        finally:
            for future in flying:
                future.cancel()


class _Threads:
    def __init__(self, executor: Any, window: int) -> None:
        self.executor, self.window = executor, window

    def submit(self, job: Callable[[S, J], R], shared: S, item: J) -> Future[Any]:
        return self.executor.submit(job, shared, item)

    def result(self, future: Future[R], job: Callable[[S, J], R], shared: S, item: J) -> R:
        return future.result()

    def check(self) -> None:
        """Raise if the executor can no longer finish."""


class _NotHere:
    """A worker's answer when it does not hold the shared object yet."""


_held: dict[str, Any] = {}


def _on_worker(job: Callable[[S, J], R], key: str, shared: S | None, item: J) -> R | _NotHere:
    if shared is not None:
        _held[key] = shared
        for old in list(_held)[:-4]:
            _held.pop(old, None)
    held = _held.get(key, shared)
    return _NotHere() if held is None else job(held, item)


class _Processes(_Threads):
    """Any other executor. It cannot address a worker, so the data follows only when one asks for it."""

    _shared: Any = None

    def submit(self, job: Callable[[S, J], R], shared: S, item: J) -> Future[Any]:
        fresh = shared is not self._shared
        if fresh:
            self._shared, self._key = shared, uuid.uuid4().hex
        return self.executor.submit(_on_worker, job, self._key, shared if fresh else None, item)

    def result(self, future: Future[R], job: Callable[[S, J], R], shared: S, item: J) -> R:
        result = future.result()
        if isinstance(result, _NotHere):
            return self.executor.submit(_on_worker, job, self._key, shared, item).result()
        return result


class _Dask(_Threads):
    """The executor of a Dask client, which can send the data to every worker ahead of the jobs."""

    _shared: Any = None

    def submit(self, job: Callable[[S, J], R], shared: S, item: J) -> Future[Any]:
        self.check()
        if shared is not self._shared:
            client = self.executor._client
            self._shared, self._handle = shared, client.scatter([shared], broadcast=True, hash=False)[0]
        return self.executor.submit(job, self._handle, item)

    def result(self, future: Future[R], job: Callable[[S, J], R], shared: S, item: J) -> R:
        if future.cancelled() or future.exception():
            self.check()
            # The last copy of the data may have gone with a worker: send it again and retry once.
            if self._handle.status != "finished":
                self._shared = None
            future = self.submit(job, shared, item)
            while not wait([future], _BEAT).done:
                self.check()
        return future.result()

    def check(self) -> None:
        if self.executor._client.status != "running":
            raise ConnectionError("The Dask scheduler has stopped, so the work could not be finished.")


def _runner(executor: Executor | None) -> _Threads:
    if executor is None:
        # A short window makes concurrent calls take turns in the pool.
        return _Threads(_shared_pool(), CORES + 1)
    if isinstance(executor, ThreadPoolExecutor):
        return _Threads(executor, _REMOTE_WINDOW)
    if type(executor).__module__.startswith("distributed."):
        return _Dask(executor, _REMOTE_WINDOW)
    return _Processes(executor, 4 * CORES)


def spans(count: int, size: float) -> list[range]:
    """Cut range(count) into near-equal parts of at most `size`."""
    parts = -(-count // max(1, int(size)))
    return [range(count * i // parts, count * (i + 1) // parts) for i in range(parts)]
