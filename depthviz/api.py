"""The public calls: each checks its input, joins a depth to the engine, and hands the work down."""

import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from depthviz.bandit.engine.base_task import BaseTask, as_base_task
from depthviz.bandit.engine.estimators import Requests, SampleMeans, one_each
from depthviz.bandit.engine.loop import play
from depthviz.bandit.engine.protocols import Depth, Schedule, Task
from depthviz.bandit.engine.records import Round, Run, Setup
from depthviz.bandit.engine.schedules import SCHEDULES
from depthviz.bandit.engine.strategies import STRATEGIES
from depthviz.bandit.engine.tasks import Median
from depthviz.cloud import Cloud, plain_cloud
from depthviz.depths import DEPTHS, BoundDepth, Simplicial
from depthviz.support import checks
from depthviz.support.arrays import Array, Floats
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress, Workers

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

    Simplicial depth is the share of closed simplices on d + 1 points that hold the query. docs/method.md defines
    the other kinds. Only "projection" is approximate: it tries 2,000 directions, and so comes out too high.

    Parameters
    ----------
    points : array-like or DataFrame of shape (n, d)
        At least d + 1 rows.
    kind : str or Depth, default "simplicial"
    at : array-like, DataFrame or Series, optional
        The queries. Labelled ones are matched to a DataFrame's columns by label.
    exact_method : {"sweep", "enumeration"}
        How exact depths are computed. Both give the same values.
    executor : concurrent.futures.Executor, optional
        Where the work runs. The default is a thread a core.
    progress : callable, optional
        Called with a stage's name and its finished share. If it raises, the work stops.

    Returns
    -------
    ndarray of float
        One depth for each query.

    References
    ----------
    Liu (1990), "On a notion of data depth based on random simplices", Annals of Statistics 18.

    Examples
    --------
    >>> depth([[0, 0], [4, 0], [0, 4], [1, 1]]).tolist()
    [0.75, 0.75, 0.75, 1.0]
    """
    sample, queries = sample_and_queries(points, at)
    if not isinstance(kind, str):
        asked = sample if queries is None else queries
        return one_each(_checked_part(kind, Depth, "kind").exact(sample, asked), len(asked), "The depth's exact")
    bound = checks.choice(DEPTHS, kind, "depth")(sample, queries, method=exact_method)
    bound.check_budget(len(bound.frame.queries))
    workers = Workers(executor, progress)
    if queries is None:
        return bound.exact(np.arange(len(sample)), workers)
    return bound.at_queries(workers)


def simplicial_counts(
    points: ArrayLike,
    at: ArrayLike | None = None,
    *,
    exact_method: str = "sweep",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Array:
    """How many closed simplices on d + 1 of the points hold each query.

    Parameters
    ----------
    points, at, exact_method, executor, progress
        As for `depth`.

    Returns
    -------
    ndarray
        Of int64, or of Python integers once C(n, d + 1) passes that.

    References
    ----------
    Liu (1990), "On a notion of data depth based on random simplices", Annals of Statistics 18.

    Examples
    --------
    >>> simplicial_counts([[0.1, 0.1], [0.2, 0.3], [0.3, 0.5]], at=[[0.15, 0.2], [0.15, 0.21]]).tolist()
    [1, 0]
    """
    bound = Simplicial(*sample_and_queries(points, at), method=exact_method)
    bound.check_budget(len(bound.frame.queries))
    counts = bound.totals(bound.frame.queries, Workers(executor, progress))
    return counts.astype(np.int64 if bound.subsets < 1 << 63 else object)


def solve(
    points: ArrayLike,
    task: Task = _MEDIAN,
    kind: str | Depth = "simplicial",
    delta: float = 0.01,
    seed: int = 0,
    schedule: str | Schedule = "tight",
    *,
    exact_method: str | None = None,
    switch: float = 1.0,
    strategy: str = "elimination",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Run:
    """Answer a question about the points' depths, rightly with probability at least 1 - delta.

    Random subsets of the points give each one a confidence interval, and a point leaves once that settles it.

    Parameters
    ----------
    points : array-like or DataFrame of shape (n, d)
    task : Task, default Median()
    kind : str or Depth, default "simplicial"
    delta : float, default 0.01
        The chance of a wrong answer that you accept.
    seed : int, default 0
        The same seed gives the same run, on any executor.
    schedule : {"tight", "paper", "experiment"} or Schedule
        How many samples each round takes. "paper" is Algorithm 1 as published, and "tight" is ours.
    switch : float, default 1
        Turn to `exact_method` once a point's samples would cost this share of it.
    strategy : {"elimination", "champion"}
        "elimination" is the paper's. "champion" is ours, and several times cheaper, for `Median`, `Deepest` and
        `Shallowest`; where several points tie for deepest it promises one of them, not all.
    exact_method : {"sweep", "enumeration"}, optional
        How exact depths are computed. Both give the same values. The default is the sweep.
    executor : concurrent.futures.Executor, optional
        Where the work runs. The default is a thread a core.
    progress : callable, optional
        Called with a stage's name and its finished share. If it raises, the work stops.

    Returns
    -------
    Run

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985.

    Examples
    --------
    >>> solve([[0, 0], [4, 0], [0, 4], [1, 1]], Median()).selected.tolist()
    [3]
    """
    options: dict[str, Any] = {"kind": kind, "delta": delta, "seed": seed, "schedule": schedule, "switch": switch}
    setup, steps, _ = start(
        points, task, **options, exact_method=exact_method, strategy=strategy, workers=Workers(executor, progress)
    )
    return Run(setup, list(steps))


def rounds(
    points: ArrayLike,
    task: Task = _MEDIAN,
    kind: str | Depth = "simplicial",
    delta: float = 0.01,
    seed: int = 0,
    schedule: str | Schedule = "tight",
    *,
    exact_method: str | None = None,
    switch: float = 1.0,
    strategy: str = "elimination",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Iterator[Round]:
    """The rounds of `solve`, each computed only when it is asked for. Bad input raises at once.

    Parameters
    ----------
    points, task, kind, delta, seed, schedule, exact_method, switch, strategy, executor, progress
        As for `solve`.

    Returns
    -------
    iterator of Round

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, Algorithm 3.

    Examples
    --------
    >>> [step.exact for step in rounds([[0, 0], [4, 0], [0, 4], [1, 1]])]
    [True]
    """
    options: dict[str, Any] = {"kind": kind, "delta": delta, "seed": seed, "schedule": schedule, "switch": switch}
    workers = Workers(executor, progress)
    return start(points, task, **options, exact_method=exact_method, strategy=strategy, workers=workers).steps


class Started(NamedTuple):
    setup: Setup
    steps: Iterator[Round]
    depth: BoundDepth | None  # None for a user's own


def start(
    points: ArrayLike,
    task: Task,
    *,
    kind: str | Depth,
    delta: float,
    seed: int,
    schedule: str | Schedule,
    exact_method: str | None,
    switch: float,
    strategy: str,
    workers: Workers,
) -> Started:
    sample, _ = sample_and_queries(points, None)
    delta = checks.probability(delta)
    seed = checks.whole(seed, "The seed", 0)
    if not 0 < checks.number(switch, "The switch factor c") <= 1:
        raise InputError(f"The switch factor c must be above 0 and at most 1, not {switch}.")
    question = as_base_task(_checked_part(task, Task, "task"))
    question.check(len(sample))
    plan = checks.choice(SCHEDULES, schedule, "schedule") if isinstance(schedule, str) else schedule
    _checked_part(plan, Schedule, "schedule")
    set_up = partial(Setup, points=sample, task=task, delta=delta, seed=seed, switch=switch, strategy=strategy)
    set_up = partial(set_up, cloud=_named(points, sample))
    estimator = _estimator(strategy, question, kind)
    if strategy == "champion" and not isinstance(schedule, str):
        message = "The champion takes only the round sizes from your schedule, and ignores its interval."
        warnings.warn(message, stacklevel=3)
    if not isinstance(kind, str):
        cost = checks.number(_checked_part(kind, Depth, "kind").exact_cost(sample), "The depth's exact_cost", 0)
        setup = set_up(
            kind="custom", schedule="requests", exact_method="custom", exact_cost=cost, exact_is_shared=False
        )
        return Started(setup, play(len(sample), Requests(kind, setup, workers), question), None)
    bound = checks.choice(DEPTHS, kind, "depth")(sample, method="sweep" if exact_method is None else exact_method)
    if not (question.epsilon and bound.sampled):
        bound.check_budget(len(sample), takes_epsilon=True)
    setup = set_up(
        kind=kind,
        schedule=schedule if isinstance(schedule, str) else "custom",
        exact_method=bound.method,
        exact_cost=bound.exact_cost,
        exact_is_shared=bound.shared,
    )
    return Started(setup, play(len(sample), estimator(bound, plan, setup, workers), question), bound)


def _named(points: Any, sample: Floats) -> Cloud | None:
    """The sample with the names of a Cloud or a DataFrame, and without the rest of its table."""
    if isinstance(points, Cloud):
        return replace(points, points=sample, source=None)
    labels = checks.column_labels(points)
    return replace(plain_cloud(sample), columns=list(map(str, labels))) if labels else None


def _estimator(name: str, task: BaseTask, kind: str | Depth) -> type[SampleMeans]:
    strategy = checks.choice(STRATEGIES, name, "strategy")
    if strategy.needs_winners and task.winners is None:
        raise InputError(
            f"The {name} strategy finds the median, the k deepest or the k shallowest: use elimination for this task."
        )
    if strategy.needs_winners and not isinstance(kind, str):
        raise InputError(
            f"The {name} strategy needs the single samples of a built-in depth: use elimination for your own."
        )
    return strategy.estimator


def _checked_part(part: Any, protocol: type, name: str) -> Any:
    if isinstance(part, type) or not isinstance(part, protocol):
        methods = ", ".join(method for method in vars(protocol) if not method.startswith("_"))
        raise InputError(f"{name} must be a built-in one or an instance with the methods {methods}; got {part!r}.")
    return part


def sample_and_queries(points: Any, at: Any) -> tuple[Floats, Floats | None]:
    sample = checks.as_points(points)
    checks.enough_points(sample, 1)
    sample.flags.writeable = False
    if at is None:
        return sample, None
    return sample, checks.as_queries(at, checks.column_labels(points), sample.shape[1], "queries")
