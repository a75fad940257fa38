"""The paper's experiments, with its settings: the `experiment` schedule, δ = 0.001, and one thread."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from depthviz.api import depth, solve
from depthviz.bandit.engine.records import Run
from depthviz.bandit.theory.fits import fit_line, fit_power_law
from depthviz.bandit.theory.verdict import is_right
from depthviz.datasets.generators import generate
from depthviz.depths import Simplicial
from depthviz.support.arrays import Floats
from depthviz.support.parallel import Progress, Workers

DELTA = 0.001
# As in the paper, so many simplices and so many exact depths are timed, and the times are scaled up.
_SIMPLICES = 10_000
_QUERIES = 50


class Case(NamedTuple):
    title: str
    shape: str
    d: int
    smallest: int
    largest: int
    sizes: int  # evenly spaced in log n
    clouds: int  # of each size, with two trials on each
    trials: int  # on one cloud of the largest size

    @property
    def ns(self) -> list[int]:
        return np.rint(np.geomspace(self.smallest, self.largest, self.sizes)).astype(int).tolist()


FULL = {
    "gaussian": Case("Gaussian 2D", "gaussian", 2, 200, 20_000, 20, 10, 50),
    "gaussian3": Case("Gaussian 3D", "gaussian", 3, 100, 1000, 6, 5, 20),
    "heavy": Case("Heavy-tailed 2D", "heavy", 2, 200, 20_000, 6, 5, 20),
    "clusters": Case("Two clusters 2D", "clusters", 2, 200, 20_000, 6, 5, 20),
    "ring": Case("Ring 2D", "ring", 2, 200, 20_000, 6, 5, 10),
}
QUICK = {
    name: case._replace(largest=case.largest // (5 if case.d == 2 else 3), sizes=4, clouds=2, trials=10)
    for name, case in FULL.items()
}


def _timed(action: Callable[[], Any]) -> tuple[Any, float]:
    start = time.perf_counter()
    return action(), time.perf_counter() - start


def _trial(points: Floats, seed: int, progress: Progress) -> tuple[Run, float]:
    with ThreadPoolExecutor(1) as thread:
        return _timed(
            lambda: solve(points, delta=DELTA, seed=seed, schedule="experiment", executor=thread, progress=progress)
        )


def _baselines(points: Floats) -> tuple[float, float]:
    """Seconds for all depths by enumeration and by the sweep, each scaled up from a part."""
    bound = Simplicial(points)
    rows = np.arange(len(points))
    with ThreadPoolExecutor(1) as thread:
        workers = Workers(thread)
        listed = min(_timed(lambda: bound.sample(rows, _SIMPLICES, (0, 0), workers))[1] for _ in range(2))
        swept = min(_timed(lambda: bound.exact(rows[:_QUERIES], workers))[1] for _ in range(2))
    return listed * bound.subsets / _SIMPLICES, swept * len(points) / _QUERIES


def _estimated_gaps(run: Run) -> Floats:
    estimates = run.last("estimate")
    return estimates.max() - estimates


def measure_size(case: Case, n: int, progress: Progress) -> dict[str, Any]:
    """Times, errors and gaps at one size. Unlike the paper, we check each answer against exact depths."""
    times = []
    estimated = []
    exact = []
    tops = []
    wrong = 0
    shares = []
    _trial(generate(case.shape, 100, case.d).points, 0, progress)  # so that no timing includes compiling
    for cloud in range(case.clouds):
        points = generate(case.shape, n, case.d, cloud).points
        depths = depth(points, progress=progress)
        baselines = _baselines(points)
        exact.append(depths.max() - depths)
        tops.append(depths.max())
        for seed in (2 * cloud, 2 * cloud + 1):
            run, seconds = _trial(points, seed, progress)
            times.append((*baselines, seconds))
            estimated.append(_estimated_gaps(run))
            shares.append(run.cost / (n * run.exact_cost))
            wrong += not is_right(run, depths)
    laws = [fit_power_law(np.concatenate(gaps)) for gaps in (estimated, exact)]
    return {
        "n": n,
        "seconds": dict(zip(("enumeration", "sweep", "adaptive"), np.mean(times, axis=0).tolist(), strict=True)),
        "runs": len(times),
        "wrong": wrong,
        "cost_share": float(np.mean(shares)),
        "median_depth": float(np.mean(tops)),
        "alpha_estimated": laws[0].slope if laws[0] else None,
        "alpha_exact": laws[1].slope if laws[1] else None,
        "gap_quantiles": np.quantile(np.concatenate(exact), np.linspace(0, 1, 51)).round(6).tolist(),
    }


def measure_pulls(case: Case, progress: Progress) -> dict[str, Any]:
    """Samples against gap^-2 on one large cloud, fitted with and without the points ever computed exactly."""
    points = generate(case.shape, case.largest, case.d).points
    depths = depth(points, progress=progress)
    gaps = depths.max() - depths
    costs = []
    computed = np.zeros(len(points), bool)
    for seed in range(case.trials):
        run = solve(points, delta=DELTA, seed=seed, schedule="experiment", progress=progress)
        costs.append(run.pulls + run.exact * run.exact_cost)
        computed |= run.exact
    mean = np.mean(costs, axis=0)
    used = ~computed & (gaps > 0)
    below = (mean < run.exact_cost) & (gaps > 0)
    fits = {
        "r2": fit_line(gaps[below] ** -2.0, mean[below]),
        "r2_sampled_only": fit_line(gaps[used] ** -2.0, mean[used]),
    }
    order = np.argsort(gaps)[np.count_nonzero(gaps == 0) :]
    shown = order[np.unique(np.geomspace(1, len(order), 250).astype(int)) - 1]
    return {
        **{name: fit.r2 if fit else None for name, fit in fits.items()},
        "n": len(points),
        "exact_cost": run.exact_cost,
        "inverse_square_gaps": (gaps[shown] ** -2.0).round(1).tolist(),
        "mean_cost": mean[shown].round(1).tolist(),
    }
