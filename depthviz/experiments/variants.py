"""Variants of `solve`, each run under many seeds and judged against exact depths."""

import inspect
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from depthviz.api import depth, rounds, solve
from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory.verdict import judge
from depthviz.support import checks
from depthviz.support.arrays import Floats, Mask
from depthviz.support.checks import InputError
from depthviz.support.parallel import Progress
from depthviz.support.wording import listed, percent

_KEYWORDS = list(inspect.signature(solve).parameters)[1:]


@dataclass(frozen=True, eq=False)
class Variant:
    """How one variant did. Each array has an entry for each seed."""

    is_wrong: Mask | None  # None if the answers cannot be judged
    has_missed: Mask
    costs: Floats  # as shares of computing every depth
    tests: Floats  # the same costs as counts
    delta: float

    @property
    def wrong(self) -> float | None:
        return None if self.is_wrong is None else float(self.is_wrong.mean())

    @property
    def wrong_runs(self) -> int:
        return 0 if self.is_wrong is None else int(self.is_wrong.sum())

    @property
    def missed(self) -> float:
        return float(self.has_missed.mean())


class Comparison(Mapping[str, Variant]):
    """What `compare` finds, by the variants' names. It prints as a table."""

    def __init__(self, variants: dict[str, Variant]) -> None:
        self._variants = variants

    def __getitem__(self, name: str) -> Variant:
        return self._variants[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._variants)

    def __len__(self) -> int:
        return len(self._variants)

    def __repr__(self) -> str:
        rows = [["variant", "runs", "wrong", "missed", "median cost", "least", "most", "median tests"]]
        for name, trials in self.items():
            wrong = "not judged" if trials.wrong is None else percent(trials.wrong)
            shares = map(percent, [trials.missed, *np.quantile(trials.costs, [0.5, 0, 1])])
            rows.append([str(name), str(len(trials.costs)), wrong, *shares, f"{np.median(trials.tests):,.0f}"])
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        return "\n".join("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in rows)


def compare(
    points: ArrayLike,
    variants: Mapping[str, Mapping[str, Any]],
    *,
    seeds: int = 20,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **common: Any,
) -> Comparison:
    """Run variants of `solve` under the same seeds, and judge each run against the exact depths.

    Parameters
    ----------
    points : array-like or DataFrame of shape (n, d)
    variants : dict
        From each variant's name to its keywords of `solve`.
    seeds : int, default 20
        How many runs each variant gets. Their seeds count up from its `seed`, which is 0 unless it is given.
    executor, progress
        As for `solve`.
    **common
        Keywords of `solve` for all variants, such as `task` or `delta`. A variant's own come first.

    Returns
    -------
    mapping
        By name: the share of runs that were `wrong`, the share in which an interval `missed` its depth, and the
        runs' `costs`, as shares of computing every depth. With valid intervals, each of the first two has a chance
        of at most `delta`. An interval that is too narrow shows in `missed` long before it does in `wrong`.
        `tests` has the costs as counts, which can be compared across exact methods. For a tolerant task of your own,
        `wrong` is None unless the task has a method `is_right(selected, depths)`.

    References
    ----------
    Baharav and Lai, "Adaptive Data Depth via Multi-Armed Bandits", arXiv 2211.03985, for the schedule "paper".

    Examples
    --------
    >>> points = np.random.RandomState(0).normal(size=(200, 2))
    >>> table = compare(points, {"ours": {}, "paper": {"schedule": "paper"}}, seeds=3)
    >>> table["ours"].wrong, table["paper"].missed, len(table["paper"].costs)
    (0.0, 0.0, 3)
    """
    keywords = _checked(points, variants, {"executor": executor, **common})
    seeds = checks.whole(seeds, "The number of seeds", 1)
    kinds = [options.get("kind", "simplicial") for options in keywords.values()]
    firsts = sorted({kinds.index(kind) for kind in kinds})  # a user's own depth need not be hashable
    depths = {k: depth(points, kinds[k], executor=executor, progress=progress) for k in firsts}
    truths = {name: depths[kinds.index(kind)] for name, kind in zip(keywords, kinds, strict=True)}
    return judged(points, keywords, truths, seeds=seeds, progress=progress)


def judged(
    points: ArrayLike,
    variants: Mapping[str, Mapping[str, Any]],
    depths: Mapping[str, Floats],
    *,
    seeds: int,
    progress: Progress | None,
) -> Comparison:
    """Compare variants whose exact depths are at hand."""
    played = 0

    def report(stage: str, done: float) -> None:
        if progress:
            progress("Repeating over seeds", played / seeds / len(variants))

    found = {}
    for name, keywords in variants.items():
        outcomes = []
        for offset in range(seeds):
            run = solve(points, **{"progress": report, **keywords, "seed": keywords.get("seed", 0) + offset})
            outcomes.append(_outcome(run, depths[name]))
            played += 1
        is_right, has_missed, tests = map(np.array, zip(*outcomes, strict=True))
        is_wrong = None if None in is_right.tolist() else ~is_right
        found[name] = Variant(is_wrong, has_missed, tests / run.every_depth_cost, tests, run.setup.delta)
    report("", 1.0)
    return Comparison(found)


def _outcome(run: Run, depths: Floats) -> tuple[bool | None, bool, float]:
    verdict = judge(run, depths)
    return verdict.right, verdict.misses > 0, run.cost


def _checked(points: ArrayLike, variants: Any, common: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Each variant's keywords. A bad one is refused before any work is done."""
    if not isinstance(variants, Mapping) or not variants or not all(isinstance(v, Mapping) for v in variants.values()):
        raise InputError('variants must give each name its keywords, as in {"paper": {"schedule": "paper"}}.')
    keywords = {name: {**common, **options} for name, options in variants.items()}
    for name, options in keywords.items():
        if unknown := [str(word) for word in options if word not in _KEYWORDS]:
            raise InputError(f"The variant '{name}' has {listed(unknown)}, but solve takes {', '.join(_KEYWORDS)}.")
        try:
            rounds(points, **options)
        except InputError as error:
            raise InputError(f"The variant '{name}': {error}") from None
    return keywords
