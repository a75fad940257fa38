"""Run many small jobs on threads or on a caller's executor, in order, with progress.

Jobs are cut the same way wherever they run and are combined in order, so results never depend on the
executor. A progress callback that raises cancels the work; so does Ctrl-C.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, wait
from typing import TypeVar

from depthviz.support.checks import InputError
from depthviz.support.executors import HEARTBEAT, runner_for

S = TypeVar("S")
J = TypeVar("J")
R = TypeVar("R")
Progress = Callable[[str, float], None]  # what is being done, and the share of it that is finished


class Workers:
    """The executor that runs one call's jobs, and the callback that is told of their progress."""

    def __init__(self, executor: Executor | None = None, progress: Progress | None = None) -> None:
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError("executor must be a concurrent.futures.Executor.")
        self.report = progress or (lambda stage, done: None)
        self._runner = runner_for(executor)

    def map(self, job: Callable[[S, J], R], shared: S, items: Sequence[J], stage: str) -> Iterator[R]:
        """Yield job(shared, item) for each item. `shared` is the large part, sent to each worker once."""
        self.report(stage, 0.0)
        if len(items) == 1 and self._runner.is_local:
            # Too small to queue behind another visitor's work.
            yield job(shared, items[0])
            return
        flying: deque[Future[R]] = deque()
        try:
            for done, item in enumerate(items):
                for ahead in items[done + len(flying) : done + self._runner.window]:
                    flying.append(self._runner.submit(job, shared, ahead))
                while not wait([flying[0]], HEARTBEAT).done:
                    self._runner.check()
                    self.report(stage, done / len(items))
                yield self._runner.result(flying.popleft(), job, shared, item)
                self.report(stage, (done + 1) / len(items))
        finally:
            for future in flying:
                future.cancel()


def spans(count: int, size: float) -> list[range]:
    """Cut range(count) into near-equal parts of at most `size`."""
    parts = -(-count // max(1, int(size)))
    return [range(count * i // parts, count * (i + 1) // parts) for i in range(parts)]
