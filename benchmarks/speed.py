"""Exact depth and the median, against the peer and against ourselves."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

import depthviz as dv
from benchmarks import peer
from benchmarks.measure import Row, in_new_process, in_turns, seconds
from depthviz.bandit.theory.fits import fit_line
from depthviz.depths import DEPTHS, Simplicial
from depthviz.depths.costs.timing import exact_seconds
from depthviz.planning.forecast import run_seconds
from depthviz.support.arrays import Floats
from depthviz.support.executors import CORES
from depthviz.support.parallel import Workers

ONE = ThreadPoolExecutor(1)
TWO = ThreadPoolExecutor(2)


def gaussian(n: int, d: int = 2) -> Floats:
    return np.random.default_rng(0).standard_normal((n, d))


def all_depths_seconds(points: Floats, queries: int) -> float:
    bound = Simplicial(points)
    return seconds(lambda: bound.exact(np.arange(queries), Workers()), 2) * len(points) / queries


def median_in_new_process(n: int) -> tuple[float, ...]:
    cloud = "np.random.default_rng(0).standard_normal"
    return in_new_process(f"dv.solve({cloud}((500, 2))); points = {cloud}(({n}, 2))", "dv.solve(points)")


def rows() -> Iterator[Row]:
    for d in (2, 3):
        dv.solve(gaussian(300, d))
    yield from _plane()
    yield from _space()
    yield from _growth()
    yield from _awkward()
    yield from _other_work()
    yield from _regions()


def _regions() -> Iterator[Row]:
    for name, points in (("Gaussian", gaussian(10_000)), ("rounded", gaussian(10_000).round(2))):
        regions = [partial(dv.depth_region, points, level) for level in (0.01, 0.1, 0.25, 0.4)]
        every_depth, *each = in_turns([partial(dv.depth, points, "halfspace"), *regions])
        work = f"The slowest of four regions of 10,000 {name} points, against all their halfspace depths"
        measured = f"{max(each) / every_depth:.2f} ({max(each):.2f} s against {every_depth:.2f} s)"
        yield Row(work, "at most 1", measured, max(each) <= every_depth)
    tenth, million = in_turns([partial(dv.tukey_median, gaussian(n)) for n in (100_000, 1_000_000)])
    yield Row("The Tukey median of 100,000 points", "at most 0.5 s", f"{tenth:.2f} s", tenth <= 0.5)
    measured = f"{million / tenth:.1f} ({million:.1f} s)"
    yield Row("That of a million, against it", "at most 15", measured, million <= 15 * tenth)


def _plane() -> Iterator[Row]:
    points = gaussian(20_000)
    sample, one, two, median_one, median = in_turns(
        [
            lambda: peer.simplicial(points, points[:400]),
            lambda: dv.depth(points, executor=ONE),
            lambda: dv.depth(points, executor=TWO),
            lambda: dv.solve(points, executor=ONE),
            lambda: dv.solve(points, executor=TWO),
        ]
    )
    theirs = sample * len(points) / 400
    yield Row(
        "Exact depth, 2D, n = 20,000, one thread",
        "6× the peer",
        f"{theirs / one:.1f}× ({one:.2f} s against {theirs:.0f} s)",
        theirs / one >= 6,
    )
    yield Row(
        "Median, 2D, n = 20,000",
        "150× the peer's time for all depths",
        f"{theirs / median:.0f}× ({median:.2f} s; on one thread {theirs / median_one:.0f}×)",
        theirs / median >= 150,
    )
    yield Row(
        "Median, 2D, n = 20,000",
        "15× our own time for all depths",
        f"{two / median:.1f}× (on one thread {one / median_one:.1f}×)",
        two / median >= 15,
    )
    memory = median_in_new_process(20_000)[1]
    yield Row("Median, 2D, n = 20,000", "under 500 MB", f"{memory:.0f} MB", memory < 500)
    yield Row("Two threads against one, all depths", "1.7×", f"{one / two:.2f}×", one / two >= 1.7)


def _space() -> Iterator[Row]:
    small = gaussian(200, 3)
    large = gaussian(2000, 3)
    theirs = seconds(lambda: peer.simplicial(small, small[:2]), 1) * len(small) / 2
    ours = seconds(lambda: dv.depth(small, executor=ONE))
    yield Row(
        "Exact depth, 3D, n = 200, one thread",
        "3,000× the peer, which enumerates",
        f"{theirs / ours:,.0f}× ({ours:.3f} s against {theirs:,.0f} s)",
        theirs / ours >= 3000,
    )
    every = all_depths_seconds(large, 200)
    median = seconds(lambda: dv.solve(large))
    yield Row(
        "Median, 3D, n = 2,000",
        "30× our own time for all depths",
        f"{every / median:.0f}× ({median:.2f} s against {every:.0f} s)",
        every / median >= 30,
    )


def _growth() -> Iterator[Row]:
    clouds = {n: gaussian(n) for n in (2000, 7000, 20_000, 70_000, 200_000)}
    times = {n: seconds(lambda points=points: dv.solve(points), 2) for n, points in clouds.items()}
    one, two = in_turns(
        [lambda: dv.solve(clouds[200_000], executor=ONE), lambda: dv.solve(clouds[200_000], executor=TWO)], 2
    )
    yield Row("Two threads against one, median, n = 200,000", "1.7×", f"{one / two:.2f}×", one / two >= 1.7)
    times[10**6], memory = median_in_new_process(10**6)
    every = all_depths_seconds(gaussian(10**6), 200)
    median = times[10**6]
    yield Row(
        "Median, 2D, n = 1,000,000",
        "150× our own time for all depths",
        f"{every / median:.0f}× ({median:.0f} s against {every:,.0f} s)",
        every / median >= 150,
    )
    yield Row("Median, 2D, n = 1,000,000", "under 1.5 GB", f"{memory / 1000:.2f} GB", memory < 1500)
    line = fit_line(np.log(list(times)), np.log(list(times.values())))
    assert line
    yield Row("Time of the median, n = 2,000 to 1,000,000", "slope at most 1.5", f"{line.slope:.2f}", line.slope <= 1.5)
    for n in (20_000, 200_000, 10**6):
        model = run_seconds("simplicial", n, 2, dv.Median()) / CORES
        yield Row(f"Cost model, median, n = {n:,}", "", f"predicts {model:.3g} s, measured {times[n]:.3g} s", None)
    model = 10**6 * exact_seconds("simplicial", 10**6, 2) / CORES
    yield Row("Cost model, all depths, n = 1,000,000", "", f"predicts {model:,.0f} s, measured {every:,.0f} s", None)


def _awkward() -> Iterator[Row]:
    for name, points, call in (
        ("median, 2D, n = 20,000", gaussian(20_000), dv.solve),
        ("all depths, 2D, n = 5,000", gaussian(5000), dv.depth),
        ("median, 3D, n = 2,000", gaussian(2000, 3), dv.solve),
        ("all depths, 3D, n = 300", gaussian(300, 3), dv.depth),
    ):
        thin = points[:, :1] + points * np.r_[0, np.full(points.shape[1] - 1, 1e-9)]
        clouds = (points, points.round(2), thin, points + 1e9)
        plain, *others = in_turns([lambda cloud=cloud, call=call: call(cloud) for cloud in clouds], 3)
        measured = ", ".join(f"{other / plain:.1f}×" for other in others)
        yield Row(
            f"Rounded, sheared thin, offset by 1e9: {name}", "at most 3× slower", measured, max(others) <= 3 * plain
        )


def _other_work() -> Iterator[Row]:
    points = gaussian(20_000)
    for name, task, most in (
        ("Deepest(20)", dv.Deepest(20), 0.10),
        ("Threshold(0.2)", dv.Threshold(0.2), 0.10),
        ("Ranking into 10%, 85% and 5%", dv.Ranking([2000, 17_000, 1000]), 0.33),
    ):
        run = dv.solve(points, task)
        share = run.cost / (len(points) * run.exact_cost)
        yield Row(f"Cost of {name}, n = 20,000", f"under {most:.0%} of all depths", f"{share:.1%}", share < most)
    times = {kind: seconds(lambda kind=kind: dv.depth(points[:1000], kind), 2) for kind in DEPTHS}
    slowest = max(times, key=lambda kind: times[kind])
    yield Row(
        "All depths of 1,000 points in 2D, slowest kind",
        "seconds",
        f"{times[slowest]:.2f} s ({slowest})",
        times[slowest] < 10,
    )
