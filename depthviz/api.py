"""The public calls: each checks its input, joins a depth to the engine, and hands the work down."""

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from depthviz.depths import DEPTHS, Simplicial
from depthviz.engine.estimators import Requests, SampleMeans, one_each
from depthviz.engine.loop import play
from depthviz.engine.protocols import Depth, Schedule, Task
from depthviz.engine.records import Round, Run, Setup
from depthviz.engine.schedules import SCHEDULES
from depthviz.engine.tasks import Median
from depthviz.support import checks
from depthviz.support.arrays import Array, Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Work

_MEDIAN = Median()


def depth(
    points: ArrayLike,
    kind: str | Depth = "simplicial",
    at: ArrayLike | None = None,
    *,
    exact_method: str = "sweep",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The exact depth of each row of `at` (by default, of each point) within `points`.

    Simplicial depth (Liu, 1990) is the share of closed simplices on d + 1 points that hold the query.

    >>> depth([[0, 0], [4, 0], [0, 4], [1, 1]]).tolist()
    [0.75, 0.75, 0.75, 1.0]
    """
    sample, queries = _sample_and_queries(points, at)
    if not isinstance(kind, str):
        asked = sample if queries is None else queries
        return one_each(_own(kind, Depth, "kind").exact(sample, asked), len(asked), "The depth's exact")
    bound = checks.choice(DEPTHS, kind, "depth")(sample, queries, exact_method)
    bound.check_budget()
    work = Work(executor, progress)
    if queries is None:
        return bound.exact(np.arange(len(sample)), work)
    return bound.from_totals(bound.totals(bound.frame.queries, work))


def simplicial_counts(
    points: ArrayLike,
    at: ArrayLike | None = None,
    *,
    exact_method: str = "sweep",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Array:
    """How many closed simplices hold each query: int64, or Python integers once C(n, d + 1) passes that.

    >>> simplicial_counts([[0.1, 0.1], [0.2, 0.3], [0.3, 0.5]], at=[[0.15, 0.2], [0.15, 0.21]]).tolist()
    [1, 0]
    """
    bound = Simplicial(*_sample_and_queries(points, at), exact_method)
    bound.check_budget()
    counts = bound.totals(bound.frame.queries, Work(executor, progress))
    return counts.astype(np.int64 if bound.subsets < 1 << 63 else object)


def solve(
    points: ArrayLike,
    task: Task = _MEDIAN,
    kind: str | Depth = "simplicial",
    delta: float = 0.01,
    seed: int = 0,
    schedule: str | Schedule = "tight",
    *,
    exact_method: str = "sweep",
    switch: float = 1.0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Run:
    """Answer a question about the points' depths, rightly with probability at least 1 - delta.

    This is the adaptive algorithm of Baharav and Lai (arXiv 2211.03985). It turns to `exact_method` once a
    point's samples would cost more than `switch` times that.

    >>> solve([[0, 0], [4, 0], [0, 4], [1, 1]], Median()).selected.tolist()
    [3]
    """
    setup, steps = start(points, task, kind, delta, seed, schedule, exact_method, switch, Work(executor, progress))
    return Run(setup, list(steps))


def rounds(
    points: ArrayLike,
    task: Task = _MEDIAN,
    kind: str | Depth = "simplicial",
    delta: float = 0.01,
    seed: int = 0,
    schedule: str | Schedule = "tight",
    *,
    exact_method: str = "sweep",
    switch: float = 1.0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Iterator[Round]:
    """The rounds of `solve`, each computed only when it is asked for. Bad input raises at once."""
    return start(points, task, kind, delta, seed, schedule, exact_method, switch, Work(executor, progress))[1]


def start(
    points: ArrayLike,
    task: Task,
    kind: str | Depth,
    delta: float,
    seed: int,
    schedule: str | Schedule,
    exact_method: str,
    switch: float,
    work: Work,
) -> tuple[Setup, Iterator[Round]]:
    sample, _ = _sample_and_queries(points, None)
    delta, seed = checks.probability(delta), checks.whole(seed, "The seed", 0)
    if not 0 < checks.number(switch, "The switch factor c") <= 1:
        raise InputError(f"The switch factor c must be above 0 and at most 1, not {switch}.")
    if check := getattr(_own(task, Task, "task"), "check", None):
        check(len(sample))
    plan = checks.choice(SCHEDULES, schedule, "schedule") if isinstance(schedule, str) else schedule
    _own(plan, Schedule, "schedule")
    if not isinstance(kind, str):
        requests = Requests(_own(kind, Depth, "kind"), sample, delta, seed, switch, work)
        setup = Setup(sample, task, "custom", delta, seed, "requests", "custom", switch, requests.exact_cost, False)
        return setup, play(len(sample), requests, task)
    bound = checks.choice(DEPTHS, kind, "depth")(sample, None, exact_method)
    if not (getattr(task, "epsilon", 0) and bound.sampled):
        bound.check_budget()
    name = schedule if isinstance(schedule, str) else "custom"
    setup = Setup(sample, task, kind, delta, seed, name, bound.method, switch, bound.exact_cost, bound.shared)
    return setup, play(len(sample), SampleMeans(bound, plan, delta, seed, switch, work), task)


def _own(part: Any, protocol: type, name: str) -> Any:
    if isinstance(part, type) or not isinstance(part, protocol):
        methods = ", ".join(method for method in vars(protocol) if not method.startswith("_"))
        raise InputError(f"{name} must be a built-in one or an instance with the methods {methods}; got {part!r}.")
    return part


def _sample_and_queries(points: Any, at: Any) -> tuple[Floats, Floats | None]:
    sample = checks.as_points(points)
    checks.enough_points(sample, 1)
    sample.flags.writeable = False
    if at is None:
        return sample, None
    if hasattr(at, "columns") and set(getattr(points, "columns", ())) == set(at.columns):
        at = at[list(points.columns)] if points.columns.is_unique else at
    queries = checks.as_points([at] if np.isscalar(at) else at, "queries")
    d = sample.shape[1]
    if np.ndim(at) == 1 and len(queries) in (0, d):
        queries = queries.reshape(-1, d)
    if queries.shape[1] != d:
        raise InputError(f"The queries have {queries.shape[1]} coordinates each, but the points have {d}.")
    return sample, queries
