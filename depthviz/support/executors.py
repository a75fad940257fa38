"""How a job and its large, shared argument reach a thread, a process or a Dask worker."""

import math
import os
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any

from depthviz.support.dask_internals import client_of

Job = Callable[[Any, Any], Any]

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
HEARTBEAT = 0.2  # seconds between signs of life while a job runs
WORKER_GRACE = 10  # seconds in which Dask may replace its last worker
_SCHEDULER_STOPPED = "The Dask scheduler has stopped, so the work could not be finished."
_REMOTE_WINDOW = 512  # jobs in flight on an executor whose size is unknown
_MOST_HELD = 4  # shared objects that a worker keeps


@cache
def _shared_pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(CORES, thread_name_prefix="depthviz")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_shared_pool.cache_clear)  # a fork copies the pool, but not its threads


class Threads:
    is_local = True

    def __init__(self, executor: Executor | None, window: int) -> None:
        self._executor = executor
        self.window = window

    @property
    def executor(self) -> Executor:
        return self._executor or _shared_pool()

    def submit(self, job: Job, shared: Any, item: Any) -> Future[Any]:
        return self.executor.submit(job, shared, item)

    def result(self, future: Future[Any], job: Job, shared: Any, item: Any) -> Any:
        return future.result()

    def check(self) -> None:
        """Raise if the executor can no longer finish."""


class _NotHere:
    """A worker's answer when it does not hold the shared object yet."""


_held: dict[str, Any] = {}


def _hold(key: str, shared: Any) -> None:
    _held[key] = shared
    for old in list(_held)[:-_MOST_HELD]:
        _held.pop(old, None)


def _holds(key: str) -> bool:
    return key in _held


def _on_worker(job: Job, key: str, shared: Any, item: Any) -> Any:
    if shared is not None:
        _hold(key, shared)
    held = _held.get(key, shared)
    return _NotHere() if held is None else job(held, item)


class _Processes(Threads):
    """Any other executor. It cannot address a worker, so the data follows only when one asks for it."""

    is_local = False
    _shared: Any = None

    def _is_new(self, shared: Any) -> bool:
        if shared is self._shared:
            return False
        self._shared = shared
        self._key = uuid.uuid4().hex
        return True

    def submit(self, job: Job, shared: Any, item: Any) -> Future[Any]:
        sent = shared if self._is_new(shared) else None
        return self.executor.submit(_on_worker, job, self._key, sent, item)

    def result(self, future: Future[Any], job: Job, shared: Any, item: Any) -> Any:
        result = future.result()
        if isinstance(result, _NotHere):
            return self.executor.submit(_on_worker, job, self._key, shared, item).result()
        return result


class _Dask(_Processes):
    """Sends the data to every worker ahead of the jobs. Not by `scatter`: Dask deletes its copies between rounds."""

    _looked_at = -math.inf
    _had_workers_at = math.inf  # a cluster that scales itself starts with none, and is waited for

    def submit(self, job: Job, shared: Any, item: Any) -> Future[Any]:
        self.check()
        if self._is_new(shared):
            self._send()
        return self.executor.submit(_on_worker, job, self._key, None, item)

    def _send(self) -> None:
        client = client_of(self.executor)
        answers = client.run(_holds, self._key, on_error="ignore")
        if lacking := [worker for worker, holds in answers.items() if not holds]:
            client.run(_hold, self._key, self._shared, workers=lacking, on_error="ignore")

    def result(self, future: Future[Any], job: Job, shared: Any, item: Any) -> Any:
        if future.cancelled() or future.exception() or isinstance(future.result(), _NotHere):
            self.check()
            self._send()  # a worker may have joined since
            future = self.executor.submit(_on_worker, job, self._key, None, item)
            while not wait([future], HEARTBEAT).done:
                self.check()
            self.check()
        return super().result(future, job, shared, item)

    def check(self) -> None:
        client = client_of(self.executor)
        if client.status != "running":
            raise ConnectionError(_SCHEDULER_STOPPED)
        now = time.monotonic()
        if now - self._looked_at < HEARTBEAT:
            return
        self._looked_at = now
        try:
            has_workers = bool(client.nthreads())
        except OSError as error:  # the scheduler can stop before the client's status says so
            raise ConnectionError(_SCHEDULER_STOPPED) from error
        if has_workers:
            self._had_workers_at = now
        elif now - self._had_workers_at > WORKER_GRACE:
            raise ConnectionError("The Dask cluster has lost its last worker, so the work could not be finished.")


def runner_for(executor: Executor | None) -> Threads:
    if executor is None:
        return Threads(None, CORES + 1)  # a short window makes concurrent calls take turns in the pool
    if isinstance(executor, ThreadPoolExecutor):
        return Threads(executor, _REMOTE_WINDOW)
    if client_of(executor) is not None:
        return _Dask(executor, _REMOTE_WINDOW)
    return _Processes(executor, 4 * CORES)
