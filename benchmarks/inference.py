"""False alarms and power of the test of two samples, the MCD, the automatic rule and the bagplot, by simulation."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy import stats
from sklearn.covariance import MinCovDet

import depthviz as dv
from benchmarks.measure import Row, in_turns
from depthviz.summaries.two_samples import LEVEL, rank_scores
from depthviz.support.arrays import Floats, Ints
from depthviz.support.parallel import Workers

PAIRS = 300
TABLES = 200
CLUMP_DISTANCE = 8  # standard deviations
NOISE = 0.06  # about two standard errors of a rate from 300 pairs

Draw = Callable[[Generator, tuple[int, int]], Floats]
DRAWS: dict[str, Draw] = {
    "Gaussian": lambda rng, shape: rng.normal(size=shape),
    "heavy": lambda rng, shape: rng.normal(size=shape) / np.sqrt(rng.chisquare(2, (shape[0], 1)) / 2),
    "skewed": lambda rng, shape: rng.lognormal(size=shape),
    "counts": lambda rng, shape: rng.poisson(2, shape).astype(float),
}
# The draw, both sizes, the columns, the second group's shift and scale, and the least power; None if they are alike.
DESIGNS = (
    ("Gaussian", 10, 30, 2, 0, 1, None),
    ("heavy", 10, 30, 2, 0, 1, None),
    ("skewed", 10, 30, 2, 0, 1, None),
    ("counts", 10, 30, 2, 0, 1, None),
    ("Gaussian", 10, 30, 12, 0, 1, None),
    ("Gaussian", 6, 6, 2, 50, 1, 1.0),
    ("Gaussian", 15, 15, 12, 50, 1, 1.0),
    ("Gaussian", 20, 20, 2, 1, 1, 0.63),
    ("heavy", 20, 20, 2, 1.5, 1, 0.74),
    ("Gaussian", 20, 20, 2, 0, 2, 0.85),
)


def rows() -> Iterator[Row]:
    yield from _two_samples()
    yield _permutations()
    yield from _false_flags()
    yield from _clumps()
    yield from _fences()


def hotelling_p(first: Floats, second: Floats) -> float:
    (n, d), m = first.shape, len(second)
    pooled = ((n - 1) * np.cov(first.T) + (m - 1) * np.cov(second.T)) / (n + m - 2)
    gap = first.mean(axis=0) - second.mean(axis=0)
    square = n * m / (n + m) * gap @ np.linalg.solve(pooled, gap)
    return float(stats.f.sf(square * (n + m - d - 1) / (d * (n + m - 2)), d, n + m - d - 1))


def _two_samples() -> Iterator[Row]:
    for name, n, m, d, shift, scale, least in DESIGNS:
        rng, p_values = np.random.default_rng(0), []
        for seed in range(PAIRS):
            first, second = DRAWS[name](rng, (n, d)), scale * DRAWS[name](rng, (m, d)) + shift * np.eye(d)[0]
            test = dv.two_sample_test(first, second, seed=seed)
            p_values.append([test.p_location, test.p_spread, test.p_value, hotelling_p(first, second)])
        location, spread, either, hotelling = np.mean(np.array(p_values) <= LEVEL, axis=0)
        yield Row(
            f"Rejections of {n} + {m} {name} rows, {d} columns, {shift} apart, {scale} times as wide",
            "about 5%" if least is None else f"about {least:.0%}",
            f"{either:.0%} (location {location:.0%}, spread {spread:.0%}; Hotelling {hotelling:.0%})",
            either <= LEVEL + NOISE / 2 if least is None else either >= least - NOISE,
        )


def _permutations() -> Row:
    pooled = np.random.default_rng(0).normal(size=(2000, 2))
    test = partial(dv.two_sample_test, pooled[:1000], pooled[1000:])
    whole, ranks = in_turns([test, partial(rank_scores, pooled, "halfspace", Workers())])
    measured = f"{whole / ranks:.2f} ({whole:.2f} s)"
    return Row("999 permutations of 1,000 + 1,000 rows, against their ranks", "under 3", measured, whole < 3 * ranks)


def _peer_flags(points: Floats) -> Ints:
    distances = MinCovDet(random_state=0).fit(points).mahalanobis(points)
    return np.flatnonzero(distances > stats.chi2.ppf(0.975, points.shape[1]))


def _false_flags() -> Iterator[Row]:
    for n, d in ((10, 2), (20, 2), (20, 5), (50, 10), (100, 3), (80, 20), (160, 40), (1000, 2)):
        tables = np.random.default_rng(1).normal(size=(TABLES if n * d < 2000 else TABLES // 4, n, d))
        fits = [dv.mcd(points) for points in tables]
        flagged = np.mean([len(fit.flagged) for fit in fits]) / n
        alarms = np.mean([len(fit.plain_outliers) > 0 for fit in fits])
        theirs = np.mean([len(_peer_flags(points)) for points in tables[:40]]) / n
        auto = np.mean([len(dv.find_outliers(points).flagged) for points in tables[:40]]) / n
        measured = f"{flagged:.1%}, and {alarms:.1%} of tables alarm (auto {auto:.1%}; MinCovDet {theirs:.1%})"
        yield Row(f"Gaussian rows that the MCD flags, {n} × {d}", "1% to 5%", measured, 0.01 <= flagged <= 0.05)


def _clumps() -> Iterator[Row]:
    methods: dict[str, Callable[[Floats], Ints]] = {
        "MCD": lambda points: dv.mcd(points).flagged,
        "auto": lambda points: dv.find_outliers(points).flagged,
        "MinCovDet": _peer_flags,
    }
    for n, d, count, judged, least in (
        (20, 2, 4, "MCD", 0.9),
        (30, 3, 6, "MCD", 0.9),
        (20, 2, 3, "auto", 0.85),
        (40, 6, 6, "auto", 0.85),
        (100, 2, 15, "auto", 0.85),
        (100, 6, 15, "auto", 0.85),
    ):
        rng = np.random.default_rng(2)
        tables, directions = rng.normal(size=(TABLES // 2, n, d)), rng.normal(size=(TABLES // 2, 1, d))
        tables[:, :count] += CLUMP_DISTANCE * directions / np.linalg.norm(directions, axis=2, keepdims=True)
        tables = tables @ np.linalg.cholesky(0.6 + 0.4 * np.eye(d)).T
        found = {
            name: np.mean([np.sum(flags(own) < count) / count for own in tables]) for name, flags in methods.items()
        }
        measured = ", ".join(f"{name} {share:.0%}" for name, share in found.items())
        yield Row(f"A clump of {count} in {n} × {d}", f"{least:.0%} by {judged}", measured, found[judged] >= least)


def _fences() -> Iterator[Row]:
    for d in (2, 3):
        shares = []
        for n, tables in ((30, TABLES), (100, TABLES // 2), (500, TABLES // 10)):
            clouds = np.random.default_rng(3).normal(size=(tables, n, d))
            shares.append(f"{np.mean([len(dv.bag(points).flagged) for points in clouds]) / n:.2%} of {n}")
        yield Row(f"Gaussian rows beyond the bagplot's fence, {d}D", "", ", ".join(shares), None)
